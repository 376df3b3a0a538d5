//! Judges a run on the vehicle's true position.

use missionc_chart::Lookout;
use missionc_runtime::Plan;
use missionc_vehicles::Settings;

use crate::Boat;

/// Metres from the surface that count as on it.
const AFLOAT: f64 = 0.3;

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
    last_position: Option<[f64; 3]>,
    /// The altitudes allowed. A limit that is drawn in counts from when the vehicle is inside it.
    limits: (f64, f64),
    pub distance: f64,
    lookout: Lookout,
    pub least_margin: f64,
    pub breaches: Episodes,
    pub collisions: Episodes,
}

impl Umpire {
    pub fn new() -> Self {
        Self {
            last_position: None,
            limits: (f64::NEG_INFINITY, f64::INFINITY),
            distance: 0.0,
            lookout: Lookout::default(),
            least_margin: f64::INFINITY,
            breaches: Episodes::default(),
            collisions: Episodes::default(),
        }
    }

    pub fn observe(&mut self, boat: &Boat, plan: &Plan, settings: &Settings) {
        let truth = boat.truth();
        let position = truth.position.extend(truth.altitude);
        let last = self.last_position.replace(position.into());
        self.distance += last.map_or(0.0, |last| position.distance(last.into()));
        // Only a breach, or a new least margin, needs measuring.
        let mut margin = self.lookout.assured_margin(truth.position);
        if margin < self.least_margin.max(0.0) {
            margin = self
                .lookout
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
