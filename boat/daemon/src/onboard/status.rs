//! The boat's status.

use missionc_channels::Channel;
use missionc_logbook::BUILD;
use missionc_runtime::{Alarm, Omission, State};
use missionc_shore::{AlarmStatus, BoatState, OmissionStatus, SensorStatus, Status, TrueTrack};
use missionc_vm::TICKS_A_SECOND;

use super::Onboard;

impl Onboard {
    pub(super) fn status(&self) -> Status {
        let executive = self.recorder.executive();
        let (plan, reading) = (executive.plan(), |channel| {
            executive.reading(channel).map(|it| it.0)
        });
        let degrees = |e7: i32| f64::from(e7) / 1e7;
        let here = self.position.map(|it| it.to_e7());
        let has_edge = plan.area().boundary().is_some() || plan.area().keep_outs().next().is_some();
        let to_target = self
            .position
            .zip(executive.target())
            .map(|(here, there)| here.distance_to(there));
        let sensor = |channel: Channel| {
            let (value, age_s) = executive.reading(channel).filter(|_| channel.is_sensor())?;
            Some((
                channel.name().to_owned(),
                SensorStatus {
                    value,
                    unit: channel.info().unit.to_owned(),
                    age_s,
                },
            ))
        };
        let account = self.ledger.account();
        let has_run = self.ledger.has_begun() || executive.state() != State::Idle;
        Status {
            state: match executive.state() {
                State::Idle => BoatState::Idle,
                State::Waiting => BoatState::Waiting,
                State::Running => BoatState::Running,
                State::Paused => BoatState::Paused,
                State::Manual => BoatState::Manual,
                State::Finished => BoatState::Finished,
                State::Fault => BoatState::Fault,
            },
            awaiting: executive.awaited().map(|awaited| awaited.to_string()),
            vehicle: plan.profile().name.to_owned(),
            mission: self
                .mission
                .as_ref()
                .map(|mission| mission.hash.to_string()),
            run: self.recorder.header().run,
            time_s: executive.registers().now() as f64 / f64::from(TICKS_A_SECOND),
            line: executive.line(),
            lat: here.map(|(lat, _)| degrees(lat)),
            lon: here.map(|(_, lon)| degrees(lon)),
            fix_age_s: executive.position().and(reading(Channel::FixAge)),
            heading: reading(Channel::Heading),
            speed: reading(Channel::Speed),
            target_distance_m: to_target.map(|metres| (metres * 10.0).round() / 10.0),
            margin_m: reading(Channel::Margin).filter(|_| has_edge),
            battery_percent: reading(Channel::Battery),
            battery_failsafe: reading(Channel::Battery).is_some(),
            arrivals: self
                .arrivals
                .iter()
                .map(|&index| plan.mission().waypoint_id(index))
                .collect(),
            registers: executive
                .registers_in_use()
                .map(|(register, value)| (register.to_string(), value))
                .collect(),
            alarms: executive
                .alarms()
                .map(|alarm| alarm.cause.name().to_owned())
                .collect(),
            warnings: self.warnings(),
            simulated: self.link.truth_monitor().map(|truth| TrueTrack {
                breaches: truth.breaches(),
                collisions: truth.collisions(),
                min_margin_m: truth
                    .least_margin()
                    .map(|metres| (metres * 100.0).round() / 100.0),
            }),
            alarm_details: executive.alarms().map(alarm_status).collect(),
            sensors: Channel::all().filter_map(sensor).collect(),
            level: Some(self.recorder.header().level.name().to_owned()),
            build: Some(BUILD.to_owned()),
            complete: has_run.then_some(account.is_complete),
            omissions: account.omissions.into_iter().map(omission_status).collect(),
            coverage: account
                .coverage
                .map(|share| (share * 1000.0).round() / 1000.0),
        }
    }

    fn warnings(&self) -> Vec<String> {
        let executive = self.recorder.executive();
        let stale = executive
            .stale_sensors()
            .map(|channel| format!("`{}` is stale", channel.name()));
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

fn omission_status(omission: Omission) -> OmissionStatus {
    OmissionStatus {
        kind: omission.kind.name().to_owned(),
        t: omission.time,
        line: omission.line,
        detail: omission.detail,
    }
}

fn alarm_status(alarm: Alarm) -> AlarmStatus {
    AlarmStatus {
        cause: alarm.cause.name().to_owned(),
        meaning: alarm.cause.info().meaning.to_owned(),
        detail: alarm.detail(),
        evidence: alarm
            .numbers()
            .map(|(key, number)| (key.to_owned(), number))
            .collect(),
        sensor: alarm.sensor().map(|it| it.name().to_owned()),
    }
}
