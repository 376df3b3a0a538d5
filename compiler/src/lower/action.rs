//! One action to one instruction.

use std::ops::RangeInclusive;

use missionc_geometry::Frame;
use missionc_grammar::{Call, Expr};
use missionc_input::Dimension;
use missionc_vm::{Bank, Instruction, Register};

use super::Lowerer;
use crate::Code;
use crate::value::BEARINGS;
use crate::vocabulary::{Action, Definition};

const DURATIONS: RangeInclusive<f64> = 0.0..=i32::MAX as f64;
const SIZES: RangeInclusive<f64> = 0.001..=1_000_000.0;

impl Lowerer<'_> {
    pub(super) fn call(&mut self, call: &Call) {
        let instruction = match Action::named(&call.name.text) {
            Some(action) if !self.scope.has_arity(call, &action.form()) => None,
            Some(action) => self.action(action, call),
            None => self.procedure(call),
        };
        if let Some(instruction) = instruction {
            self.push(instruction, call.span);
        }
    }

    fn procedure(&self, call: &Call) -> Option<Instruction> {
        let (scope, name) = (self.scope, &call.name);
        if Definition::named(&name.text).is_some() {
            let message = format!("`{}` is a definition, and stands in a list", name.text);
            return scope.sink.reject(Code::Misplaced.at(
                name.span,
                message,
                "move it outside the braces",
            ));
        }
        let Some(index) = scope.procedures.find(&name.text) else {
            let candidates = Action::names().chain(scope.procedures.names());
            return scope.reject_name(
                "action",
                &name.text,
                name.span,
                candidates,
                "define it with `proc`",
            );
        };
        if !call.arguments.is_empty() {
            let help = "pass values in registers, with `setregister` before the call";
            return scope.sink.reject(Code::ArgumentCount.at(
                call.span,
                "a procedure takes no arguments",
                help,
            ));
        }
        Some(Instruction::Call(index as u16))
    }

    /// Each argument is read before any `?`, so that all of a call's mistakes are reported.
    fn action(&mut self, action: Action, call: &Call) -> Option<Instruction> {
        let (scope, arguments, name) = (self.scope, &call.arguments[..], action.form().name);
        let condition = |index: usize| scope.condition(&arguments[index]);
        let amount =
            |index: usize, dimension, range| scope.amount(&arguments[index], dimension, range);
        Some(match action {
            Action::Goto => Instruction::Goto(scope.waypoint(&arguments[0])?),
            Action::GotoRelative => {
                let distance = amount(0, Dimension::LENGTH, 0.0..=Frame::RANGE);
                let bearing = amount(1, Dimension::ANGLE, BEARINGS)?;
                Instruction::GotoRelative {
                    distance: distance?,
                    bearing,
                }
            }
            Action::GotoWhile => {
                let (condition, waypoint) = (condition(0), scope.waypoint(&arguments[1])?);
                Instruction::GotoWhile {
                    condition: condition?,
                    waypoint,
                }
            }
            Action::If => {
                self.choose_waypoint(call);
                return None;
            }
            Action::Follow => {
                let (lat, lon) = (
                    self.position_register(&arguments[0]),
                    self.position_register(&arguments[1]),
                );
                let condition = condition(2)?;
                Instruction::Follow {
                    lat: lat?,
                    lon: lon?,
                    condition,
                }
            }
            Action::StationKeep => {
                let (radius, condition) = (amount(0, Dimension::LENGTH, SIZES), condition(1)?);
                Instruction::StationKeep {
                    radius: radius?,
                    condition,
                }
            }
            Action::Scan => {
                let (spacing, corners) = (
                    amount(0, Dimension::LENGTH, SIZES),
                    scope.polygon(&arguments[1..])?,
                );
                Instruction::Scan {
                    spacing: spacing?,
                    corners,
                }
            }
            Action::Hold if arguments.is_empty() => Instruction::Drift,
            Action::Hold => Instruction::Hold(condition(0)?),
            Action::Steer => {
                let (course, speed) = (
                    amount(0, Dimension::ANGLE, BEARINGS),
                    amount(1, Dimension::SPEED, 0.0..=50.0),
                );
                let condition = condition(2)?;
                Instruction::Steer {
                    course: course?,
                    speed: speed?,
                    condition,
                }
            }
            Action::Wait => Instruction::Wait(amount(0, Dimension::TIME, DURATIONS)?),
            Action::External => {
                let command = self.command(&arguments[0]);
                let blocks = scope.switch(
                    &arguments[1],
                    "1 waits for the program to exit, and 0 does not",
                )?;
                if blocks {
                    Instruction::Run(command?)
                } else {
                    Instruction::Spawn(command?)
                }
            }
            Action::SetTimer => self.set(name, Some(Bank::Timer), arguments)?,
            Action::SetClock => self.set(name, Some(Bank::Clock), arguments)?,
            Action::SetCounter => self.set(name, Some(Bank::Counter), arguments)?,
            Action::SetRegister => self.set(name, None, arguments)?,
            Action::Increment => {
                Instruction::Increment(scope.writable(&arguments[0], name, Some(Bank::Counter))?)
            }
            Action::Decrement => {
                Instruction::Decrement(scope.writable(&arguments[0], name, Some(Bank::Counter))?)
            }
            Action::Enable => self
                .event(&arguments[0])?
                .map_or(Instruction::EnableAll, Instruction::Enable),
            Action::Disable => self
                .event(&arguments[0])?
                .map_or(Instruction::DisableAll, Instruction::Disable),
            Action::SetVariable => {
                let (variable, setting) = self.setting(call, false)?;
                Instruction::SetVariable(variable as u8, setting)
            }
            Action::Abort => Instruction::Abort,
            Action::AbortAll => Instruction::AbortAll,
        })
    }

    fn set(&self, action: &str, bank: Option<Bank>, arguments: &[Expr]) -> Option<Instruction> {
        let (scope, value) = (self.scope, &arguments[1]);
        let register = scope.writable(&arguments[0], action, bank);
        let value = match bank.or(register.map(Register::bank))? {
            Bank::Timer => scope.amount(value, Dimension::TIME, DURATIONS),
            Bank::Clock => scope.amount(
                value,
                Dimension::TIME,
                f64::from(i32::MIN)..=f64::from(i32::MAX),
            ),
            _ => scope.register_value(value),
        };
        Some(Instruction::Set(register?, value?))
    }

    /// An event's rank, or none for `all`.
    fn event(&self, expr: &Expr) -> Option<Option<u8>> {
        if expr
            .name()
            .is_some_and(|name| name.eq_ignore_ascii_case("all"))
        {
            return Some(None);
        }
        self.scope
            .look_up(&self.scope.events, expr)
            .map(|rank| Some(rank as u8))
    }

    fn position_register(&self, expr: &Expr) -> Option<Register> {
        let register = self.scope.register(expr)?;
        if matches!(register.bank(), Bank::Timer | Bank::Clock) {
            let message = format!(
                "`follow` reads a position, and `{}` is a {}",
                self.scope.excerpt(expr.span),
                register.bank().noun()
            );
            return self.scope.sink.reject(Code::WrongBank.at(
                expr.span,
                message,
                "use a general register, g0 to g63",
            ));
        }
        Some(register)
    }
}
