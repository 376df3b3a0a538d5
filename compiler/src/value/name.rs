//! Names in expressions: registers, their aliases, and constants.

use missionc_channels::Channel;
use missionc_grammar::{Expr, Span};
use missionc_input::{Axis, Dimension, Unit};
use missionc_vm::{Bank, Register, StatusRegister, Term};

use super::{Kind, Meaning, Typed};
use crate::Code;
use crate::resolve::Scope;

impl Scope<'_> {
    /// A mission's own names come first, so that a new status register cannot break it.
    fn meaning(&self, name: &str, span: Span) -> Option<Meaning> {
        if let Some(index) = self.aliases.find(name) {
            return self.aliases.entries[index].item.meaning.clone();
        }
        if let Some(truth) = ["false", "true"]
            .iter()
            .position(|word| word.eq_ignore_ascii_case(name))
        {
            return Some(Meaning::Constant(Typed::truth(truth == 1)));
        }
        if let Some(status) = StatusRegister::named(name) {
            return Some(Meaning::Register(status.register, true));
        }
        if let Some(register) = Register::named(name) {
            return Some(Meaning::Register(register, false));
        }
        let range = match Bank::of_name(name) {
            Some(bank) => format!(
                "the {}s are {letter}0 to {letter}{}",
                bank.noun(),
                bank.size() - 1,
                letter = bank.letter()
            ),
            None if name.starts_with('$') => "the registers are $0 to $255".to_owned(),
            None => {
                let statuses = StatusRegister::all().map(|status| status.channel.name());
                let candidates = self
                    .aliases
                    .names()
                    .chain(statuses)
                    .chain(["true", "false"]);
                let otherwise = match self.waypoints.index_of(name) {
                    Some(_) => {
                        "that is a waypoint, and a value is needed here; check the order of the arguments"
                    }
                    None => "define it with `defreg` or `defconst`",
                };
                return self.reject_name("name", name, span, candidates, otherwise);
            }
        };
        self.sink.reject(Code::UnknownName.at(
            span,
            format!("there is no register `{}`", self.excerpt(span)),
            range,
        ))
    }

    pub(super) fn named_value(&self, name: &str, span: Span) -> Option<Typed> {
        match self.meaning(name, span)? {
            Meaning::Constant(typed) => Some(typed),
            Meaning::Literal(negated, literal) => self.number(negated, &literal, span),
            Meaning::Register(register, is_named) => Some(self.load(register, is_named, span)),
        }
    }

    fn load(&self, register: Register, is_named: bool, span: Span) -> Typed {
        let kind = match (
            register.bank(),
            StatusRegister::of(register).map(|it| it.channel),
        ) {
            (Bank::Timer | Bank::Clock, _) => Kind::Measure(Dimension::TIME),
            (Bank::Counter | Bank::General, _) | (_, Some(Channel::ExitStatus)) => Kind::Plain,
            (Bank::Status, None) => {
                let message =
                    format!("status register {register} is not assigned, and always reads 0");
                self.sink.report(Code::UnassignedStatus.at(
                    span,
                    message,
                    "use a status register's name, such as `battery`",
                ));
                Kind::Raw
            }
            _ if !is_named => Kind::Raw,
            (_, Some(Channel::Lat)) => Kind::Coordinate(Axis::Latitude),
            (_, Some(Channel::Lon)) => Kind::Coordinate(Axis::Longitude),
            (_, Some(channel)) => {
                let dimension =
                    Unit::named(channel.info().unit).map_or(Dimension::NONE, |unit| unit.dimension);
                return Typed::code(
                    vec![Term::LoadScaled(register)],
                    Kind::Reading(dimension),
                    false,
                );
            }
        };
        Typed::code(vec![Term::Load(register)], kind, true)
    }

    /// What the value of a `defreg` means.
    pub fn register_meaning(&self, expr: &Expr) -> Option<Meaning> {
        match expr.name().map(|name| self.meaning(name, expr.span)) {
            Some(found @ (None | Some(Meaning::Register(..)))) => found,
            _ => {
                let message = format!("`{}` is not a register", self.excerpt(expr.span));
                self.sink.reject(Code::WrongKind.at(
                    expr.span,
                    message,
                    "give one such as `t0`, `k0`, `c0` or `g0`",
                ))
            }
        }
    }

    /// What the value of a `defconst` means.
    pub fn constant_meaning(&self, expr: &Expr) -> Option<Meaning> {
        if let Some((negated, literal)) = self.literal(expr) {
            if !literal.looks_like_coordinate() {
                self.number(negated, literal, expr.span)?;
            }
            return Some(Meaning::Literal(negated, literal.clone()));
        }
        let typed = self.typed(expr)?;
        self.require_constant(&typed, expr.span)
            .map(|_| Meaning::Constant(typed))
    }

    pub(super) fn require_constant(&self, typed: &Typed, span: Span) -> Option<f64> {
        typed.value().or_else(|| {
            let help = "a definition is worked out before the mission runs; to name a register, use `defreg`";
            self.sink.reject(Code::WrongKind.at(span, "this must be a constant, and it reads a register", help))
        })
    }

    /// The register that `expr` names.
    pub fn register(&self, expr: &Expr) -> Option<Register> {
        match self.register_meaning(expr)? {
            Meaning::Register(register, _) => Some(register),
            _ => None,
        }
    }

    /// The register that `action` is to write, which must be in `bank` if one is given.
    pub fn writable(&self, expr: &Expr, action: &str, bank: Option<Bank>) -> Option<Register> {
        let register = self.register(expr)?;
        let (name, found) = (self.excerpt(expr.span), register.bank());
        let diagnostic = match bank {
            _ if found == Bank::Status => {
                let message =
                    format!("`{name}` is a status register, which only the runtime writes");
                Code::ReadOnly.at(expr.span, message, "use a general register, g0 to g63")
            }
            Some(wanted) if wanted != found => {
                let message = format!(
                    "`{action}` needs a {}, and `{name}` is a {}",
                    wanted.noun(),
                    found.noun()
                );
                let setter = missionc_vm::Instruction::Set(register, missionc_vm::Expr::Whole(0))
                    .action_name();
                let help = format!(
                    "use a {} such as `{}0`, or set `{name}` with `{}`",
                    wanted.noun(),
                    wanted.letter(),
                    setter.unwrap_or_default()
                );
                Code::WrongBank.at(expr.span, message, help)
            }
            _ => return Some(register),
        };
        self.sink.reject(diagnostic)
    }
}
