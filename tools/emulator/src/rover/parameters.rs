//! The parameters of a boat that has been set up as the manual says.

use missionc_autopilot::mavlink::Frame;
use missionc_autopilot::mavlink::messages::*;
use missionc_vehicles::{Capability, Profile};

const COMMON: [(&str, f32); 13] = [
    ("MAV_GCS_SYSID", 255.0),
    ("MAV_OPTIONS", 0.0),
    ("FS_GCS_ENABLE", 1.0),
    ("FS_GCS_TIMEOUT", 5.0),
    ("FS_TIMEOUT", 1.5),
    ("FS_ACTION", 2.0),
    ("FS_THR_ENABLE", 1.0),
    ("RC_OVERRIDE_TIME", 3.0),
    ("MODE_CH", 8.0),
    ("RCMAP_ROLL", 1.0),
    ("RCMAP_THROTTLE", 3.0),
    ("PILOT_STEER_TYPE", 0.0),
    ("WNDVN_SPEED_TYPE", 1.0),
];
const CHANNEL: [(&str, f32); 6] = [
    ("MIN", 1100.0),
    ("TRIM", 1500.0),
    ("MAX", 1900.0),
    ("DZ", 30.0),
    ("REVERSED", 0.0),
    ("OPTION", 0.0),
];

#[derive(Clone)]
pub(super) struct Parameters(Vec<(String, f32)>);

impl Parameters {
    pub fn new(profile: &Profile) -> Self {
        let sails = profile.can(Capability::Sails);
        let mut all: Vec<_> = COMMON.map(|(name, value)| (name.to_owned(), value)).into();
        all.push(("SAIL_ENABLE".to_owned(), u8::from(sails).into()));
        for number in 1..=16 {
            all.extend(CHANNEL.map(|(key, value)| (format!("RC{number}_{key}"), value)));
            let function = match (number, sails) {
                (1, true) => 26.0,
                (3, true) => 89.0,
                (1, false) => 73.0,
                (3, false) => 74.0,
                _ => 0.0,
            };
            all.push((format!("SERVO{number}_FUNCTION"), function));
        }
        Self(all)
    }

    pub fn get(&self, name: &str) -> f32 {
        self.0
            .iter()
            .find(|(known, _)| known == name)
            .map_or(0.0, |&(_, value)| value)
    }

    /// The answers to a request to read, set or list. An unknown name gets none.
    pub fn answer(&mut self, frame: &Frame) -> Vec<PARAM_VALUE_DATA> {
        let set = frame.message::<PARAM_SET_DATA>();
        let asked = frame
            .message::<PARAM_REQUEST_READ_DATA>()
            .map(|read| read.param_id)
            .or(set.as_ref().map(|set| set.param_id));
        let (is_list, param_count) = (
            frame.message::<PARAM_REQUEST_LIST_DATA>().is_some(),
            self.0.len() as u16,
        );
        let is_asked = |name: &str| is_list || asked.is_some_and(|id| id.to_str() == Ok(name));
        let answer = |((name, value), param_index): (&mut (String, f32), u16)| {
            *value = set.as_ref().map_or(*value, |set| set.param_value);
            let (param_id, param_type) =
                (name.as_str().into(), MavParamType::MAV_PARAM_TYPE_REAL32);
            PARAM_VALUE_DATA {
                param_value: *value,
                param_count,
                param_index,
                param_id,
                param_type,
            }
        };
        self.0
            .iter_mut()
            .zip(0..)
            .filter(|((name, _), _)| is_asked(name))
            .map(answer)
            .collect()
    }
}
