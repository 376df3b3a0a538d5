//! What guidance is told, and what it answers.

use missionc_geometry::{Bearing, Point, SafeArea, Segment, TrueNorth};

use serde::{Deserialize, Serialize};

use crate::{
    ApparentWind, BodyAxes, Capability, Lists, Profile, Readings, ReplayState, Settings, TrueWind,
};

/// What the vehicle is to do.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Order {
    /// Where to go, as seen from above.
    pub path: DesiredPath,
    /// The metres above the surface at which to do so. A vehicle that leaves the surface plans its own way there.
    pub altitude: f64,
}

/// Where to go. Everything is in the mission's frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum DesiredPath {
    /// Nothing: no thrust, and sails loose.
    #[default]
    Drift,
    /// Travel along a line to its end.
    Leg(Leg),
    /// Stay within a circle.
    Station {
        /// Its centre.
        centre: Point,
        /// Its radius in metres.
        radius: f64,
    },
    /// Make good a course and speed.
    Course {
        /// The course over ground.
        course: Bearing,
        /// The speed over ground in m/s.
        speed: f64,
    },
}

/// A line to travel.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Leg {
    /// Where it runs.
    pub line: Segment,
    /// What it is travelled for.
    pub purpose: Purpose,
}

/// What a leg is travelled for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Purpose {
    /// To arrive at its end.
    Arrival,
    /// To go on from its end.
    Passage,
    /// To cover it. Keeping to the line matters more than reaching its end.
    Survey,
}

impl Leg {
    pub(crate) fn is_survey(&self) -> bool {
        self.purpose == Purpose::Survey
    }
}

/// The vehicle's motion, as estimated from its sensors.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Motion {
    /// Where it is.
    pub position: Point,
    /// From there to the last fix that was believed.
    pub fix_offset: Point,
    /// Roughly how many metres that may be out by.
    pub uncertainty: f64,
    /// Its velocity over ground.
    pub velocity: Point,
    /// Whether that was measured in this tick.
    pub has_new_velocity: bool,
    /// Whether the position is no longer known.
    pub is_lost: bool,
    /// Metres above the surface.
    pub altitude: f64,
    /// Metres a second upward.
    pub climb: f64,
    /// Metres of water, if that has been measured.
    pub depth: Option<f64>,
    /// Where it points.
    pub heading: Bearing,
    /// The axes of that heading.
    pub axes: BodyAxes,
    /// Radians a second, positive clockwise.
    pub turn_rate: f64,
    /// Radians of heel.
    pub roll: f64,
    /// Radians, bow up.
    pub pitch: f64,
    /// The true wind, averaged over gusts. Calm if there is no sensor.
    pub wind: TrueWind,
    /// The wind on board now.
    pub apparent_wind: ApparentWind,
}

impl Motion {
    /// The least altitude that keeps clear of the bottom.
    pub(crate) fn lowest(&self) -> f64 {
        self.depth
            .map_or(f64::NEG_INFINITY, |depth| (0.7 - depth).min(0.0))
    }
}

/// What the autopilot takes from guidance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum ControlLevel {
    /// A value for each actuator.
    #[default]
    Actuators,
    /// A heading and a speed, which it holds by itself.
    HeadingAndSpeed,
    /// A heading alone. The vehicle cannot be slowed or stopped.
    Heading,
}

impl ControlLevel {
    /// Its name in `boat.toml` and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Actuators => "actuators",
            Self::HeadingAndSpeed | Self::Heading => "steering",
        }
    }

    /// Whether the vehicle can be slowed and stopped.
    pub fn can_stop(self) -> bool {
        self != Self::Heading
    }

    /// Whether a vehicle can be run at this level. A heading and a speed say nothing of height.
    pub fn suits(self, profile: &Profile) -> bool {
        self == Self::Actuators || !profile.can(Capability::Dives)
    }
}

/// Everything that guidance may know.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    /// The estimate from the sensors.
    pub motion: &'a Motion,
    /// What they have said in this tick.
    pub readings: &'a Readings,
    /// The vehicle's own facts.
    pub profile: &'a Profile,
    /// Where true north is.
    pub north: &'a TrueNorth,
    /// The mission's variables.
    pub settings: &'a Settings,
    /// The water to stay in.
    pub area: &'a SafeArea,
    /// Metres from the vehicle to that water's edge.
    pub margin: f64,

    /// Which part of the answer the autopilot acts on.
    pub level: ControlLevel,
}

/// A value for each actuator that the profile names. All zero is neutral.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Actuators(pub [f64; 8]);

impl Actuators {
    /// All at zero.
    pub const NEUTRAL: Self = Self([0.0; 8]);

    /// These values, and zero for the rest.
    pub fn new(values: impl IntoIterator<Item = f64>) -> Self {
        let mut all = Self::NEUTRAL;
        all.0
            .iter_mut()
            .zip(values)
            .for_each(|(channel, value)| *channel = value);
        all
    }
}

/// All that a vehicle is told at the actuators' level.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Commands {
    /// The actuators' values.
    pub actuators: Actuators,
    /// The commands in the channels that this kind of vehicle declares for itself.
    pub lists: Lists,
}

impl From<Actuators> for Commands {
    fn from(actuators: Actuators) -> Self {
        Self {
            actuators,
            lists: Lists::NONE,
        }
    }
}

/// A turn that brings the wind onto the other side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum SailTurn {
    /// Bow through the wind.
    Tack,
    /// Stern through the wind.
    Gybe,
}

/// What an autopilot that closes the heading loop is to hold.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Setpoint {
    /// Where to point.
    pub heading: Bearing,
    /// Metres a second over ground, along the bow.
    pub speed: f64,
}

/// Guidance's answer for one tick.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Steering {
    /// What to send at the actuators' level.
    pub commands: Commands,
    /// What to send at the other levels. `None` is a stop.
    pub setpoint: Option<Setpoint>,
    /// A turn that has just been made.
    pub turn: Option<SailTurn>,
}

/// Turns orders into what the autopilot takes.
pub trait Guidance: ReplayState + Send {
    /// Called once a tick, whatever the order.
    fn steer(&mut self, order: &Order, context: Context<'_>) -> Steering;

    /// The Wh that travelling `line` would take in `current` and the present wind.
    fn energy_for(&self, line: Segment, current: Point, context: Context<'_>) -> f64;

    /// The current that it has measured.
    fn current(&self) -> MeasuredCurrent;

    /// The radians clockwise by which it last wanted the bow turned, if it steers by its heading.
    fn wanted_turn(&self) -> f64 {
        0.0
    }
}

/// The water's velocity. It is zero for a vehicle that cannot measure it.
#[derive(Clone, Copy, Debug, Default)]
pub struct MeasuredCurrent {
    /// Over the last few seconds.
    pub now: Point,
    /// Over about half a minute.
    pub lasting: Point,
}

/// Whether a target at this offset lies so deep in the turning circle that the boat must first run on.
pub(crate) fn would_orbit(offset: Point, context: Context<'_>) -> bool {
    let (forward, radius) = (
        context.motion.axes.forward(),
        context.profile.turning_radius,
    );
    let centre = forward.perp() * radius * forward.perp_dot(offset).signum();
    let has_room = context.margin > 3.0 * radius;
    has_room
        && offset.distance(centre) < radius - (context.settings.arrival_radius / 2.0).min(radius)
}

/// The point to steer for so as to join `line` smoothly, and never pass its end.
pub(crate) fn point_ahead(line: Segment, position: Point, lookahead: f64) -> Point {
    let (span, length) = (line.to - line.from, line.length());
    let direction = if length > 0.0 {
        span / length
    } else {
        Point::Y
    };
    let along = (position - line.from).dot(direction) + lookahead;
    line.from + direction * along.max(0.0).min(length)
}
