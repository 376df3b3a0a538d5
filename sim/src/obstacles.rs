//! The spheres in a scenario's world, and which of them a vehicle senses.

use missionc_geometry::{Point, TrueNorth, polygon};
use missionc_runtime::Plan;
use missionc_vehicles::{Capability, Launch, MOST_OBSTACLES, Sphere, Truth};

use crate::Scenario;
use crate::random::{ScenarioDraws, Stream};

const TRIES_EACH: usize = 100;
/// Metres above and below the waypoints that are filled, where the mission sets no limit.
const USUAL_HEIGHT: f64 = 10.0;

pub(crate) fn place(
    plan: &Plan,
    scenario: &Scenario,
    launch: &Launch,
    draws: &ScenarioDraws,
) -> Vec<Sphere> {
    let random = &mut draws.stream(Stream::Obstacles);
    let given = scenario
        .obstacles
        .iter()
        .map(|it| [it.east, it.north, it.up, it.radius]);
    let mut spheres: Vec<_> = given
        .map(|amounts| Sphere::new(amounts.map(|it| random.draw(it))))
        .collect();
    let Some(scatter) = scenario.random_obstacles else {
        return spheres;
    };
    let waypoints = plan
        .waypoints()
        .iter()
        .zip(0..)
        .map(|(point, index)| point.extend(plan.altitude(index)));
    let marks: Vec<_> = waypoints
        .chain([launch.position.extend(launch.altitude)])
        .collect();
    let corners = plan.area().boundary().unwrap_or(plan.waypoints());
    let [(west, east), (south, north)] =
        [Point::X, Point::Y].map(|axis| polygon::extent(corners, axis));
    let (profile, settings) = (plan.profile(), plan.settings());
    let (lowest, highest) = marks.iter().fold((0.0_f64, 0.0_f64), |(low, high), it| {
        (low.min(it.z), high.max(it.z))
    });
    let or = |limit: f64, usual: f64| if limit.is_finite() { limit } else { usual };
    let (floor, ceiling) = (
        or(settings.floor, lowest - USUAL_HEIGHT),
        or(settings.ceiling, highest + USUAL_HEIGHT),
    );
    let count = random.draw(scatter.count).round() as usize;
    let candidates = (0..count * TRIES_EACH).map(|_| {
        let (east, north) = (random.between(west, east), random.between(south, north));
        let up = if profile.can(Capability::Dives) {
            random.between(floor, ceiling)
        } else {
            0.0
        };
        Sphere::new([east, north, up, random.draw(scatter.radius)])
    });
    let is_well_placed = |sphere: &Sphere| {
        let room = settings.arrival_radius + profile.half_width;
        plan.area().contains(sphere.centre.truncate())
            && marks.iter().all(|&mark| sphere.gap(mark) > room)
    };
    spheres.extend(candidates.filter(is_well_placed).take(count));
    spheres
}

/// The nearest of those whose surface is within `sight`, placed from the vehicle.
pub(crate) fn in_sight(
    spheres: &[Sphere],
    truth: &Truth,
    sight: f64,
    north: &TrueNorth,
) -> Vec<Sphere> {
    let position = truth.position.extend(truth.altitude);
    let mut seen: Vec<_> = spheres
        .iter()
        .copied()
        .filter(|it| sight > 0.0 && it.gap(position) <= sight)
        .collect();
    seen.sort_by(|a, b| a.gap(position).total_cmp(&b.gap(position)));
    seen.truncate(MOST_OBSTACLES);
    for Sphere { centre, .. } in &mut seen {
        let offset = *centre - position;
        *centre = north.true_vector(offset.truncate()).extend(offset.z);
    }
    seen
}
