//! A mission's bytecode as text.

use missionc_geometry::Position;
use missionc_input::typography::printable;
use missionc_vehicles::{Variable, vehicle_numbered};
use missionc_vm::{
    Boundary, Expr, Instruction, Mission, Place, Program, Setting, StatusRegister, Term, Trigger,
    Value, Waypoint,
};

/// Lists a program's tables and code.
pub fn listing(program: &Program) -> String {
    let lister = Lister(program, program.mission());
    let lines = lister.tables().into_iter().chain(lister.routines());
    lines
        .map(|line| printable(line.trim_end()) + "\n")
        .collect()
}

struct Lister<'a>(&'a Program, &'a Mission);

impl Lister<'_> {
    fn tables(&self) -> Vec<String> {
        let mission = self.1;
        let vehicle =
            vehicle_numbered(mission.vehicle).map(|vehicle| vehicle.profile().name.to_owned());
        let mut lines = vec![format!(
            "vehicle    {}",
            vehicle.unwrap_or(format!("number {}", mission.vehicle))
        )];
        let position = |point: &Waypoint| Position::from_e7(point.at.lat, point.at.lon);
        for (waypoint, index) in mission.waypoints.iter().zip(0..) {
            let label = mission
                .waypoint_label(index)
                .map_or(String::new(), |label| format!("{label:?}"));
            lines.push(format!(
                "waypoint   {:<10} {}  {label}",
                mission.waypoint_id(index),
                position(waypoint)
            ));
        }
        match &mission.boundary {
            Boundary::None => {}
            Boundary::Around(margin) => lines.push(format!(
                "safe area  {} m round the waypoints",
                f64::from(*margin) / 1000.0
            )),
            Boundary::Polygon(corners) => lines.extend(
                corners
                    .iter()
                    .map(|corner| format!("safe area  {}", position(corner))),
            ),
        }
        lines.extend(
            mission
                .keep_outs
                .iter()
                .map(|corners| format!("keep-out   {}", self.waypoints(corners))),
        );
        lines.extend(mission.altitudes.iter().map(|&(index, height)| {
            format!(
                "altitude   {}, {} m",
                mission.waypoint_id(index),
                f64::from(height) / 1000.0
            )
        }));
        lines.extend(
            mission
                .settings
                .iter()
                .map(|(number, value)| format!("setvar     {}", self.setting(*number, value))),
        );
        lines
    }

    fn routines(&self) -> Vec<String> {
        let (mission, mut lines) = (self.1, Vec::new());
        for (routine, index) in mission.routines.iter().zip(0..) {
            lines.push(String::new());
            lines.push(match &routine.trigger {
                Trigger::Initial => "@initial".to_owned(),
                Trigger::Arrival(waypoint) => format!("@{}", mission.waypoint_id(*waypoint)),
                Trigger::When(_, condition) => {
                    format!("@when {}, {}", mission.routine_id(index), infix(condition))
                }
                Trigger::Procedure => format!("proc {}", mission.routine_id(index)),
            });
            for (instruction, offset) in routine.code.iter().zip(0..) {
                let (name, operands) = self.instruction(instruction);
                let line = mission.line(Place {
                    routine: index,
                    offset,
                });
                let line = line.map_or(String::new(), |line| format!("; line {line}"));
                lines.push(format!("{offset:>5}  {name:<12} {operands:<36} {line}"));
            }
        }
        lines
    }

    fn instruction(&self, instruction: &Instruction) -> (&'static str, String) {
        let mission = self.1;
        let command =
            |index: u16, mode| format!("{:?}, {mode}", mission.commands[usize::from(index)]);
        let expressions = instruction
            .expressions()
            .map(infix)
            .collect::<Vec<_>>()
            .join(", ");
        let operands = match instruction {
            Instruction::Jump(target) => return ("jump", target.to_string()),
            Instruction::JumpUnless(_, target) => {
                return ("jump_unless", format!("{expressions}, {target}"));
            }
            Instruction::Repeat { exit, .. } => {
                return ("repeat", format!("{expressions}, {exit}"));
            }
            Instruction::EndRepeat { body } => return ("end_repeat", body.to_string()),
            Instruction::Call(routine) => return ("call", mission.routine_id(*routine)),
            Instruction::Goto(waypoint) => mission.waypoint_id(*waypoint),
            Instruction::GotoWhile { waypoint, .. } => {
                format!("{expressions}, {}", mission.waypoint_id(*waypoint))
            }
            Instruction::Follow { lat, lon, .. } => format!("{lat}, {lon}, {expressions}"),
            Instruction::Scan { corners, .. } => {
                format!("{expressions}, {}", self.waypoints(corners))
            }
            Instruction::Spawn(index) => command(*index, 0),
            Instruction::Run(index) => command(*index, 1),
            Instruction::Set(register, _) => format!("{register}, {expressions}"),
            Instruction::Increment(register) | Instruction::Decrement(register) => {
                register.to_string()
            }
            Instruction::Enable(rank) | Instruction::Disable(rank) => {
                mission.routine_id(self.0.event_routine(*rank).unwrap_or_default())
            }
            Instruction::EnableAll | Instruction::DisableAll => "all".to_owned(),
            Instruction::SetVariable(number, value) => self.setting(*number, value),
            _ => expressions,
        };
        (instruction.action_name().unwrap_or_default(), operands)
    }

    fn waypoints(&self, indices: &[u16]) -> String {
        indices
            .iter()
            .map(|&index| self.1.waypoint_id(index))
            .collect::<Vec<_>>()
            .join(", ")
    }

    fn setting(&self, number: u8, value: &Setting) -> String {
        let info = Variable::numbered(number).map(Variable::info);
        let value = match value {
            Setting::Number(expr) => infix(expr),
            Setting::Waypoint(index) => self.1.waypoint_id(*index),
            Setting::Word(index) => {
                let word = info
                    .as_ref()
                    .and_then(|info| info.words.get(usize::from(*index)));
                word.map_or(format!("#{index}"), |word| (*word).to_owned())
            }
        };
        format!(
            "{}, {value}",
            info.map_or(format!("#{number}"), |info| info.name.to_owned())
        )
    }
}

/// An expression as it would be written, in bare units.
fn infix(expr: &Expr) -> String {
    let terms = match expr {
        Expr::Whole(number) => return number.to_string(),
        Expr::Test(register, comparison, number) => {
            return format!("{register} {} {number}", comparison.symbol());
        }
        Expr::Terms(terms) => terms,
    };
    let mut operands: Vec<String> = Vec::new();
    // Each `&&` or `||` that waits for its right side: where that ends, and the text so far.
    let mut pending = Vec::new();
    for (index, &term) in terms.iter().enumerate() {
        let mut pop = || operands.pop().unwrap_or_default();
        let mut binary = |symbol: &str| {
            let right = pop();
            format!("({} {symbol} {right})", pop())
        };
        let mut text = match term {
            Term::Whole(number) => number.to_string(),
            Term::Millionths(millionths) => Value::from_millionths(millionths).to_string(),
            Term::Load(register) => register.to_string(),
            Term::LoadScaled(register) => StatusRegister::of(register)
                .map_or("", |status| status.channel.name())
                .to_owned(),
            Term::Add => binary("+"),
            Term::Subtract => binary("-"),
            Term::Multiply => binary("*"),
            Term::Divide => binary("/"),
            Term::Compare(comparison) => binary(comparison.symbol()),
            Term::Truncate => format!("whole{}", pop()),
            Term::Not => format!("!{}", pop()),
            Term::AndThen(skip) | Term::OrElse(skip) => {
                let symbol = if matches!(term, Term::AndThen(_)) {
                    "&&"
                } else {
                    "||"
                };
                pending.push((index + usize::from(skip), format!("({} {symbol}", pop())));
                continue;
            }
        };
        while let Some((_, left)) = pending.pop_if(|(end, _)| *end <= index) {
            text = format!("{left} {text})");
        }
        operands.push(text);
    }
    let text = operands.pop().unwrap_or_default();
    text.strip_prefix('(')
        .and_then(|inner| inner.strip_suffix(')'))
        .unwrap_or(&text)
        .to_owned()
}
