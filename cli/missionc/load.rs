//! Reads missions and scenarios from files.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use missionc_compiler::{Compilation, Severity, compile};
use missionc_input::decode;
use missionc_input::toml::Document;
use missionc_runtime::Plan;
use missionc_shore::Key;
use missionc_sim::Scenario;
use missionc_vehicles::Vehicle;
use missionc_vm::{is_image, limits};

use crate::arguments::MissionFile;
use crate::failure::Failure;
use crate::render;

/// Enough for the largest image, and for the largest source in UTF-16.
const LARGEST_MISSION: usize = limits::IMAGE_BYTES + 2;
const LARGEST_SCENARIO: usize = 1 << 20;

pub enum Loaded {
    Source {
        text: String,
        compilation: Box<Compilation>,
    },
    Image(Box<Plan>),
}

fn read(path: &Path, limit: usize) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let read =
        File::open(path).and_then(|file| file.take(limit as u64 + 1).read_to_end(&mut bytes));
    if read.map_err(|error| Failure::cannot("read", path, error))? > limit {
        return Err(Failure::rejected(
            path,
            format_args!("the file is larger than the limit of {} MiB", limit >> 20),
        ));
    }
    Ok(bytes)
}

/// Compiles a source or verifies an image, and prints nothing.
pub fn load(path: &Path, vehicle: Option<&'static dyn Vehicle>) -> Result<Loaded, Failure> {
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

fn lay_out(
    path: &Path,
    image: &[u8],
    vehicle: Option<&'static dyn Vehicle>,
) -> Result<Plan, Failure> {
    Plan::load(image, vehicle).map_err(|error| Failure::rejected(path, error))
}

/// The mission as the boat would load it, with diagnostics printed down to `least`.
pub fn plan(file: &MissionFile, least: Severity) -> Result<Plan, Failure> {
    match load(&file.path, file.vehicle.chosen)? {
        Loaded::Image(plan) => Ok(*plan),
        Loaded::Source { text, compilation } => {
            render::compilation(&file.path, &text, &compilation, least);
            let mission = compilation.mission.ok_or(Failure::REJECTED)?;
            lay_out(&file.path, &mission.to_image(), None)
        }
    }
}

pub fn key(path: &Path) -> Result<Key, Failure> {
    Key::from_file(&read(path, LARGEST_SCENARIO)?).map_err(|error| Failure::rejected(path, error))
}

/// A scenario, with the document that any later problem with it points into.
pub fn scenario(path: &Path) -> Result<(Scenario, Document), Failure> {
    let text =
        decode(&read(path, LARGEST_SCENARIO)?).map_err(|error| Failure::rejected(path, error))?;
    let document = Document::new(&text);
    match Scenario::read(&document) {
        Ok(scenario) => Ok((scenario, document)),
        Err(problems) => {
            render::problems(path, &document, &problems);
            Err(Failure::REJECTED)
        }
    }
}
