//! The verifier, which every image passes at every load. It takes linear time.

use alloc::vec;
use alloc::vec::Vec;
use core::fmt;

use crate::{
    Bank, Boundary, Expr, Instruction, Mission, Place, Setting, StatusRegister, Term, Trigger,
    Waypoint, limits,
};

/// What is unsound, and where.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VerifyError {
    /// What is wrong.
    pub flaw: Flaw,
    /// The instruction at fault, when the flaw is in code.
    pub place: Option<Place>,
}

/// A way in which a mission can be unsound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum Flaw {
    #[error("it has more than {limit} {what}")]
    TooMany { what: &'static str, limit: usize },
    #[error("a position is off the globe")]
    Position,
    #[error("a polygon has fewer than three corners")]
    Polygon,
    #[error("it names a {0} that does not exist")]
    Missing(&'static str),
    #[error("it must have exactly one initial list, and at most one list a waypoint")]
    Triggers,
    #[error("a jump leaves its routine or crosses a repeat")]
    Jump,
    #[error("a repeat and its end do not match")]
    Repeat,
    #[error("a call is not to an earlier procedure")]
    Call,
    #[error("an instruction writes a register that it may not")]
    Register,
    #[error("an expression does not leave exactly one value")]
    Operands,
    #[error("a starting value is not a constant")]
    StartingValue,
    #[error("its symbols do not match its tables")]
    Symbols,
}

impl fmt::Display for VerifyError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.flaw)?;
        match self.place {
            Some(Place { routine, offset }) => write!(f, " (routine {routine}, offset {offset})"),
            None => Ok(()),
        }
    }
}

impl core::error::Error for VerifyError {}

fn require(holds: bool, flaw: Flaw) -> Result<(), Flaw> {
    if holds { Ok(()) } else { Err(flaw) }
}

fn at_most(count: usize, limit: usize, what: &'static str) -> Result<(), Flaw> {
    require(count <= limit, Flaw::TooMany { what, limit })
}

pub(crate) fn verify(mission: &Mission) -> Result<(), VerifyError> {
    let is_event = |trigger: &&Trigger| matches!(trigger, Trigger::When(..));
    let triggers = mission.routines.iter().map(|routine| &routine.trigger);
    let mut verifier = Verifier {
        mission,
        events: triggers.filter(is_event).count(),
        nesting: Vec::new(),
    };
    let place = None;
    (verifier.tables()).map_err(|flaw| VerifyError { flaw, place })?;
    for (routine, index) in mission.routines.iter().zip(0..=u16::MAX) {
        let mut at = Place {
            routine: index,
            offset: 0,
        };
        let nesting = verifier.code(&routine.code, &mut at.offset);
        let place = Some(at);
        let nesting = nesting.map_err(|flaw| VerifyError { flaw, place })?;
        let is_procedure = routine.trigger == Trigger::Procedure;
        verifier.nesting.push(is_procedure.then_some(nesting));
    }
    Ok(())
}

struct Verifier<'a> {
    mission: &'a Mission,
    events: usize,
    /// For each procedure verified so far, the most calls and repeats it has open at once.
    nesting: Vec<Option<usize>>,
}

impl Verifier<'_> {
    fn tables(&self) -> Result<(), Flaw> {
        let mission = self.mission;
        at_most(mission.routines.len(), limits::ROUTINES, "routines")?;
        at_most(self.events, limits::EVENTS, "events")?;
        points(&mission.waypoints)?;
        match &mission.boundary {
            Boundary::None => {}
            Boundary::Around(_) => self.waypoint(0)?,
            Boundary::Polygon(corners) => {
                require(corners.len() >= 3, Flaw::Polygon)?;
                points(corners)?;
            }
        }
        let corners = mission.keep_outs.iter().map(Vec::len).sum();
        at_most(corners, limits::KEEP_OUT_CORNERS, "keep-out corners")?;
        (mission.keep_outs.iter()).try_for_each(|corners| self.polygon(corners))?;
        (mission.altitudes.iter()).try_for_each(|&(index, _)| self.waypoint(index))?;
        for (_, setting) in &mission.settings {
            match setting {
                Setting::Number(expr) => require(expr.as_constant().is_some(), Flaw::StartingValue),
                Setting::Waypoint(index) => self.waypoint(*index),
                Setting::Word(_) => Ok(()),
            }?;
        }
        self.triggers()?;
        self.symbols()
    }

    fn triggers(&self) -> Result<(), Flaw> {
        let mut has_initial = false;
        let mut has_list = vec![false; self.mission.waypoints.len()];
        for routine in &self.mission.routines {
            let seen = match &routine.trigger {
                Trigger::Initial => &mut has_initial,
                Trigger::Arrival(index) => {
                    let slot = has_list.get_mut(usize::from(*index));
                    slot.ok_or(Flaw::Missing("waypoint"))?
                }
                Trigger::When(_, condition) => {
                    expression(condition)?;
                    continue;
                }
                Trigger::Procedure => continue,
            };
            require(!core::mem::replace(seen, true), Flaw::Triggers)?;
        }
        require(has_initial, Flaw::Triggers)
    }

    fn symbols(&self) -> Result<(), Flaw> {
        let Some(symbols) = &self.mission.symbols else {
            return Ok(());
        };
        let lines = symbols.routines.iter().map(|routine| routine.lines.len());
        let matches = symbols.waypoints.len() == self.mission.waypoints.len()
            && symbols.keep_outs.len() == self.mission.keep_outs.len()
            && lines.eq(self.mission.routines.iter().map(|r| r.code.len()));
        require(matches, Flaw::Symbols)
    }

    fn waypoint(&self, index: u16) -> Result<(), Flaw> {
        let exists = usize::from(index) < self.mission.waypoints.len();
        require(exists, Flaw::Missing("waypoint"))
    }

    fn polygon(&self, corners: &[u16]) -> Result<(), Flaw> {
        require(corners.len() >= 3, Flaw::Polygon)?;
        at_most(corners.len(), limits::WAYPOINTS, "corners")?;
        corners.iter().try_for_each(|&index| self.waypoint(index))
    }

    /// Checks a routine and gives its deepest nesting. `at` is left on a flaw.
    fn code(&self, code: &[Instruction], at: &mut u32) -> Result<usize, Flaw> {
        // The offset of the innermost repeat that is open before each instruction.
        let mut enclosing = Vec::with_capacity(code.len().saturating_add(1));
        let mut open: Vec<(u32, u32)> = Vec::new();
        let mut deepest = 0;
        for (instruction, offset) in code.iter().zip(0..u32::MAX) {
            *at = offset;
            self.operands(instruction)?;
            enclosing.push(open.last().copied());
            let next = offset.saturating_add(1);
            let mut called = 0;
            match *instruction {
                Instruction::Repeat { exit, .. } => open.push((next, exit)),
                Instruction::EndRepeat { body } => {
                    require(open.pop() == Some((body, next)), Flaw::Repeat)?;
                }
                // Only earlier routines are listed, which rules recursion out.
                Instruction::Call(routine) => {
                    let callee = self.nesting.get(usize::from(routine)).copied().flatten();
                    called = callee.ok_or(Flaw::Call)?.saturating_add(1);
                }
                _ => {}
            }
            deepest = deepest.max(open.len().saturating_add(called));
            at_most(deepest, limits::NESTING, "calls and repeats open at once")?;
        }
        require(open.is_empty(), Flaw::Repeat)?;
        enclosing.push(None);
        for ((instruction, from), offset) in code.iter().zip(&enclosing).zip(0..u32::MAX) {
            if let Instruction::Jump(target) | Instruction::JumpUnless(_, target) = *instruction {
                *at = offset;
                require(enclosing.get(target as usize) == Some(from), Flaw::Jump)?;
            }
        }
        Ok(deepest)
    }

    fn operands(&self, instruction: &Instruction) -> Result<(), Flaw> {
        instruction.expressions().try_for_each(expression)?;
        match instruction {
            Instruction::Goto(waypoint)
            | Instruction::GotoWhile { waypoint, .. }
            | Instruction::SetVariable(_, Setting::Waypoint(waypoint)) => self.waypoint(*waypoint),
            Instruction::Scan { corners, .. } => self.polygon(corners),
            Instruction::Spawn(command) | Instruction::Run(command) => {
                let exists = usize::from(*command) < self.mission.commands.len();
                require(exists, Flaw::Missing("command"))
            }
            Instruction::Enable(event) | Instruction::Disable(event) => {
                require(usize::from(*event) < self.events, Flaw::Missing("event"))
            }
            Instruction::Set(register, _) => {
                require(register.bank() != Bank::Status, Flaw::Register)
            }
            Instruction::Increment(register) | Instruction::Decrement(register) => {
                require(register.bank() == Bank::Counter, Flaw::Register)
            }
            _ => Ok(()),
        }
    }
}

fn points(points: &[Waypoint]) -> Result<(), Flaw> {
    at_most(points.len(), limits::WAYPOINTS, "points")?;
    let on_globe = |point: &Waypoint| {
        point.at.lat.unsigned_abs() <= 900_000_000 && point.at.lon.unsigned_abs() <= 1_800_000_000
    };
    require(points.iter().all(on_globe), Flaw::Position)
}

fn expression(expr: &Expr) -> Result<(), Flaw> {
    let Expr::Terms(terms) = expr else {
        return Ok(());
    };
    at_most(terms.len(), limits::TERMS, "terms in an expression")?;
    // The depth before each term, and the depth that each skip arrives with.
    let mut depths = Vec::with_capacity(terms.len().saturating_add(1));
    let mut skips = Vec::new();
    let mut depth = 0_usize;
    for term in terms {
        depths.push(depth);
        let (pops, pushes) = match *term {
            Term::Whole(_) | Term::Millionths(_) | Term::Load(_) => (0, 1),
            Term::LoadScaled(register) => {
                StatusRegister::of(register).ok_or(Flaw::Missing("status register"))?;
                (0, 1)
            }
            Term::Add | Term::Subtract | Term::Multiply | Term::Divide | Term::Compare(_) => (2, 1),
            Term::Truncate | Term::Not => (1, 1),
            Term::AndThen(skip) | Term::OrElse(skip) => {
                skips.push((depths.len().saturating_add(skip.into()), depth));
                (1, 0)
            }
        };
        let popped = depth.checked_sub(pops).ok_or(Flaw::Operands)?;
        depth = popped.saturating_add(pushes);
        at_most(depth, limits::OPERANDS, "operands at once")?;
    }
    depths.push(depth);
    let agrees = |(target, depth): &(usize, usize)| depths.get(*target) == Some(depth);
    require(depth == 1 && skips.iter().all(agrees), Flaw::Operands)
}
