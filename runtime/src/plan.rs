//! A program made ready for one vehicle: its geometry laid out and its commands split.

use std::sync::Arc;

use missionc_geometry::{Fence, Frame, Point, Position, Router, SafeArea, Site, SiteFlaw};
use missionc_input::typography::printable;
use missionc_vehicles::{
    Capability, Choice, Profile, Settings, Variable, Vehicle, vehicle_numbered,
};
use missionc_vm::{
    Assigned, Boundary, Instruction, LoadError, Mission, Place, Program, Routine, Setting, Trigger,
    Value, Waypoint,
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
    vehicle: Vehicle,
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
    pub fn new(program: Program, vehicle: Option<&Vehicle>) -> Result<Self, PlanError> {
        let mission = program.mission();
        let vehicle = vehicle.or(vehicle_numbered(mission.vehicle)).cloned();
        let vehicle = vehicle.ok_or(PlanError::UnknownVehicle(mission.vehicle))?;
        let profile = vehicle.profile();
        check_abilities(mission, profile)?;
        let Site {
            frame,
            waypoints,
            area,
            ..
        } = site(mission)?;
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
            waypoints: waypoints.into_iter().flatten().collect(),
        })
    }

    /// The plan of a vehicle that has been given no mission.
    ///
    /// # Errors
    /// When the verifier refuses a mission that does nothing.
    pub fn empty(vehicle: &Vehicle) -> Result<Self, PlanError> {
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
    pub fn load(image: &[u8], vehicle: Option<&Vehicle>) -> Result<Self, PlanError> {
        Self::new(Program::load(image)?, vehicle)
    }

    /// Overrides a variable's starting value.
    pub fn set(&mut self, variable: Variable, choice: Choice) {
        self.settings.set(variable, choice);
    }

    /// The image that makes a boat run it on this vehicle.
    pub fn image(&self, is_stripped: bool) -> Vec<u8> {
        let mut mission = self.mission().clone();
        mission.vehicle = self.profile().number;
        mission.symbols.take_if(|_| is_stripped);
        mission.to_image()
    }

    /// The verified program.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The program's data.
    pub fn mission(&self) -> &Mission {
        self.program.mission()
    }

    /// Every instruction, with its place.
    pub(crate) fn places(&self) -> impl Iterator<Item = (Place, &Instruction)> {
        let routines = self.mission().routines.iter().zip(0..=u16::MAX);
        routines.flat_map(|(it, routine)| {
            let places = (0..).map(move |offset| Place { routine, offset });
            places.zip(&it.code)
        })
    }

    /// The vehicle that runs it.
    pub fn vehicle(&self) -> &Vehicle {
        &self.vehicle
    }

    /// That vehicle's profile.
    pub fn profile(&self) -> &Arc<Profile> {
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

fn site(mission: &Mission) -> Result<Site, PlanError> {
    let positions = |points: &[Waypoint]| -> Vec<_> {
        points
            .iter()
            .map(|it| Some(Position::from_e7(it.at.lat, it.at.lon)))
            .collect()
    };
    let (fence, corners) = match &mission.boundary {
        Boundary::None => (Fence::None, Vec::new()),
        Boundary::Around(millimetres) => (
            Fence::AroundWaypoints(f64::from(*millimetres) / 1000.0),
            Vec::new(),
        ),
        Boundary::Polygon(corners) => (Fence::Corners, positions(corners)),
    };
    let keep_outs = mission.keep_outs.iter().map(|it| Some(it.as_slice()));
    let site = Site::new(&positions(&mission.waypoints), &corners, fence, keep_outs);
    match site.flaws.first() {
        None => Ok(site),
        Some(SiteFlaw::TooFar(_)) => Err(PlanError::TooWide),
        Some(_) => Err(PlanError::Polygon),
    }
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
