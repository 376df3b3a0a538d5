//! The causes that no monitor watches. A manoeuvre or a restart reports each, as it happens.

use super::{CauseInfo, Figure};

pub(super) const DETOUR: CauseInfo = CauseInfo {
    name: "detour",
    meaning: "the straight line is not safe; going round",
    figures: &[
        Figure("route_m", "the route is {} m"),
        Figure("straight_m", "the straight line {} m"),
    ],
    recovery: None,
    when: "The straight line would pass too near an edge.",
    response: "The vehicle takes the shortest way that keeps its clearance, or as much of it as a passage allows. Among many hundreds of corners it settles for a good way.",
};

pub(super) const NO_ROUTE: CauseInfo = CauseInfo {
    name: "no_route",
    meaning: "no safe way to the target; keeping station",
    figures: &[Figure("target_distance_m", "the target is {} m away")],
    recovery: None,
    when: "No safe water leads to the target.",
    response: "The vehicle keeps station, and looks again every 30 s.",
};

pub(super) const TARGET_OUTSIDE: CauseInfo = CauseInfo {
    name: "target_outside",
    meaning: "the target is not in safe water; using the nearest safe point",
    figures: &[
        Figure("moved_m", "the target is moved by {} m"),
        Figure("scan_lines", "the scan has {} lines in safe water"),
    ],
    recovery: None,
    when: "A `gotorel` or `follow` target is outside, or within half the clearance of an edge. It is also raised for a waypoint beyond the floor or the ceiling, and for a scan with no line in safe water.",
    response: "The vehicle uses the nearest safe point.",
};

pub(super) const STATION_MOVED: CauseInfo = CauseInfo {
    name: "station_moved",
    meaning: "no room to keep station here; moving further in",
    figures: &[
        Figure("moved_m", "the station is moved by {} m"),
        Figure("radius_m", "its radius is {} m"),
    ],
    recovery: None,
    when: "Even the smallest station has no room. A larger station is just made smaller.",
    response: "The vehicle keeps station further in.",
};

pub(super) const RESTART: CauseInfo = CauseInfo {
    name: "restart",
    meaning: "the computer restarted; neutral until the position is known",
    figures: &[
        Figure(
            "mission_time_s",
            "the checkpoint is from {} s into the mission",
        ),
        Figure("resume_within_m", "the vehicle must be within {} m of it"),
    ],
    recovery: None,
    when: "The computer has restarted.",
    response: "The actuators stay neutral until the mission may go on.",
};

pub(super) const CUT_OFF: CauseInfo = CauseInfo {
    name: "cut_off",
    meaning: "an external program was cut off by the restart, and is not run again",
    figures: &[Figure(
        "awaited_programs",
        "programs that the mission waited for: {}",
    )],
    recovery: None,
    when: "The restart cut an external program off.",
    response: "`exit_status` becomes -1, and the mission may pause.",
};
