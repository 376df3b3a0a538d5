//! What a run has done and left undone. Times are seconds of the run.

use alloc::string::String;
use alloc::vec::Vec;

use minicbor::{Decode, Encode};

use crate::image::Place;

#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cbor(map)]
pub struct Ledger {
    #[n(0)]
    pub has_started: bool,
    #[n(1)]
    pub has_finished: bool,
    /// By a failsafe or by the operator.
    #[n(2)]
    pub was_ended: bool,
    /// Whether a part of the run is not accounted for.
    #[n(3)]
    pub has_gap: bool,
    #[n(4)]
    pub omissions: Vec<Omission>,
    /// How many more there were, and the time of the first of them.
    #[n(5)]
    pub unlisted: Option<(u64, f64)>,
    #[n(6)]
    pub surveys: Vec<Survey>,
}

/// Its kind is given by name, so a new kind changes no format.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cbor(map)]
pub struct Omission {
    #[n(0)]
    pub kind: String,
    #[n(1)]
    pub time: f64,
    #[n(2)]
    pub line: Option<u32>,
    #[n(3)]
    pub detail: String,
}

/// One scanned polygon at one spacing.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cbor(map)]
pub struct Survey {
    #[n(0)]
    pub place: Place,
    #[n(1)]
    pub spacing: f64,
    #[n(2)]
    pub has_begun: bool,
    #[n(3)]
    pub ended_at: Option<f64>,
    /// A bit for each sample that the track has passed near.
    #[n(4)]
    pub marks: Vec<u64>,
}
