//! Judges a run on the vehicle's true position.

use missionc_chart::{Point, SafeArea, polygon};
use missionc_runtime::Plan;
use missionc_vehicles::Truth;

use crate::Scenario;
use crate::random::{Random, Stream};

#[derive(Clone, Copy)]
struct Sphere {
    centre: Point,
    up: f64,
    radius: f64,
}

impl Sphere {
    fn holds(&self, point: Point, altitude: f64) -> bool {
        self.centre.distance_squared(point) + (self.up - altitude).powi(2) < self.radius.powi(2)
    }
}

/// Counts how often something begins.
#[derive(Default)]
pub(crate) struct Episodes {
    pub count: u32,
    is_on: bool,
}

impl Episodes {
    fn observe(&mut self, is_on: bool) {
        self.count += u32::from(is_on && !self.is_on);
        self.is_on = is_on;
    }
}

pub(crate) struct Umpire {
    obstacles: Vec<Sphere>,
    last_position: Point,
    pub distance: f64,
    pub least_margin: f64,
    pub breaches: Episodes,
    pub collisions: Episodes,
}

impl Umpire {
    pub fn new(plan: &Plan, scenario: &Scenario, start: Point, seed: u64) -> Self {
        Self {
            obstacles: obstacles(
                plan,
                scenario,
                start,
                &mut Random::new(seed, Stream::Obstacles),
            ),
            last_position: start,
            distance: 0.0,
            least_margin: f64::INFINITY,
            breaches: Episodes::default(),
            collisions: Episodes::default(),
        }
    }

    pub fn observe(&mut self, truth: &Truth, area: &SafeArea) {
        self.distance += truth.position.distance(self.last_position);
        self.last_position = truth.position;
        let margin = area.margin(truth.position);
        self.least_margin = self.least_margin.min(margin);
        self.breaches.observe(margin < 0.0);
        let mut obstacles = self.obstacles.iter();
        self.collisions
            .observe(obstacles.any(|sphere| sphere.holds(truth.position, truth.altitude)));
    }
}

fn obstacles(plan: &Plan, scenario: &Scenario, start: Point, random: &mut Random) -> Vec<Sphere> {
    const TRIES_EACH: usize = 100;
    let mut spheres = Vec::new();
    for obstacle in &scenario.obstacles {
        spheres.push(Sphere {
            centre: Point::new(random.draw(obstacle.east), random.draw(obstacle.north)),
            up: random.draw(obstacle.up),
            radius: random.draw(obstacle.radius),
        });
    }
    let Some(scatter) = scenario.random_obstacles else {
        return spheres;
    };
    let corners = plan.area().boundary().unwrap_or(plan.waypoints());
    let [(west, east), (south, north)] =
        [Point::X, Point::Y].map(|axis| polygon::extent(corners, axis));
    let count = random.draw(scatter.count).round() as usize;
    let candidates = (0..count * TRIES_EACH).map(|_| Sphere {
        centre: Point::new(random.between(west, east), random.between(south, north)),
        up: 0.0,
        radius: random.draw(scatter.radius),
    });
    let is_well_placed = |sphere: &Sphere| {
        let room = sphere.radius + plan.settings().arrival_radius;
        let mut marks = plan.waypoints().iter().chain([&start]);
        plan.area().contains(sphere.centre) && marks.all(|mark| mark.distance(sphere.centre) > room)
    };
    spheres.extend(candidates.filter(is_well_placed).take(count));
    spheres
}
