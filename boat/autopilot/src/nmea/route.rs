//! APB, RMB and XTE, which steer a marine autopilot.

use missionc_geometry::{Bearing, Position};

use super::{Coordinates, Direction, write_sentence};

const NAUTICAL_MILE: f64 = 1852.0;
/// The waypoint never changes its name, since some pilots ask the crew to confirm a new one.
const WAYPOINT: &str = "MSN";

/// Every bearing is the heading to steer, and the cross-track error is 0.
/// Guidance has allowed for that already, and a pilot would add it again.
pub(super) fn write_route(
    out: &mut Vec<u8>,
    heading: Bearing,
    position: Position,
    target: Option<Position>,
) {
    let target = target.unwrap_or_else(|| position.project(NAUTICAL_MILE, heading));
    let range = (position.distance_to(target) / NAUTICAL_MILE).min(999.9);
    let (heading, target) = (Direction(heading), Coordinates(target));
    write_sentence(
        out,
        &format!("ECAPB,A,A,0.00,R,N,V,V,{heading},T,{WAYPOINT},{heading},T,{heading},T,A"),
    );
    write_sentence(
        out,
        &format!("ECRMB,A,0.00,R,,{WAYPOINT},{target},{range:.3},{heading},,V,A"),
    );
    write_sentence(out, "ECXTE,A,A,0.00,R,N,A");
}
