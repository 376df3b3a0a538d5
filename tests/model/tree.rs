//! A mission as a tree, and its source text.

use std::fmt::{self, Display, Formatter};

use missionc_vm::Register;

pub const WAYPOINTS: u16 = 3;
pub const EVENTS: usize = 3;

#[derive(Clone, Debug)]
pub enum Number {
    Constant(i32),
    Register(Register),
    /// The left side is a register, so that the compiler cannot fold it to an overflow.
    Arithmetic(Register, char, Box<Number>),
}

#[derive(Clone, Debug)]
pub enum Condition {
    Constant(bool),
    Compare(Register, &'static str, Number),
    Not(Box<Condition>),
    And(Box<Condition>, Box<Condition>),
    Or(Box<Condition>, Box<Condition>),
}

#[derive(Clone, Debug)]
pub enum Action {
    Goto(u16),
    WhileGoto(Condition, u16),
    Choose(Condition, u16, Option<u16>),
    Hold(Condition),
    Wait(u8),
    External,
    Set(Register, Number),
    Count(Register, i32),
    /// An event, or all of them.
    Enable(Option<usize>, bool),
    Abort,
    AbortAll,
    If(Condition, Vec<Action>, Vec<Action>),
    While(Condition, Vec<Action>),
    Repeat(u8, Vec<Action>),
    Call,
}

#[derive(Clone, Debug)]
pub struct Mission {
    pub initial: Vec<Action>,
    pub procedure: Vec<Action>,
    pub arrivals: Vec<Vec<Action>>,
    pub events: Vec<(Condition, Vec<Action>)>,
}

impl Display for Number {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(value) => write!(f, "{value}"),
            Self::Register(register) => write!(f, "{register}"),
            Self::Arithmetic(left, operator, right) => write!(f, "({left} {operator} {right})"),
        }
    }
}

impl Display for Condition {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Constant(truth) => write!(f, "{truth}"),
            Self::Compare(left, operator, right) => write!(f, "{left}{operator}{right}"),
            Self::Not(inner) => write!(f, "!({inner})"),
            Self::And(left, right) => write!(f, "({left} && {right})"),
            Self::Or(left, right) => write!(f, "({left} || {right})"),
        }
    }
}

fn block(actions: &[Action]) -> String {
    format!(
        "{{ {}}}",
        actions
            .iter()
            .map(|action| format!("{action}; "))
            .collect::<String>()
    )
}

impl Display for Action {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Goto(to) => write!(f, "goto({to})"),
            Self::WhileGoto(condition, to) => write!(f, "whilegoto({condition}, {to})"),
            Self::Choose(condition, to, None) => write!(f, "if({condition}, {to})"),
            Self::Choose(condition, to, Some(otherwise)) => {
                write!(f, "if({condition}, {to}, {otherwise})")
            }
            Self::Hold(condition) => write!(f, "hold({condition})"),
            Self::Wait(seconds) => write!(f, "wait({seconds})"),
            Self::External => write!(f, "external(\"x\", 1)"),
            Self::Set(register, value) => write!(f, "setregister({register}, {value})"),
            Self::Count(counter, by) => write!(
                f,
                "{}counter({counter})",
                if *by > 0 { "inc" } else { "dec" }
            ),
            Self::Enable(event, on) => {
                let event = event.map_or("all".to_owned(), |id| id.to_string());
                write!(f, "{}ablecond({event})", if *on { "en" } else { "dis" })
            }
            Self::Abort => write!(f, "abort()"),
            Self::AbortAll => write!(f, "abortall()"),
            Self::If(condition, then, otherwise) => write!(
                f,
                "if ({condition}) {} else {}",
                block(then),
                block(otherwise)
            ),
            Self::While(condition, body) => write!(f, "while ({condition}) {}", block(body)),
            Self::Repeat(count, body) => write!(f, "repeat({count}) {}", block(body)),
            Self::Call => write!(f, "p()"),
        }
    }
}

impl Display for Mission {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "@initial {}\nproc p {}",
            block(&self.initial),
            block(&self.procedure)
        )?;
        for (id, list) in self.arrivals.iter().enumerate() {
            writeln!(f, "defabswpt({id}, 41, 8.00{id}); @{id} {}", block(list))?;
        }
        // Backwards, so that rank cannot come from the order in the source.
        for (id, (condition, list)) in self.events.iter().enumerate().rev() {
            writeln!(f, "@when({id}, {condition}) {}", block(list))?;
        }
        Ok(())
    }
}
