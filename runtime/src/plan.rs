//! A program made ready for one vehicle: its geometry laid out and its commands split.

use missionc_geometry::{Frame, Point, Position, Router, SafeArea, polygon};
use missionc_input::typography::printable;
use missionc_vehicles::{
    Capability, Choice, Profile, Settings, Variable, Vehicle, vehicle_numbered,
};
use missionc_vm::{
    Assigned, Boundary, Instruction, LoadError, Mission, Program, Routine, Setting, Trigger, Value,
    Waypoint,
};

/// Why an image cannot run on a vehicle.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum PlanError {
    #[error(transparent)]
    Image(#[from] LoadError),
    #[error("the image is for vehicle number {0}, which this build does not have")]
    UnknownVehicle(u8),
    #[error("the image sets variable number {0}, which this build does not have")]
    UnknownVariable(u8),
    #[error("the mission sets `{variable}`, which the {vehicle} does not have")]
    LacksVariable {
        variable: &'static str,
        vehicle: &'static str,
    },
    #[error("the mission has waypoints off the surface, which the {0} cannot leave")]
    CannotDive(&'static str),
    #[error("the command `{}` cannot be split into words", printable(.0))]
    Command(String),
    #[error("the mission reaches more than {} km from its first point", Frame::RANGE / 1000.0)]
    TooWide,
    #[error("the safe area or a keep-out crosses itself or encloses nothing")]
    Polygon,
}

/// Everything about a mission that does not change while it runs.
#[derive(Clone)]
pub struct Plan {
    program: Program,
    vehicle: &'static dyn Vehicle,
    frame: Option<Frame>,
    waypoints: Vec<Point>,
    router: Router,
    commands: Vec<Vec<String>>,
    settings: Settings,
}

impl Plan {
    /// Lays `program` out for `vehicle`, or else for the vehicle that it was compiled for.
    ///
    /// # Errors
    /// When the vehicle cannot run it, or its geometry is unusable.
    pub fn new(program: Program, vehicle: Option<&'static dyn Vehicle>) -> Result<Self, PlanError> {
        let mission = program.mission();
        let vehicle = vehicle.or(vehicle_numbered(mission.vehicle));
        let vehicle = vehicle.ok_or(PlanError::UnknownVehicle(mission.vehicle))?;
        let profile = vehicle.profile();
        check_abilities(mission, profile)?;
        let corners: &[Waypoint] = match &mission.boundary {
            Boundary::Polygon(corners) => corners,
            _ => &[],
        };
        let first = mission.waypoints.first().or(corners.first());
        let frame = first.map(|first| Frame::new(position(first)));
        let lay_out = |points: &[Waypoint]| -> Vec<Point> {
            (points
                .iter()
                .filter_map(|point| Some(frame.as_ref()?.point(position(point)))))
            .collect()
        };
        let waypoints = lay_out(&mission.waypoints);
        let area = safe_area(mission, &waypoints, lay_out(corners))?;
        let split = |command: &String| {
            let words = shlex::split(command).filter(|words| !words.is_empty());
            words.ok_or_else(|| PlanError::Command(command.clone()))
        };
        Ok(Self {
            commands: mission
                .commands
                .iter()
                .map(split)
                .collect::<Result<_, _>>()?,
            settings: starting_settings(mission, profile),
            router: Router::new(area, profile.clearance),
            program,
            vehicle,
            frame,
            waypoints,
        })
    }

    /// The plan of a vehicle that has been given no mission.
    ///
    /// # Errors
    /// When the verifier refuses a mission that does nothing.
    pub fn empty(vehicle: &'static dyn Vehicle) -> Result<Self, PlanError> {
        let initial = Routine {
            trigger: Trigger::Initial,
            code: Vec::new(),
        };
        let mission = Mission {
            routines: vec![initial],
            ..Mission::default()
        };
        Self::load(&mission.to_image(), Some(vehicle))
    }

    /// Verifies an image, and lays it out as [`new`](Self::new) does.
    ///
    /// # Errors
    /// When either step fails.
    pub fn load(image: &[u8], vehicle: Option<&'static dyn Vehicle>) -> Result<Self, PlanError> {
        Self::new(Program::load(image)?, vehicle)
    }

    /// Overrides a variable's starting value.
    pub fn set(&mut self, variable: Variable, choice: Choice) {
        self.settings.set(variable, choice);
    }

    /// The verified program.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The program's data.
    pub fn mission(&self) -> &Mission {
        self.program.mission()
    }

    /// The vehicle that runs it.
    pub fn vehicle(&self) -> &'static dyn Vehicle {
        self.vehicle
    }

    /// That vehicle's profile.
    pub fn profile(&self) -> &'static Profile {
        self.vehicle.profile()
    }

    /// The frame about the first waypoint. A mission with no points at all has none.
    pub fn frame(&self) -> Option<&Frame> {
        self.frame.as_ref()
    }

    /// The waypoints in the frame.
    pub fn waypoints(&self) -> &[Point] {
        &self.waypoints
    }

    /// The waypoint at `index`, in the frame.
    pub fn waypoint(&self, index: u16) -> Point {
        (self.waypoints.get(usize::from(index)).copied()).unwrap_or_default()
    }

    /// The altitude of the waypoint at `index`.
    pub fn altitude(&self, index: u16) -> f64 {
        let given = self
            .mission()
            .altitudes
            .iter()
            .find(|&&(waypoint, _)| waypoint == index);
        given.map_or(0.0, |&(_, millimetres)| f64::from(millimetres) / 1000.0)
    }

    /// The safe area in the frame.
    pub fn area(&self) -> &SafeArea {
        self.router.area()
    }

    /// The words of the command at `index`.
    pub fn command(&self, index: u16) -> &[String] {
        (self.commands.get(usize::from(index))).map_or(&[], Vec::as_slice)
    }

    /// The words of every command.
    pub fn commands(&self) -> &[Vec<String>] {
        &self.commands
    }

    /// The variables' starting values.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub(crate) fn router(&self) -> &Router {
        &self.router
    }
}

fn position(point: &Waypoint) -> Position {
    Position::from_e7(point.at.lat, point.at.lon)
}

fn check_abilities(mission: &Mission, profile: &Profile) -> Result<(), PlanError> {
    if !mission.altitudes.is_empty() && !profile.can(Capability::Dives) {
        return Err(PlanError::CannotDive(profile.name));
    }
    let set_later = mission
        .instructions()
        .filter_map(|instruction| match instruction {
            Instruction::SetVariable(number, _) => Some(*number),
            _ => None,
        });
    for number in mission
        .settings
        .iter()
        .map(|(number, _)| *number)
        .chain(set_later)
    {
        let variable = Variable::numbered(number).ok_or(PlanError::UnknownVariable(number))?;
        if !variable.suits(profile) {
            let (variable, vehicle) = (variable.info().name, profile.name);
            return Err(PlanError::LacksVariable { variable, vehicle });
        }
    }
    Ok(())
}

fn safe_area(
    mission: &Mission,
    waypoints: &[Point],
    corners: Vec<Point>,
) -> Result<SafeArea, PlanError> {
    if waypoints
        .iter()
        .chain(&corners)
        .any(|point| point.length() > Frame::RANGE)
    {
        return Err(PlanError::TooWide);
    }
    let boundary = match mission.boundary {
        Boundary::None => None,
        Boundary::Around(millimetres) => Some(polygon::bounding_box(
            waypoints,
            f64::from(millimetres) / 1000.0,
        )),
        Boundary::Polygon(_) => Some(corners),
    };
    let corner = |&index: &u16| waypoints.get(usize::from(index)).copied();
    let keep_outs: Vec<Vec<_>> = (mission.keep_outs.iter())
        .map(|indices| indices.iter().filter_map(corner).collect())
        .collect();
    if boundary
        .iter()
        .chain(&keep_outs)
        .any(|ring| polygon::defect(ring).is_some())
    {
        return Err(PlanError::Polygon);
    }
    Ok(SafeArea::new(boundary, keep_outs))
}

fn starting_settings(mission: &Mission, profile: &Profile) -> Settings {
    let mut settings = Settings::new(profile);
    for (number, setting) in &mission.settings {
        let value = match setting {
            Setting::Number(expr) => Assigned::Number(expr.as_constant().unwrap_or_default()),
            Setting::Word(word) => Assigned::Word(*word),
            Setting::Waypoint(index) => Assigned::Waypoint(*index),
        };
        assign(&mut settings, *number, value);
    }
    settings
}

/// Carries out a `setvar`.
pub(crate) fn assign(settings: &mut Settings, number: u8, value: Assigned) {
    let choice = match value {
        Assigned::Number(value) => Choice::Amount(amount(value)),
        Assigned::Word(word) => Choice::Word(word),
        Assigned::Waypoint(index) => Choice::Waypoint(index),
    };
    if let Some(variable) = Variable::numbered(number) {
        settings.set(variable, choice);
    }
}

/// A value from the VM as a float.
pub(crate) fn amount(value: Value) -> f64 {
    value.millionths() as f64 / Value::SCALE as f64
}
