//! What docked boats are told to do with their tails. Angles are radians anticlockwise from starboard.

use std::f64::consts::TAU;

use serde::{Deserialize, Serialize};

use crate::{List, ListChannel, ListItems, TICK};

/// The angles of the tails, while they are at rest.
pub const TAILS: ListChannel = ListChannel {
    name: "tails",
    unit: "rad",
    item_length: 1,
    limit: 7.0,
    sentence: "PMSNR",
    items: ListItems::OneForEachBoat {
        in_a_sentence: 8,
        ticks: 4,
    },
};

/// The latest [`Cycle`], until it is over.
pub(super) const STROKES: ListChannel = ListChannel {
    name: "strokes",
    unit: "rad",
    item_length: 3,
    limit: 7.0,
    sentence: "PMSNT",
    items: ListItems::OneForEachBoat {
        in_a_sentence: 2,
        ticks: 8,
    },
};

/// One tail's part in a cycle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Stroke {
    /// The middle of its swing. The boat is pushed the other way.
    pub centre: f64,
    /// How far it swings. The swing begins and ends at `centre + amplitude`.
    pub amplitude: f64,
    /// How far it turns beforehand, to get there.
    pub turn: f64,
}

/// A transition, and then one swing of every tail, all in step.
///
/// It is free of collisions only as a whole, and only from the angles at which it starts.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cycle {
    /// Differs from that of the cycle before. Each is swum once.
    pub number: u16,
    /// One for each boat.
    pub strokes: Vec<Stroke>,
}

impl Stroke {
    /// The angle that the tail must have when the cycle begins.
    pub fn start(self) -> f64 {
        self.end() - self.turn
    }

    /// The angle that the tail is left at.
    pub fn end(self) -> f64 {
        self.centre + self.amplitude
    }
}

impl Cycle {
    /// The ticks of the transition, which are assumed, and of the whole cycle. The swing takes the paper's 1.5 s.
    pub const TRANSITION_TICKS: u32 = 5;
    /// See [`TRANSITION_TICKS`](Self::TRANSITION_TICKS).
    pub const TICKS: u32 = 20;
    pub(crate) const SECONDS: f64 = Self::TICKS as f64 * TICK;
    pub(crate) const TRANSITION: f64 = Self::TRANSITION_TICKS as f64 * TICK;
    pub(crate) const PERIOD: f64 = Self::SECONDS - Self::TRANSITION;

    /// The command that tells the boats to swim it.
    pub fn to_list(&self) -> List {
        let values = self
            .strokes
            .iter()
            .flat_map(|it| [it.centre, it.amplitude, it.turn]);
        List {
            channel: &STROKES,
            number: self.number,
            values: values.collect(),
        }
    }

    pub(super) fn from_list(list: &List) -> Self {
        let stroke = |&[centre, amplitude, turn]: &[f64; 3]| Stroke {
            centre,
            amplitude,
            turn,
        };
        Self {
            number: list.number,
            strokes: list.values.as_chunks().0.iter().map(stroke).collect(),
        }
    }

    /// Each tail's angle so many seconds in: a steady turn, and then the paper's Eq. 1.
    pub fn angles(&self, seconds: f64) -> impl Iterator<Item = f64> {
        let to_turn = (1.0 - seconds / Self::TRANSITION).max(0.0);
        let swing = libm::cos(TAU * (seconds - Self::TRANSITION).max(0.0) / Self::PERIOD);
        (self.strokes.iter()).map(move |it| it.centre + it.amplitude * swing - it.turn * to_turn)
    }
}
