//! The closed loop of a closed-loop RRT: a path is safe only if the controlled vehicle, simulated, keeps clear.

use glam::DVec3;
use missionc_geometry::SafeArea;

use super::body::{Body, Flow, attitude};
use super::control::{Controller, State};
use super::costs::Speeds;
use super::follow::Follower;
use super::model::Model;
use crate::{Motion, Sphere};

/// It looks this far ahead, which is well past what it takes to stop.
const TICKS: u32 = 100;
const METRES: f64 = 6.0;
/// Metres that must be left between the hull and an obstacle.
const SPARE: f64 = 0.2;

pub(super) struct Rehearsal<'a> {
    pub model: &'a Model,
    pub motion: &'a Motion,
    pub state: State,
    pub controller: &'a Controller,
    pub speeds: &'a Speeds,
    pub flow: Flow,
    pub area: &'a SafeArea,
}

impl Rehearsal<'_> {
    /// The point of the path that it is making for when it first comes too near something.
    pub fn first_unsafe(
        &self,
        follower: &Follower,
        spheres: impl Iterator<Item = Sphere>,
    ) -> Option<DVec3> {
        let (start, model) = (self.state.position, self.model);
        let spare = model.radius + SPARE;
        // What it is too near already, it may only get no nearer to.
        let with_least = |sphere: Sphere| (sphere, spare.min(sphere.gap(start) - 0.03));
        let near: Vec<_> = spheres
            .filter(|it| it.gap(start) < METRES + spare)
            .map(with_least)
            .collect();
        let margin = self.area.margin(start.truncate());
        (!near.is_empty() || margin < METRES + spare).then_some(())?;
        let least_margin = model.radius.min(margin - 1.0);
        let (mut follower, mut controller) = (follower.clone(), self.controller.clone());
        let mut body = Body {
            velocity: self.state.velocity,
            attitude: attitude(self.state.heading, self.motion.roll, self.motion.pitch),
            spin: DVec3::Z * -self.state.turn_rate,
            ..Body::at_rest(start, self.state.heading)
        };
        for _ in 0..TICKS {
            let state = body.state();
            let wanted = follower.wanted(state, self.speeds, self.area);
            body.step(
                Some(controller.commands(wanted, state, self.flow, model)),
                self.flow,
                model,
            );
            let is_too_near = near
                .iter()
                .any(|(sphere, least)| sphere.gap(body.position) < *least);
            if is_too_near || self.area.margin(body.position.truncate()) < least_margin {
                return follower.ahead().first().or(follower.path.first()).copied();
            }
            (body.position.distance(start) < METRES).then_some(())?;
        }
        None
    }
}
