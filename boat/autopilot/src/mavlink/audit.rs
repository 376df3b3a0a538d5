//! Judges from its parameters whether an autopilot stops the boat when we stop.

use missionc_vehicles::{Capability, ControlLevel, Profile};

use super::parameters::Parameters;
use super::sticks::Sticks;

/// The longest that the boat may run on after our last message, in seconds.
const LONGEST_OVERRIDE: f32 = 5.0;
const LONGEST_GCS_TIMEOUT: f32 = 30.0;
/// The radio option that gives a channel the mainsail.
const MAINSAIL_OPTION: i32 = 207;

/// What the parameters come to.
#[derive(Default)]
pub(super) struct Audit {
    /// The only system whose heartbeats and overrides count.
    pub ground_station: Option<u8>,
    /// The radio channel of the pilot's mode switch.
    pub mode_channel: Option<i32>,
    /// At the actuators' level.
    pub sticks: Option<Sticks>,
    /// Each reason to refuse a start, with its fix.
    pub faults: Vec<String>,
}

impl Audit {
    pub fn new(parameters: &mut Parameters, profile: &Profile, level: ControlLevel) -> Self {
        let ids = ["MAV_GCS_SYSID", "SYSID_MYGCS"].map(|name| parameters.whole(name));
        let mut audit = Self {
            ground_station: ids
                .into_iter()
                .flatten()
                .find_map(|id| u8::try_from(id).ok()),
            mode_channel: parameters
                .whole("MODE_CH")
                .or(Some(8).filter(|_| parameters.is_settled())),
            sticks: (level == ControlLevel::Actuators).then(|| Sticks::read(parameters)),
            faults: Vec::new(),
        };
        audit.check_failsafe(parameters);
        audit.check_rig(parameters, profile);
        if let Some(sticks) = audit.sticks {
            audit.check_overrides(parameters, &sticks);
            audit.check_outputs(parameters, profile, &sticks);
        }
        audit
    }

    fn refuse_if(&mut self, is_wrong: bool, fault: impl Into<String>) {
        self.faults.extend(is_wrong.then(|| fault.into()));
    }

    fn check_failsafe(&mut self, parameters: &mut Parameters) {
        let is_off = parameters.whole("FS_GCS_ENABLE") == Some(0);
        self.refuse_if(
            is_off,
            "FS_GCS_ENABLE is 0, so the boat stays under power if this computer dies; set it to 1",
        );
        let is_idle = parameters.whole("FS_ACTION") == Some(0);
        self.refuse_if(
            is_idle,
            "FS_ACTION is 0, so a failsafe does nothing; set it to 2 (hold)",
        );
        let timeouts =
            ["FS_GCS_TIMEOUT", "FS_TIMEOUT"].map(|name| parameters.get(name).unwrap_or_default());
        let seconds: f32 = timeouts.iter().sum();
        self.refuse_if(
            seconds > LONGEST_GCS_TIMEOUT,
            format!("FS_GCS_TIMEOUT and FS_TIMEOUT let the boat run on for {seconds} s; keep their sum to {LONGEST_GCS_TIMEOUT}"),
        );
    }

    fn check_rig(&mut self, parameters: &mut Parameters, profile: &Profile) {
        let (sails, name) = (profile.can(Capability::Sails), profile.name);
        let is_other_kind = parameters
            .whole("SAIL_ENABLE")
            .is_some_and(|enabled| (enabled != 0) != sails);
        self.refuse_if(
            is_other_kind,
            format!(
                "SAIL_ENABLE does not suit the {name}; set it to {}",
                u8::from(sails)
            ),
        );
        self.refuse_if(
            sails && parameters.whole("WNDVN_SPEED_TYPE") == Some(0),
            "WNDVN_SPEED_TYPE is 0, and without the wind's speed its true direction is unknown; fit and choose a sensor",
        );
    }

    fn check_overrides(&mut self, parameters: &mut Parameters, sticks: &Sticks) {
        for name in ["FS_GCS_ENABLE", "FS_THR_ENABLE"] {
            let fault =
                format!("the autopilot does not say what {name} is, so it may not stop when we do");
            self.refuse_if(parameters.get(name).is_none(), fault);
        }
        self.refuse_if(
            parameters.whole("FS_THR_ENABLE") == Some(0),
            "FS_THR_ENABLE is 0, so without a receiver the last throttle stays on for good; set it to 1",
        );
        let lapse = parameters.get("RC_OVERRIDE_TIME").unwrap_or(3.0);
        let effect = if lapse == 0.0 {
            "forbids overrides"
        } else {
            "lets our last command outlast us"
        };
        self.refuse_if(
            !(lapse > 0.0 && lapse <= LONGEST_OVERRIDE),
            format!("RC_OVERRIDE_TIME is {lapse}, which {effect}; set it to 3"),
        );
        let ours = [sticks.steering.number, sticks.throttle.number];
        self.refuse_if(
            ours.iter().any(|number| !(1..=8).contains(number)),
            "RCMAP_ROLL and RCMAP_THROTTLE must be among channels 1 to 8",
        );
        self.refuse_if(
            self.mode_channel.is_some_and(|number| ours.contains(&number)),
            "MODE_CH is a channel that we override, which would disable the pilot's switch; move it",
        );
    }

    fn check_outputs(&mut self, parameters: &mut Parameters, profile: &Profile, sticks: &Sticks) {
        let sails = profile.can(Capability::Sails);
        self.refuse_if(
            sails && sticks.are_paddles(),
            "PILOT_STEER_TYPE is 1, which mixes rudder and sheet; set it to 0",
        );
        for output in 1..=16 {
            let name = format!("SERVO{output}_FUNCTION");
            let function = parameters.whole(&name).unwrap_or_default();
            let copied = match function {
                1 => output,
                51..=66 => function - 50,
                140..=155 => function - 139,
                _ => 0,
            };
            self.refuse_if(
                copied == sticks.steering.number || copied == sticks.throttle.number,
                format!("{name} copies a channel that we override, and would run on in HOLD and when disarmed; give it a steering or motor function"),
            );
            self.refuse_if(
                sails && matches!(function, 70 | 73 | 74),
                format!("{name} is a motor, which in MANUAL would run whenever the sheet is eased; use level \"steering\""),
            );
            let option = format!("RC{output}_OPTION");
            self.refuse_if(
                sails && parameters.whole(&option) == Some(MAINSAIL_OPTION),
                format!("{option} takes the sheet away from the throttle channel; set it to 0"),
            );
        }
    }
}
