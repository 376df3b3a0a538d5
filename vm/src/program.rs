//! A verified mission.

use alloc::vec;
use alloc::vec::Vec;

use missionc_channels::Channel;

use missionc_formats::image::{self, ImageError};

use crate::watch::Watch;
use crate::{Expr, Mission, StatusRegister, Term, Trigger, VerifyError, verify};

/// Why bytes are not a mission that can run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum LoadError {
    #[error(transparent)]
    Image(#[from] ImageError),
    #[error("the image fails verification: {0}")]
    Unsound(#[from] VerifyError),
}

/// A mission that has passed the verifier, with the indices that running it needs.
///
/// Holding one proves that every jump, table index and operand is in range and
/// that no expression or call overflows its stack. It proves nothing about
/// geometry, or about what the host's variables mean.
#[derive(Clone, Debug)]
pub struct Program {
    mission: Mission,
    checksum: u32,
    initial: u16,
    /// The `@when` routines, by rank.
    events: Vec<u16>,
    watches: Vec<Watch>,
    /// The routine of each waypoint.
    arrivals: Vec<Option<u16>>,
}

impl Program {
    /// Decodes and verifies an image. There is no other way to get a program.
    ///
    /// # Errors
    /// When the image is damaged, of another version, or unsound.
    pub fn load(image: &[u8]) -> Result<Self, LoadError> {
        let (mission, checksum) = image::decode(image)?;
        verify::verify(&mission)?;
        let mut initial = 0;
        let mut events = Vec::new();
        let mut arrivals = vec![None; mission.waypoints.len()];
        for (routine, index) in mission.routines.iter().zip(0..=u16::MAX) {
            match routine.trigger {
                Trigger::Initial => initial = index,
                Trigger::When(..) => events.push(index),
                Trigger::Arrival(waypoint) => {
                    if let Some(list) = arrivals.get_mut(usize::from(waypoint)) {
                        *list = Some(index);
                    }
                }
                Trigger::Procedure => {}
            }
        }
        let mut program = Self {
            mission,
            checksum,
            initial,
            events,
            watches: Vec::new(),
            arrivals,
        };
        let conditions: Vec<_> = program.events().map(|(.., condition)| condition).collect();
        program.watches = conditions.chunks(64).map(Watch::new).collect();
        Ok(program)
    }

    /// The mission's data.
    pub fn mission(&self) -> &Mission {
        &self.mission
    }

    /// Whether any expression reads `channel`, by its name or by its register's number.
    pub fn reads(&self, channel: Channel) -> bool {
        /// The later ones read 0 in the first release, and a mission of that time may use their numbers.
        const FIRST_REGISTERS: u8 = 23;
        let Some(StatusRegister { register, .. }) = StatusRegister::of_channel(channel) else {
            return false;
        };
        let conditions = self.events().map(|(_, _, condition)| condition);
        let arguments = self.mission.instructions().flat_map(|i| i.expressions());
        conditions
            .chain(arguments)
            .any(|expr| match register.index() {
                ..FIRST_REGISTERS => expr.registers().any(|read| read == register),
                _ => expr.terms().contains(&Term::LoadScaled(register)),
            })
    }

    /// The routine of the event with this rank.
    pub fn event_routine(&self, rank: u8) -> Option<u16> {
        self.events.get(usize::from(rank)).copied()
    }

    /// Each event's rank, routine and condition, lowest rank first.
    pub(crate) fn events(&self) -> impl Iterator<Item = (u8, u16, &Expr)> {
        (0..=u8::MAX).map_while(|rank| {
            self.event(rank)
                .map(|(routine, condition)| (rank, routine, condition))
        })
    }

    /// The routine and the condition of the event with this rank.
    pub(crate) fn event(&self, rank: u8) -> Option<(u16, &Expr)> {
        let routine = self.event_routine(rank)?;
        match &self.mission.routine(routine)?.trigger {
            Trigger::When(_, condition) => Some((routine, condition)),
            _ => None,
        }
    }

    pub(crate) fn watches(&self) -> &[Watch] {
        &self.watches
    }

    pub(crate) fn checksum(&self) -> u32 {
        self.checksum
    }

    pub(crate) fn initial(&self) -> u16 {
        self.initial
    }

    pub(crate) fn arrival_routine(&self, waypoint: u16) -> Option<u16> {
        *self.arrivals.get(usize::from(waypoint))?
    }
}
