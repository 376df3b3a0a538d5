//! What a log says of a run as a whole.

use std::sync::Arc;

use missionc_channels::Channel;
use missionc_formats::log::{self, Begin, Column};
use missionc_runtime::{Plan, PlanError};
use missionc_vehicles::{ControlLevel, Lattice, default_vehicle};

use crate::stored;

/// A run, as one build logged it.
#[derive(Clone)]
pub struct LoggedRun {
    /// The boat counts its runs.
    pub number: u64,
    /// The build that wrote it. The first release did not say.
    pub build: Option<String>,
    /// The mission.
    pub image: Vec<u8>,
    /// That mission on the boat's own profile. If this build cannot load it, this is a mission that does nothing.
    pub plan: Arc<Plan>,
    /// Why this build cannot load it.
    pub plan_error: Option<PlanError>,
    /// What the autopilot took.
    pub level: ControlLevel,
    /// The name, unit and scale of each value of a tick.
    pub columns: Vec<Column>,
    /// For each column: the reading that it is, if this build knows that.
    pub(crate) channels: Vec<Option<Channel>>,
    pub(crate) lists: Vec<Column>,
    pub(crate) layout: u32,
}

impl LoggedRun {
    pub(crate) fn new(begin: &Begin) -> Result<Self, PlanError> {
        let (plan, plan_error) = match plan(begin) {
            Ok(plan) => (plan, None),
            Err(error) => (Plan::empty(default_vehicle())?, Some(error)),
        };
        let reading = |column: &Column| Channel::named(&column.name).filter(|it| it.is_reading());
        Ok(Self {
            number: begin.run,
            build: begin.build.clone(),
            image: begin.image.clone(),
            plan: Arc::new(plan),
            plan_error,
            level: stored::to_level(begin.level),
            columns: begin.columns.clone(),
            channels: begin.columns.iter().map(reading).collect(),
            lists: begin.lists.clone(),
            layout: log::layout(&begin.columns),
        })
    }

    /// The index of the column called `name`.
    pub fn column(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.name == name)
    }
}

fn plan(begin: &Begin) -> Result<Plan, PlanError> {
    let usual = Plan::load(&begin.image, None)?;
    let values: Vec<_> = begin
        .profile
        .iter()
        .map(|(key, value)| (key.as_str(), *value))
        .collect();
    let vehicle = match Lattice::new(&begin.lattice) {
        Ok(lattice) => usual.vehicle().docked_as(lattice).with(&values),
        Err(_) => usual.vehicle().with(&values),
    };
    Plan::new(usual.program().clone(), Some(&vehicle))
}
