//! What an image holds. The order of fields and variants is the image format.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use alloc::{format, vec};

use serde::{Deserialize, Serialize};

use super::{Expr, Instruction, Setting};

/// A compiled mission, not yet verified.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mission {
    /// The number of the vehicle it was compiled for.
    pub vehicle: u8,
    /// The waypoints, in source order.
    #[serde(with = "steps")]
    pub waypoints: Vec<Waypoint>,
    /// The safe area's outer edge.
    pub boundary: Boundary,
    /// Polygons to stay out of, as waypoint indices.
    pub keep_outs: Vec<Vec<u16>>,
    /// Millimetres above the surface, for the waypoints that are not on it.
    pub altitudes: Vec<(u16, i32)>,
    /// Starting values of the host's variables.
    pub settings: Vec<(u8, Setting)>,
    /// The command lines of external programs.
    pub commands: Vec<String>,
    /// Procedures before their callers, and events in order of rank.
    pub routines: Vec<Routine>,
    /// What `--strip` drops.
    pub symbols: Option<Symbols>,
}

/// A position in 1e-7 degrees.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Coordinates {
    /// North is positive.
    pub lat: i32,
    /// East is positive.
    pub lon: i32,
}

/// A place that the mission names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Waypoint {
    /// Its numeric ID; a named one has none.
    pub number: Option<u32>,
    /// Where it is.
    pub at: Coordinates,
}

/// The outer edge of the safe area.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Boundary {
    /// There is none.
    #[default]
    None,
    /// The waypoints' bounding box, grown by this many millimetres.
    Around(u32),
    /// A polygon. Its corners' numbers mean nothing.
    Polygon(#[serde(with = "steps")] Vec<Waypoint>),
}

/// An action list or a procedure.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Routine {
    /// What starts it.
    pub trigger: Trigger,
    /// Its instructions.
    pub code: Vec<Instruction>,
}

/// What starts a routine.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Trigger {
    /// The start of the mission.
    Initial,
    /// Arrival at the waypoint with this index.
    Arrival(u16),
    /// A condition. A named event has no number.
    When(Option<u32>, Expr),
    /// A `Call`.
    Procedure,
}

/// One instruction of a mission.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, minicbor::Encode, minicbor::Decode,
)]
pub struct Place {
    /// The routine's index.
    #[n(0)]
    pub routine: u16,
    /// The instruction's index within it.
    #[n(1)]
    pub offset: u32,
}

/// Names, labels and line numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Symbols {
    /// One for each waypoint.
    pub waypoints: Vec<WaypointSymbols>,
    /// One name for each keep-out.
    pub keep_outs: Vec<String>,
    /// One for each routine.
    pub routines: Vec<RoutineSymbols>,
}

/// What the source says of a waypoint. Empty text means none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct WaypointSymbols {
    /// Its name.
    pub name: String,
    /// Its label.
    pub label: String,
}

/// What the source says of a routine.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct RoutineSymbols {
    /// The name of an event or a procedure, or empty.
    pub name: String,
    /// The source line of each instruction.
    pub lines: Vec<u32>,
}

impl Mission {
    /// The ID of the waypoint at `index`. A name that was stripped shows as `#index`.
    pub fn waypoint_id(&self, index: u16) -> String {
        let waypoint = self.waypoints.get(usize::from(index));
        let name = self.waypoint_symbols(index).map(|symbols| &symbols.name);
        id(waypoint.and_then(|waypoint| waypoint.number), name, index)
    }

    /// The index of the waypoint whose ID is `id`, in any letter case.
    pub fn waypoint_with_id(&self, id: &str) -> Option<u16> {
        let id = id.to_lowercase();
        let mut indices = (0..=u16::MAX).take(self.waypoints.len());
        indices.find(|&index| self.waypoint_id(index).to_lowercase() == id)
    }

    /// The label of the waypoint at `index`.
    pub fn waypoint_label(&self, index: u16) -> Option<&str> {
        let label = self.waypoint_symbols(index)?.label.as_str();
        (!label.is_empty()).then_some(label)
    }

    /// The ID of the event, or the name of the procedure, at `index`.
    pub fn routine_id(&self, index: u16) -> String {
        let number = match self.routine(index).map(|routine| &routine.trigger) {
            Some(Trigger::When(number, _)) => *number,
            _ => None,
        };
        let name = self.routine_symbols(index).map(|symbols| &symbols.name);
        id(number, name, index)
    }

    /// The source line of an instruction, unless the image is stripped.
    pub fn line(&self, place: Place) -> Option<u32> {
        let lines = &self.routine_symbols(place.routine)?.lines;
        lines.get(usize::try_from(place.offset).ok()?).copied()
    }

    /// The instruction at `place`; just past a routine's end there is none.
    #[inline]
    pub fn instruction(&self, place: Place) -> Option<&Instruction> {
        let code = &self.routine(place.routine)?.code;
        code.get(usize::try_from(place.offset).ok()?)
    }

    /// Every instruction of every routine.
    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.routines.iter().flat_map(|routine| &routine.code)
    }

    /// The routine at `index`.
    #[inline]
    pub fn routine(&self, index: u16) -> Option<&Routine> {
        self.routines.get(usize::from(index))
    }

    fn waypoint_symbols(&self, index: u16) -> Option<&WaypointSymbols> {
        self.symbols.as_ref()?.waypoints.get(usize::from(index))
    }

    fn routine_symbols(&self, index: u16) -> Option<&RoutineSymbols> {
        self.symbols.as_ref()?.routines.get(usize::from(index))
    }
}

fn id(number: Option<u32>, name: Option<&String>, index: u16) -> String {
    match (number, name) {
        (Some(number), _) => number.to_string(),
        (None, Some(name)) => name.clone(),
        (None, None) => format!("#{index}"),
    }
}

/// Stores each point as the step from the one before, which is short in a varint.
mod steps {
    use serde::{Deserializer, Serializer};

    use super::*;

    pub fn serialize<S: Serializer>(points: &[Waypoint], to: S) -> Result<S::Ok, S::Error> {
        let mut last = Coordinates::default();
        to.collect_seq(points.iter().map(|&Waypoint { number, at }| {
            let step = (at.lat.wrapping_sub(last.lat), at.lon.wrapping_sub(last.lon));
            last = at;
            (number.map_or(0, |n| u64::from(n).saturating_add(1)), step)
        }))
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(from: D) -> Result<Vec<Waypoint>, D::Error> {
        let mut at = Coordinates::default();
        let mut points = vec![];
        for (tag, (north, east)) in Vec::<(u64, (i32, i32))>::deserialize(from)? {
            (at.lat, at.lon) = (at.lat.wrapping_add(north), at.lon.wrapping_add(east));
            let number = tag.checked_sub(1).map(u32::try_from).transpose();
            let number = number.map_err(serde::de::Error::custom)?;
            points.push(Waypoint { number, at });
        }
        Ok(points)
    }
}
