//! Where and how a dry run starts.

use missionc_geometry::{Bearing, Frame, Point, Position, TrueNorth};
use missionc_input::toml::{Problem, Value};
use missionc_runtime::Plan;
use missionc_vehicles::{Capability, Launch};

use crate::random::{ScenarioDraws, Stream};
use crate::scenario::{Start, StartPlace};

/// The frame of the run, and the vehicle's start in it.
pub(crate) fn launch(
    plan: &Plan,
    start: &Start,
    draws: &ScenarioDraws,
) -> Result<(Frame, Launch), Problem> {
    let mut random = draws.stream(Stream::Start);
    let frame_about = |origin| plan.frame().cloned().unwrap_or_else(|| Frame::new(origin));
    let mut frame = frame_about(start.fallback);
    let (position, altitude) = match &start.place {
        None => default_start(plan),
        Some(StartPlace::Waypoint(id)) => waypoint(plan, id)?,
        Some(StartPlace::Position { lat, lon, source }) => {
            let (lat, lon) = (random.draw(*lat), random.draw(*lon));
            let position = Position { lat, lon };
            frame = frame_about(position);
            if frame.point(position).length() > Frame::RANGE {
                let kilometres = position.distance_to(frame.origin()) / 1000.0;
                let problem =
                    source.problem(format!("the start is {kilometres:.0} km from the mission"));
                return Err(
                    problem.with_help("check the signs, and that `lat` and `lon` are not swapped")
                );
            }
            (frame.point(position), 0.0)
        }
    };
    let mut north = TrueNorth::default();
    north.move_to(&frame, position);
    let heading = start.heading.map_or(90.0, |heading| random.draw(heading));
    let launch = Launch {
        position,
        altitude: match start.altitude {
            Some(given) if plan.profile().can(Capability::Dives) => random.draw(given),
            _ => altitude,
        },
        heading: north.bearing_in_frame(Bearing::from_degrees(heading)),
        battery: start.battery.map_or(100.0, |battery| random.draw(battery)),
        halvings: start.halvings,
    };
    Ok((frame, launch))
}

/// The first waypoint, passing over any that only mark a keep-out or a landmark ashore.
fn default_start(plan: &Plan) -> (Point, f64) {
    let area = plan.area();
    let afloat = plan
        .waypoints()
        .iter()
        .zip(0..)
        .find(|&(&point, _)| area.margin(point) > 0.01)
        .map(|(&point, index)| (point, plan.altitude(index)));
    afloat.unwrap_or_else(|| {
        let corners = area.boundary().unwrap_or(&[Point::ZERO]);
        let middle = corners.iter().sum::<Point>() / corners.len() as f64;
        (
            area.nearest_safe(middle, 2.0 * plan.profile().clearance),
            0.0,
        )
    })
}

fn waypoint(plan: &Plan, id: &Value) -> Result<(Point, f64), Problem> {
    let mission = plan.mission();
    let index = mission.waypoint_with_id(&id.word()?).ok_or_else(|| {
        let indices = (0..).take(mission.waypoints.len());
        let ids: Vec<_> = indices.map(|index| mission.waypoint_id(index)).collect();
        id.unknown("waypoint", ids.iter().map(String::as_str))
    })?;
    Ok((plan.waypoint(index), plan.altitude(index)))
}
