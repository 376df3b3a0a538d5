//! The project's own files, as seeds and as surroundings.

use std::path::Path;
use std::sync::{Arc, LazyLock};

use missionc_compiler::compile;
use missionc_runtime::Plan;
use missionc_sim::{DryRun, Options, Scenario};
use missionc_vehicles::vehicles;

const LEG: &str = "defabswpt(dock, 41.15, -8.7); defindwpt(buoy, dock, 20m, 90); autosafearea(50m);
    @initial { goto(buoy); }";

/// A short leg for each vehicle.
pub static PLANS: LazyLock<Vec<Arc<Plan>>> = LazyLock::new(|| {
    let plan = |vehicle| {
        let image = compile(LEG, Some(vehicle)).mission.unwrap().to_image();
        Arc::new(Plan::load(&image, None).unwrap())
    };
    vehicles().map(plan).collect()
});

/// The examples and fixtures that have this extension.
pub fn files(extension: &str) -> Vec<Vec<u8>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let folders = [
        "missions",
        "missions/papers",
        "missions/profiles",
        "tests/formats/1",
    ];
    let entries = folders
        .iter()
        .flat_map(|folder| root.join(folder).read_dir().unwrap());
    entries
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().is_some_and(|it| it == extension))
        .map(|path| std::fs::read(path).unwrap())
        .collect()
}

/// The examples' images.
pub fn images() -> Vec<Vec<u8>> {
    let image = |source: Vec<u8>| {
        Some(
            compile(str::from_utf8(&source).ok()?, None)
                .mission?
                .to_image(),
        )
    };
    files("mission").into_iter().filter_map(image).collect()
}

/// The first seconds of a dry run.
pub fn sail(plan: Arc<Plan>, scenario: &Scenario) {
    let options = Options {
        duration: Some(2.0),
        ..Options::default()
    };
    if let Ok(run) = DryRun::new(plan, scenario, options) {
        run.finish(&mut |_, _| {});
    }
}
