//! The state of the stack machine.

use alloc::vec::Vec;

use minicbor::{Decode, Encode};

use crate::image::Place;

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
#[cbor(map)]
pub struct Machine {
    /// That of the image which it runs.
    #[n(0)]
    pub image_checksum: u32,
    #[n(1)]
    pub state: MachineState,
    /// Mission time in ticks.
    #[n(2)]
    pub time: i64,
    /// For each timer and then each clock, the tick at which it reads zero.
    #[n(3)]
    pub zero_at: [i64; 32],
    /// The number and the value of each other register that is not 0.
    #[n(4)]
    pub registers: Vec<(u8, i32)>,
    /// A bit for each event, by rank.
    #[n(5)]
    pub enabled_events: [u64; 4],
    #[n(6)]
    pub armed_events: [u64; 4],
    /// The stack, from the bottom.
    #[n(7)]
    pub lists: Vec<ActionList>,
    #[n(8)]
    pub actions_started: u64,
    #[n(9)]
    pub is_out_of_budget: bool,
    #[n(10)]
    pub stopped_at: Option<Place>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
#[rustfmt::skip]
pub enum MachineState {
    #[n(0)] Ready,
    #[n(1)] Running,
    #[n(2)] Finished,
    #[n(3)] Faulted(#[n(0)] Fault),
    #[n(4)] Halted,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
#[cbor(index_only)]
#[rustfmt::skip]
pub enum Fault {
    #[n(0)] DivisionByZero,
    #[n(1)] StackOverflow,
    #[n(2)] ScanSpacing,
    #[n(3)] Corrupt,
}

#[derive(Clone, Debug, PartialEq, Eq, Encode, Decode)]
#[cbor(map)]
pub struct ActionList {
    #[n(0)]
    pub routine: u16,
    #[n(1)]
    pub at: Place,
    #[n(2)]
    pub blocked: Option<Blocked>,
    /// The outermost first.
    #[n(3)]
    pub open: Vec<OpenBlock>,
}

/// An action that has started and not ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
#[cbor(map)]
pub struct Blocked {
    #[n(0)]
    pub action: u64,
    /// The first tick at which it may end.
    #[n(1)]
    pub earliest: i64,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
#[rustfmt::skip]
pub enum OpenBlock {
    #[n(0)] Call { #[n(0)] back: Place },
    #[n(1)] Repeat { #[n(0)] left: u32 },
}
