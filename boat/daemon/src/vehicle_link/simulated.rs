//! The dry run's boat, for `protocol = "sim"`.
//!
//! It lies moored, and its scenario's clock stands still, while no mission
//! runs. So a run meets what the dry run meets, whenever it is started.

use std::sync::Arc;

use missionc_autopilot::Request;
use missionc_formats::checkpoint::Pose;
use missionc_runtime::Plan;
use missionc_sim::scenario::StartPlace;
use missionc_sim::{AutopilotModel, Boat, Scenario, TruthMonitor};
use missionc_vehicles::{ControlAuthority, ControlLevel, Readings, Settings};
use missionc_vm::Register;

use super::VehicleLink;

pub(crate) struct Simulated {
    scenario: Scenario,
    seed: u64,
    /// Absent until the scenario or a mission says where the boat is.
    afloat: Option<(Arc<Plan>, Boat)>,
    /// What the sensors say while it is moored.
    moored: Option<Readings>,
    /// What they have said in this tick, which the autopilot steers by.
    readings: Readings,
    autopilot: AutopilotModel,
    level: ControlLevel,
    truth_monitor: TruthMonitor,
}

impl Simulated {
    pub fn new(scenario: Scenario, seed: u64, level: ControlLevel, no_mission: &Arc<Plan>) -> Self {
        let mut simulated = Self {
            scenario,
            seed,
            afloat: None,
            moored: None,
            readings: Readings::default(),
            autopilot: AutopilotModel::new(no_mission.profile(), level),
            level,
            truth_monitor: TruthMonitor::default(),
        };
        if simulated.has_own_place() {
            simulated.handle_mission(no_mission, None);
        }
        simulated
    }

    fn has_own_place(&self) -> bool {
        matches!(self.scenario.start.place, Some(StartPlace::Position { .. }))
    }

    fn launch(&self, plan: &Plan, pose: Option<Pose>) -> Option<Boat> {
        let mut boat = Boat::launch(plan, &self.scenario, self.seed).ok()?;
        pose.inspect(|pose| boat.take_up(pose));
        Some(boat)
    }

    /// From a twin, since reading the boat itself would use up its scenario's first changes.
    fn readings_at_rest(&self) -> Option<Readings> {
        let (plan, boat) = self.afloat.as_ref()?;
        let readings = self.launch(plan, Some(boat.pose()))?.read(&mut |_, _| {});
        Some(Readings {
            authority: ControlAuthority::Ours,
            ..readings
        })
    }
}

impl VehicleLink for Simulated {
    fn read(&mut self, is_idle: bool, write: &mut dyn FnMut(Register, i32)) -> Readings {
        self.moored = if is_idle {
            self.moored.take().or_else(|| self.readings_at_rest())
        } else {
            None
        };
        self.readings = match (&self.moored, &mut self.afloat) {
            (None, Some((_, boat))) => boat.read(write),
            (moored, _) => moored.clone().unwrap_or_default(),
        };
        self.readings.clone()
    }

    fn send(&mut self, request: &Request) {
        if let (None, Some((_, boat))) = (&self.moored, &mut self.afloat) {
            boat.step(&self.autopilot.obey(request.demand.clone(), &self.readings));
        }
    }

    fn judge(&mut self, settings: &Settings) {
        if let (None, Some((plan, boat))) = (&self.moored, &self.afloat) {
            self.truth_monitor.observe(boat, plan, settings);
        }
    }

    fn truth_monitor(&self) -> Option<&TruthMonitor> {
        Some(&self.truth_monitor)
    }

    fn handle_start(&mut self) {
        if let Some((plan, _)) = &self.afloat {
            self.autopilot = AutopilotModel::new(plan.profile(), self.level);
        }
        self.truth_monitor = TruthMonitor::default();
    }

    fn objection(&self, plan: &Plan) -> Option<String> {
        let problem = Boat::launch(plan, &self.scenario, self.seed).err()?;
        Some(format!(
            "the simulated boat's scenario does not suit the mission: {problem}"
        ))
    }

    /// A boat with no place of its own is carried to each new mission's start.
    fn handle_mission(&mut self, plan: &Arc<Plan>, pose: Option<Pose>) {
        self.truth_monitor = TruthMonitor::default();
        let pose = pose.or(self.pose().filter(|_| self.has_own_place()));
        (self.afloat, self.moored) = (
            self.launch(plan, pose).map(|boat| (plan.clone(), boat)),
            None,
        );
    }

    fn pose(&self) -> Option<Pose> {
        self.afloat.as_ref().map(|(_, boat)| boat.pose())
    }
}
