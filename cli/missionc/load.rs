//! Reads missions and scenarios from files.

use std::path::Path;

use missionc_compiler::{Compilation, Severity, compile};
use missionc_input::toml::{Document, Problem};
use missionc_input::{LARGEST_SETTINGS, decode, nearest, read_file};
use missionc_runtime::Plan;
use missionc_shore::Key;
use missionc_sim::Scenario;
use missionc_vehicles::{Vehicle, profile_file, vehicle_named, vehicle_names};
use missionc_vm::{is_image, limits};

use crate::arguments::MissionFile;
use crate::failure::Failure;
use crate::render;

/// Enough for the largest image, and for the largest source in UTF-16.
pub const LARGEST_MISSION: usize = limits::IMAGE_BYTES + 2;

pub enum Loaded {
    Source {
        text: String,
        compilation: Box<Compilation>,
    },
    Image(Box<Plan>),
}

pub fn read(path: &Path, limit: usize) -> Result<Vec<u8>, Failure> {
    read_file(path, limit).map_err(|error| Failure::unread(path, error))
}

/// Compiles a source or verifies an image, and prints nothing.
pub fn load(path: &Path, vehicle: Option<&Vehicle>) -> Result<Loaded, Failure> {
    let bytes = read(path, LARGEST_MISSION)?;
    if is_image(&bytes)
        || path
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("mbc"))
    {
        return lay_out(path, &bytes, vehicle).map(|plan| Loaded::Image(Box::new(plan)));
    }
    let text = decode(&bytes).map_err(|error| Failure::rejected(path, error))?;
    let compilation = Box::new(compile(&text, vehicle));
    Ok(Loaded::Source { text, compilation })
}

pub fn lay_out(path: &Path, image: &[u8], vehicle: Option<&Vehicle>) -> Result<Plan, Failure> {
    Plan::load(image, vehicle).map_err(|error| Failure::rejected(path, error))
}

/// The mission as the boat would load it, with diagnostics printed down to `least`.
pub fn plan(file: &MissionFile, least: Severity) -> Result<Plan, Failure> {
    let vehicle = vehicle(file.vehicle.chosen.as_deref())?;
    plan_and_source(&file.path, vehicle.as_ref(), least).map(|(plan, _)| plan)
}

/// The same, with its text unless it is an image.
pub fn plan_and_source(
    path: &Path,
    vehicle: Option<&Vehicle>,
    least: Severity,
) -> Result<(Plan, Option<String>), Failure> {
    match load(path, vehicle)? {
        Loaded::Image(plan) => Ok((*plan, None)),
        Loaded::Source { text, compilation } => {
            render::compilation(path, &text, &compilation, least);
            let mission = compilation.mission.ok_or(Failure::REJECTED)?;
            Ok((lay_out(path, &mission.to_image(), vehicle)?, Some(text)))
        }
    }
}

/// The text of a file that is to be rewritten, and so cannot be an image.
pub fn source(path: &Path, bytes: &[u8]) -> Result<String, Failure> {
    if is_image(bytes) {
        return Err(Failure::rejected(path, "this is an image; give its source"));
    }
    decode(bytes).map_err(|error| Failure::rejected(path, error))
}

pub fn key(path: &Path) -> Result<Key, Failure> {
    Key::from_file(&read(path, LARGEST_SETTINGS)?).map_err(|error| Failure::rejected(path, error))
}

pub fn text(path: &Path, limit: usize) -> Result<String, Failure> {
    decode(&read(path, limit)?).map_err(|error| Failure::rejected(path, error))
}

fn toml<T>(
    path: &Path,
    interpret: impl FnOnce(&Document) -> Result<T, Vec<Problem>>,
) -> Result<(T, Document), Failure> {
    let document = Document::new(&text(path, LARGEST_SETTINGS)?);
    match interpret(&document) {
        Ok(value) => Ok((value, document)),
        Err(problems) => {
            render::problems(path, &document, &problems);
            Err(Failure::REJECTED)
        }
    }
}

/// The vehicle that a name or a profile file gives.
pub fn vehicle(word: Option<&str>) -> Result<Option<Vehicle>, Failure> {
    let find = |word: &str| match vehicle_named(word.trim()) {
        Some(vehicle) => Ok(vehicle.clone()),
        None if profile_file::is_path(word) || Path::new(word).is_file() => {
            Ok(toml(Path::new(word), profile_file::read)?.0)
        }
        None => {
            let choices = || {
                format!(
                    "choose from {}, or give a profile file",
                    vehicle_names().join(", ")
                )
            };
            let help = nearest(word, vehicle_names())
                .map_or_else(choices, |meant| format!("did you mean `{meant}`?"));
            Err(Failure::usage(format_args!(
                "there is no vehicle `{word}`; {help}"
            )))
        }
    };
    word.map(find).transpose()
}

/// A scenario, with the file that any later problem with it points into.
pub struct ScenarioFile<'a> {
    pub scenario: Scenario,
    source: Option<(&'a Path, Document)>,
}

impl<'a> ScenarioFile<'a> {
    pub fn read(path: Option<&'a Path>) -> Result<Self, Failure> {
        let (scenario, document) = path
            .map(|path| {
                let folder = path.parent().unwrap_or(path);
                toml(path, |document| Scenario::read_in(document, folder))
            })
            .transpose()?
            .unzip();
        Ok(Self {
            scenario: scenario.unwrap_or_default(),
            source: path.zip(document),
        })
    }

    /// Its own, and that of any weather file.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        let weather = self.scenario.weather.as_ref().map(|it| it.path.as_path());
        self.source.iter().map(|it| it.0).chain(weather)
    }

    pub fn reject(&self, problem: Problem) -> Failure {
        if let Some((path, document)) = &self.source {
            render::problems(path, document, &[problem]);
        }
        Failure::REJECTED
    }
}
