//! How far a mission has got. Lengths are in metres.

use alloc::string::String;
use alloc::vec::Vec;

use minicbor::{Decode, Encode};

use super::Machine;

/// Degrees of latitude and longitude.
pub type Position = (f64, f64);
/// Metres east and north in the mission's frame.
pub type Point = (f64, f64);

/// The executive's part of a checkpoint.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cbor(map)]
pub struct MissionProgress {
    #[n(0)]
    pub machine: Machine,
    /// The number and the latest value of each variable that has been set.
    #[n(1)]
    pub variables: Vec<(u8, Choice)>,
    #[n(2)]
    pub actions: Vec<Action>,
    /// The number of the action that steers.
    #[n(3)]
    pub steering: Option<u64>,
    /// What steers when no action does.
    #[n(4)]
    pub rest: Manoeuvre,
    #[n(5)]
    pub return_home: Option<ReturnHome>,
    /// Of the frame that the points are in.
    #[n(6)]
    pub origin: Option<Position>,
    /// Where the vehicle last was while it was accounted for.
    #[n(7)]
    pub position: Option<Position>,
    #[n(8)]
    pub is_idle: bool,
    /// Why only the operator can resume.
    #[n(9)]
    pub held: Option<HoldReason>,
    #[n(10)]
    pub is_paused: bool,
    #[n(11)]
    pub is_manual: bool,
    /// Raised if a restart has cut a program off, and the operator has not resumed since.
    #[n(12)]
    pub cut_off: Option<Alarm>,
    #[n(13)]
    pub has_background_programs: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Encode, Decode)]
#[rustfmt::skip]
pub enum Choice {
    #[n(0)] Amount(#[n(0)] f64),
    #[n(1)] Word(#[n(0)] u8),
    #[n(2)] Waypoint(#[n(0)] u16),
}

/// A blocking action that has started and not ended.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cbor(map)]
pub struct Action {
    #[n(0)]
    pub number: u64,
    #[n(1)]
    pub task: Task,
}

#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[rustfmt::skip]
pub enum Task {
    #[n(0)] Navigate(#[n(0)] Manoeuvre),
    #[n(1)] Program { #[n(0)] exit_code: Option<i32> },
    #[n(2)] Wait,
}

/// A manoeuvre's goal, and not the way there.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cbor(map)]
#[rustfmt::skip]
pub enum Manoeuvre {
    #[n(0)] Goto { #[n(0)] target: Point, #[n(1)] from_altitude: f64, #[n(2)] altitude: f64 },
    #[n(1)] Follow { #[n(0)] lat_register: u8, #[n(1)] lon_register: u8, #[n(2)] station: Station },
    #[n(2)] Station(#[n(0)] Station),
    /// What is left of the lines and of the way to them, last first.
    #[n(3)] Scan { #[n(0)] lines: Vec<(Point, Point)>, #[n(1)] approach: Vec<Point>, #[n(2)] altitude: f64 },
    #[n(4)] Hold,
    /// The course is in radians clockwise from true north, and the speed in m/s.
    #[n(5)] Steer { #[n(0)] course: f64, #[n(1)] speed: f64, #[n(2)] altitude: f64 },
}

#[derive(Clone, Copy, Debug, PartialEq, Encode, Decode)]
#[cbor(map)]
pub struct Station {
    #[n(0)]
    pub centre: Point,
    #[n(1)]
    pub radius: f64,
    #[n(2)]
    pub altitude: f64,
}

/// A failsafe that has ended the mission.
#[derive(Clone, Debug, PartialEq, Encode, Decode)]
#[cbor(map)]
pub struct ReturnHome {
    #[n(0)]
    pub alarm: Alarm,
    /// The home waypoint, while the vehicle is on its way there.
    #[n(1)]
    pub bound_for: Option<u16>,
}

/// It is all given by name, so a new failsafe changes no format.
#[derive(Clone, Debug, Default, PartialEq, Encode, Decode)]
#[cbor(map)]
pub struct Alarm {
    #[n(0)]
    pub cause: String,
    #[n(1)]
    pub evidence: Vec<(String, f64)>,
    #[n(2)]
    pub sensor: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Encode, Decode)]
#[cbor(index_only)]
#[rustfmt::skip]
pub enum HoldReason {
    #[n(0)] Outside,
    #[n(1)] Moved,
    #[n(2)] Piloted,
    #[n(3)] SwitchedOff,
}
