//! The boat's status. People script against these keys.

use missionc_channels::Channel;
use missionc_runtime::Cause;
use missionc_vm::TICKS_A_SECOND;
use serde_json::{Map, Value, json};

use super::Onboard;

impl Onboard {
    pub fn status(&self) -> Value {
        let executive = self.recorder.executive();
        let reading = |channel| executive.reading(channel).map(|it| it.0);
        let degrees = |e7: i32| f64::from(e7) / 1e7;
        let (here, target) = (self.position.map(|it| it.to_e7()), executive.target());
        let has_edge = executive.plan().area().boundary().is_some()
            || executive.plan().area().keep_outs().next().is_some();
        let arrivals = self
            .arrivals
            .iter()
            .map(|&index| executive.plan().mission().waypoint_id(index));
        let registers = executive
            .registers_in_use()
            .map(|(register, value)| (register.to_string(), value.into()));
        let distance = self
            .position
            .zip(target)
            .map(|(here, there)| (here.distance_to(there) * 10.0).round() / 10.0);
        let simulated = self.link.truth_monitor().map(|truth_monitor| {
            json!({
                "breaches": truth_monitor.breaches(),
                "collisions": truth_monitor.collisions(),
                "min_margin_m": truth_monitor.least_margin().map(|metres| (metres * 100.0).round() / 100.0),
            })
        });
        json!({
            "state": executive.state().name(),
            "awaiting": executive.awaited().map(|awaited| awaited.to_string()),
            "vehicle": executive.plan().profile().name,
            "mission": self.mission.as_ref().map(|mission| mission.hash.to_string()),
            "run": self.recorder.voyage().run,
            "time_s": executive.registers().now() as f64 / f64::from(TICKS_A_SECOND),
            "line": executive.line(),
            "lat": here.map(|(lat, _)| degrees(lat)),
            "lon": here.map(|(_, lon)| degrees(lon)),
            "fix_age_s": executive.position().and(reading(Channel::FixAge)),
            "heading": reading(Channel::Heading),
            "speed": reading(Channel::Speed),
            "target_distance_m": distance,
            "margin_m": reading(Channel::Margin).filter(|_| has_edge),
            "battery_percent": reading(Channel::Battery),
            "battery_failsafe": reading(Channel::Battery).is_some(),
            "arrivals": arrivals.collect::<Vec<_>>(),
            "registers": registers.collect::<Map<_, _>>(),
            "alarms": executive.alarms().map(Cause::name).collect::<Vec<_>>(),
            "warnings": self.warnings(),
            "simulated": simulated,
        })
    }

    fn warnings(&self) -> Vec<String> {
        let executive = self.recorder.executive();
        let stale = executive
            .stale_sensors()
            .map(|status| format!("`{}` is stale", status.info().name));
        let has_no_battery = executive.reading(Channel::Battery).is_none();
        let battery = has_no_battery
            .then(|| "there is no battery reading, so the battery failsafe is off".to_owned());
        let known = self
            .start_up_warnings
            .iter()
            .cloned()
            .chain(self.present_troubles());
        known
            .chain(stale)
            .chain(battery)
            .chain(self.standing_warning())
            .collect()
    }
}
