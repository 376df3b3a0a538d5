//! What the executive reports. Logs hold the order of the variants, so new ones go last.

use missionc_vehicles::SailTurn;
use missionc_vm::{Fault, Place};
use serde::{Deserialize, Serialize};

/// Something that happened. Numbers are indices into the mission's tables.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Event {
    /// The mission began.
    Start,
    /// The action at this place began.
    Action(Place),
    /// The vehicle reached this waypoint.
    Arrive(u16),
    /// The event with this routine fired.
    When(u16),
    /// A blocking action was cut off.
    Abort,
    /// This command was started.
    External(u16),
    /// The vehicle tacked or gybed.
    Turn(SailTurn),
    /// The supervisor acted.
    Failsafe(Cause),
    /// What the supervisor acted on is over.
    Recovered(Cause),
    /// A pilot took over (`true`) or handed back.
    Manual(bool),
    /// The VM stopped, at this place if it is known.
    Fault(Fault, Option<Place>),
    /// The mission's stack is empty.
    Finish,
    /// The mission was paused (`true`) or told to go on.
    Paused(bool),
    /// The operator ended the run.
    Stop,
    /// The mission went on from its checkpoint.
    Resume,
}

macro_rules! causes {
    ($($variant:ident $name:literal $meaning:literal)*) => {
        /// Why the supervisor acted.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        pub enum Cause {
            $(#[doc = $meaning] $variant,)*
        }

        impl Cause {
            /// Every cause.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// Its name in traces.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// What happened and what was done, in a few words.
            pub fn meaning(self) -> &'static str {
                match self {
                    $(Self::$variant => $meaning,)*
                }
            }
        }
    };
}

causes! {
    Detour "detour" "the straight line is not safe; going round"
    NoRoute "no_route" "no safe way to the target; keeping station"
    Edge "edge" "too near the edge; moving back in"
    TargetOutside "target_outside" "the target is not in safe water; using the nearest safe point"
    StationMoved "station_moved" "no room to keep station here; moving further in"
    Battery "battery" "battery low; the mission is over"
    Fault "fault" "the mission has a fault and is over"
    PositionLost "position_lost" "no position; drifting until it is back"
    WildFix "wild_fix" "the position jumped; not believing it yet"
    Stall "stall" "no progress toward the target; still trying"
    Budget "budget" "the mission loops without waiting; its actions are not listed"
    HeadingLost "heading_lost" "no heading; steering by course over ground, or else drifting"
    StaleSensor "stale_sensor" "a sensor has gone quiet; keeping its last reading"
    Autopilot "autopilot" "the autopilot is silent or does not follow; still trying"
    CannotStop "cannot_stop" "the vehicle should stop, and this autopilot has no way to"
    Restart "restart" "the computer restarted; neutral until the position is known"
    CutOff "cut_off" "an external program was cut off by the restart, and is not run again"
    OutOfControl "out_of_control" "far faster than this kind of vehicle can go, and swerving; drifting for a minute"
}
