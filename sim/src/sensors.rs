//! Turns a plant's true state into readings.

use missionc_channels::{Channel, ChannelValues};
use missionc_geometry::{Bearing, Frame, Point, ProjectionCache, TrueNorth};
use missionc_runtime::Plan;
use missionc_vehicles::{Capability, Fix, Readings, TrueWind, Truth};

use crate::random::{Random, ScenarioDraws, Stream};
use crate::scenario::World;

/// A receiver's velocity comes from Doppler shift, and is good to about this many m/s for each metre of position error.
const VELOCITY_NOISE: f64 = 0.03;
const LOG_SKEW: f64 = 0.003;

pub(crate) struct Sensors {
    random: Random,
    projection_cache: ProjectionCache,
    sigma: f64,
    correlation: f64,
    /// The position error now, in standard deviations.
    error: Point,
    jump_size: f64,
    jump_direction: Point,
    /// What the sensors of the surroundings read, and the part of that which the scenario has set.
    surroundings: ChannelValues,
    pub scripted: ChannelValues,
    /// For a vehicle that dives: the radians by which its Doppler log is turned, for each metre of GPS noise.
    log_skew: Option<f64>,
}

/// What ails the receiver this tick.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Reception {
    Good,
    Jumped,
    Lost,
}

impl Sensors {
    pub fn new(plan: &Plan, draws: &ScenarioDraws) -> Self {
        let mut random = draws.stream(Stream::Sensors);
        let deepest = plan
            .mission()
            .altitudes
            .iter()
            .map(|&(index, _)| -plan.altitude(index));
        let mut surroundings: ChannelValues = Channel::of_surroundings()
            .map(|(channel, key)| (channel, key.usual))
            .collect();
        // The bottom lies well below the deepest waypoint.
        let depth = surroundings.get(Channel::Depth).unwrap_or_default();
        surroundings.set(
            Channel::Depth,
            deepest.map(|it| it + 10.0).fold(depth, f64::max),
        );
        Self {
            error: random.normal_pair(),
            jump_direction: Bearing::from_degrees(random.between(0.0, 360.0)).unit(),
            log_skew: (plan.profile().can(Capability::Dives)).then(|| random.normal() * LOG_SKEW),
            random,
            projection_cache: ProjectionCache::default(),
            sigma: 0.0,
            correlation: 0.9,
            jump_size: 50.0,
            surroundings,
            scripted: ChannelValues::default(),
        }
    }

    pub fn change(&mut self, world: &World) {
        self.random.update(&mut self.sigma, world.gps_sigma);
        self.random
            .update(&mut self.correlation, world.gps_correlation);
        self.random.update(&mut self.jump_size, world.gps_jump);
        for &(channel, amount) in &world.surroundings {
            let value = self.random.draw(amount);
            self.surroundings.set(channel, value);
            self.scripted.set(channel, value);
        }
    }

    pub fn depth(&self) -> f64 {
        self.surroundings
            .get(Channel::Depth)
            .unwrap_or(f64::INFINITY)
    }

    #[inline(always)]
    pub fn read(
        &mut self,
        truth: &Truth,
        wind: TrueWind,
        reception: Reception,
        frame: &Frame,
        north: &TrueNorth,
    ) -> Readings {
        let (mut point, mut velocity) = (truth.position, north.true_vector(truth.velocity));
        if self.sigma > 0.0 {
            self.error = self
                .random
                .wander(self.error, Point::splat(self.correlation));
            point += self.error * self.sigma;
            velocity += self.random.normal_pair() * self.sigma * VELOCITY_NOISE;
        }
        if reception == Reception::Jumped {
            point += self.jump_direction * self.jump_size;
        }
        let position = self.projection_cache.position(frame, point);
        let mut readings = Readings {
            fix: (reception != Reception::Lost).then_some(Fix { position, velocity }),
            heading: Some(north.true_bearing(truth.heading)),
            wind: Some(wind.apparent(truth.axes, truth.velocity)),
            sensors: self.surroundings,
            ..Readings::default()
        };
        let sensors = &mut readings.sensors;
        sensors.set(Channel::Altitude, truth.altitude);
        sensors.set(Channel::Roll, truth.roll);
        sensors.set(Channel::Pitch, truth.pitch);
        sensors.set(Channel::Battery, truth.battery.percent());
        sensors.set(Channel::Voltage, truth.battery.voltage());
        sensors.set(Channel::Rudder, truth.rudder);
        sensors.set(Channel::Boom, truth.boom);
        if let Some(skew) = self.log_skew {
            let track =
                (truth.altitude < 0.05).then(|| velocity + velocity.perp() * skew * self.sigma);
            sensors.set(Channel::Climb, truth.climb);
            sensors.set(Channel::BottomTrackEast, track.map(|it| it.x));
            sensors.set(Channel::BottomTrackNorth, track.map(|it| it.y));
        }
        readings
    }

    pub fn describe(&self) -> String {
        match self.sigma {
            0.0 => "exact sensors".to_owned(),
            sigma @ ..0.1 => format!("GPS noise {:.0} cm", sigma * 100.0),
            sigma => format!("GPS noise {sigma:.1} m"),
        }
    }
}
