//! The events of a run, as JSON.

use missionc_runtime::Event;
use missionc_vehicles::SailTurn;
use missionc_vm::{Instruction, Mission};
use serde_json::{Map, Value, json};

/// One line of a trace, if the event has one.
pub fn trace_json(t: f64, event: Event, mission: &Mission) -> Option<Value> {
    Some(match event {
        Event::Start => json!({ "t": t, "event": "start" }),
        Event::Action(place) => {
            let name = mission
                .instruction(place)
                .and_then(Instruction::action_name);
            json!({ "t": t, "event": "action", "name": name, "line": mission.line(place) })
        }
        Event::Arrive(index) => {
            json!({ "t": t, "event": "arrive", "waypoint": mission.waypoint_id(index) })
        }
        Event::When(routine) => {
            json!({ "t": t, "event": "when", "id": mission.routine_id(routine) })
        }
        Event::Abort => json!({ "t": t, "event": "abort" }),
        Event::External(index) => {
            json!({ "t": t, "event": "external", "command": mission.commands.get(usize::from(index)) })
        }
        Event::Turn(SailTurn::Tack) => json!({ "t": t, "event": "tack" }),
        Event::Turn(SailTurn::Gybe) => json!({ "t": t, "event": "gybe" }),
        Event::Failsafe(alarm) => {
            let evidence: Map<_, _> = alarm
                .numbers()
                .map(|(key, number)| (key.to_owned(), number.into()))
                .collect();
            let mut line = json!({ "t": t, "event": "failsafe", "cause": alarm.cause.name(), "detail": alarm.detail(), "evidence": evidence });
            if let Some(sensor) = alarm.sensor() {
                line["sensor"] = sensor.name().into();
            }
            line
        }
        Event::Recovered(cause) => json!({ "t": t, "event": "recovered", "cause": cause.name() }),
        Event::Manual(is_on) => json!({ "t": t, "event": "manual", "on": is_on }),
        Event::Fault(fault, place) => {
            let line = place.and_then(|place| mission.line(place));
            json!({ "t": t, "event": "fault", "message": fault.to_string(), "line": line })
        }
        Event::Finish => json!({ "t": t, "event": "finish" }),
        Event::Paused(is_on) => json!({ "t": t, "event": "paused", "on": is_on }),
        Event::Stop => json!({ "t": t, "event": "stop" }),
        Event::Resume => json!({ "t": t, "event": "resume" }),
        Event::ProgramFailed {
            command,
            code,
            place,
        } => {
            let (command, line) = (
                mission.commands.get(usize::from(command)),
                place.and_then(|it| mission.line(it)),
            );
            json!({ "t": t, "event": "program_failed", "command": command, "exit": code, "line": line })
        }
        Event::Work(_) => return None,
    })
}
