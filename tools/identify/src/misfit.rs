//! How far a model, run on the recorded thrust, strays from the recorded motion.

use missionc_geometry::Point;
use missionc_vehicles::{BodyAxes, Dynamics, Freedoms, TICK, TrueWind};

use crate::recording::{Recording, Sample};

/// Ticks in a window. Position and heading are compared only within one, so that errors do not pile up.
const WINDOW: usize = 200;

/// What else must be fitted, since it moves the boat too.
#[derive(Clone, Copy)]
pub(crate) struct Surroundings {
    pub current: Point,
    /// Used where the recording has none.
    pub wind: TrueWind,
    /// Radians by which the compass reads low.
    pub compass_error: f64,
}

/// The kinds of residual, each of which has its own noise.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    Position,
    Velocity,
    Heading,
}

#[derive(Clone, Copy)]
pub(crate) struct Residual {
    pub kind: Kind,
    pub window: usize,
    pub value: f64,
}

/// Where the model has got to.
#[derive(Clone, Copy, Default)]
struct Modelled {
    position: Point,
    velocity: Point,
    /// Its turn so far, less the recorded one.
    heading_ahead: f64,
}

/// They come in the same number and order whatever the model.
pub(crate) fn residuals(
    recording: &Recording,
    dynamics: &dyn Dynamics,
    surroundings: Surroundings,
) -> Vec<Residual> {
    let (mut all, mut window) = (Vec::new(), 0);
    for stretch in &recording.stretches {
        let modelled = follow(
            &stretch.samples,
            stretch.first_velocity,
            dynamics,
            surroundings,
        );
        for (samples, modelled) in stretch.samples.chunks(WINDOW).zip(modelled.chunks(WINDOW)) {
            let mut add = |kind, miss: &dyn Fn(&Sample, &Modelled) -> Option<f64>| {
                let values: Vec<_> = samples
                    .iter()
                    .zip(modelled)
                    .filter_map(|(sample, modelled)| miss(sample, modelled))
                    .collect();
                let mean = if kind == Kind::Velocity {
                    0.0
                } else {
                    values.iter().sum::<f64>() / values.len() as f64
                };
                all.extend(values.iter().map(|value| Residual {
                    kind,
                    window,
                    value: value - mean,
                }));
            };
            for axis in [Point::X, Point::Y] {
                add(Kind::Position, &|sample, modelled| {
                    Some((modelled.position - sample.position?).dot(axis))
                });
                add(Kind::Velocity, &|sample, modelled| {
                    Some((modelled.velocity - sample.velocity?).dot(axis))
                });
            }
            add(Kind::Heading, &|sample, modelled| {
                Some(modelled.heading_ahead - sample.heading.turn_to(sample.compass?))
            });
            window += 1;
        }
    }
    all
}

/// Surge and sway are run along the recorded heading, so that a fault in yaw does not spoil them.
fn follow(
    samples: &[Sample],
    first_velocity: Point,
    dynamics: &dyn Dynamics,
    surroundings: Surroundings,
) -> Vec<Modelled> {
    let axes = |sample: &Sample| BodyAxes::new(sample.heading.turned(surroundings.compass_error));
    let mut now = Modelled {
        velocity: first_velocity,
        ..Modelled::default()
    };
    let (mut all, mut yaw) = (vec![now], 0.0);
    for pair in samples.windows(2) {
        let (sample, from, to) = (&pair[0], axes(&pair[0]), axes(&pair[1]));
        let turn = sample.heading.turn_to(pair[1].heading);
        let water = from.to_body(now.velocity - surroundings.current);
        let wind = sample
            .wind
            .unwrap_or(surroundings.wind)
            .apparent(BodyAxes::new(sample.heading), now.velocity);
        let step = |yaw| {
            dynamics.next_speeds(
                Freedoms {
                    surge: water.x,
                    sway: water.y,
                    yaw,
                },
                sample.actuators,
                wind,
            )
        };
        let (velocity, next_yaw) = (
            to.to_world(step(turn / TICK).linear()) + surroundings.current,
            step(yaw).yaw,
        );
        now = Modelled {
            position: now.position + now.velocity.midpoint(velocity) * TICK,
            velocity,
            heading_ahead: now.heading_ahead + yaw.midpoint(next_yaw) * TICK - turn,
        };
        yaw = next_yaw;
        all.push(now);
    }
    all
}
