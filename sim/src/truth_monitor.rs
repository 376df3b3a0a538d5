//! Judges a run on the vehicle's true position.

use missionc_geometry::NearestEdgeCache;
use missionc_runtime::Plan;
use missionc_vehicles::Settings;

use crate::Boat;

/// Metres from the surface that count as on it.
const AFLOAT: f64 = 0.3;

/// Counts how often something begins.
#[derive(Default)]
struct Episodes {
    count: u32,
    is_on: bool,
}

impl Episodes {
    fn observe(&mut self, is_on: bool) {
        self.count += u32::from(is_on && !self.is_on);
        self.is_on = is_on;
    }
}

/// What the true track of a simulated boat has shown so far.
pub struct TruthMonitor {
    last_position: Option<[f64; 3]>,
    /// The altitudes allowed. A limit that is drawn in counts from when the vehicle is inside it.
    limits: (f64, f64),
    pub(crate) distance: f64,
    edge_cache: NearestEdgeCache,
    least_margin: f64,
    breaches: Episodes,
    collisions: Episodes,
    /// Of its own parts with each other.
    own_collisions: u32,
}

impl Default for TruthMonitor {
    fn default() -> Self {
        Self {
            last_position: None,
            limits: (f64::NEG_INFINITY, f64::INFINITY),
            distance: 0.0,
            edge_cache: NearestEdgeCache::default(),
            least_margin: f64::INFINITY,
            breaches: Episodes::default(),
            collisions: Episodes::default(),
            own_collisions: 0,
        }
    }
}

impl TruthMonitor {
    /// Times that it has left safe water.
    pub fn breaches(&self) -> u32 {
        self.breaches.count
    }

    /// Times that it has struck an obstacle, the bottom or itself.
    pub fn collisions(&self) -> u32 {
        self.collisions.count + self.own_collisions
    }

    /// The least distance to an edge, if there is one.
    pub fn least_margin(&self) -> Option<f64> {
        Some(self.least_margin).filter(|margin| margin.is_finite())
    }

    /// Called once a tick.
    pub fn observe(&mut self, boat: &Boat, plan: &Plan, settings: &Settings) {
        let truth = boat.truth();
        self.own_collisions = truth.collisions;
        let position = truth.position.extend(truth.altitude);
        let last = self.last_position.replace(position.into());
        self.distance += last.map_or(0.0, |last| position.distance(last.into()));
        // Only a breach, or a new least margin, needs measuring.
        let mut margin = self.edge_cache.assured_margin(truth.position);
        if margin < self.least_margin.max(0.0) {
            margin = self
                .edge_cache
                .nearest_edge(plan.area(), truth.position)
                .margin;
            self.least_margin = self.least_margin.min(margin);
        }
        // The surface, and the way to it, are always allowed.
        let (floor, ceiling) = (settings.floor.min(-AFLOAT), settings.ceiling.max(AFLOAT));
        if (floor..=ceiling).contains(&truth.altitude) {
            self.limits = (floor, ceiling);
        }
        self.breaches
            .observe(margin < 0.0 || !(self.limits.0..=self.limits.1).contains(&truth.altitude));
        let touches =
            |sphere: &missionc_vehicles::Sphere| sphere.gap(position) < plan.profile().half_width;
        self.collisions
            .observe(boat.obstacles().iter().any(touches) || truth.altitude < -boat.depth());
    }
}
