//! Files that people type or save.

use std::sync::{Arc, LazyLock};

use missionc_compiler::{compile, format, layout};
use missionc_convert::EXPORTS;
use missionc_import::{Input, Options, import};
use missionc_input::decode;
use missionc_input::toml::Document;
use missionc_runtime::Plan;
use missionc_sim::Scenario;
use missionc_vehicles::profile_file;
use tempfile::TempDir;

use crate::Target;
use crate::project::{PLANS, files, images, sail};

/// What compiles must load, and formatting must not change it.
pub const SOURCE: Target = Target {
    seeds: || files("mission"),
    run: |bytes| {
        let Ok(text) = decode(bytes) else {
            return false;
        };
        let stripped = |text: &str| {
            let compiled = compile(text, None);
            for diagnostic in &compiled.diagnostics {
                let span = diagnostic.span;
                assert!(text.get(span.range()).is_some(), "{diagnostic:?}");
            }
            let mut mission = compiled.mission?;
            mission.symbols = None;
            Some(mission.to_image())
        };
        layout(&text, None);
        let image = stripped(&text);
        if let Ok(formatted) = format(&text) {
            assert_eq!(stripped(&formatted), image, "{formatted}");
        }
        let plan = image.map(|image| Plan::load(&image, None).unwrap());
        plan.map(|plan| sail(Arc::new(plan), &Scenario::default()))
            .is_some()
    },
};

const OTHER_IMPORTS: [&str; 3] = [
    "Stations\nname;Lat (N);Lon\nA;41°09,5';8,68 W\nB;41,16;-8,69\n",
    "QGC WPL 110\n0\t1\t0\t16\t0\t0\t0\t0\t41.15\t-8.7\t0\t1\n1\t0\t3\t16\t5\t0\t0\t0\t41.151\t-8.7\t0\t1\n\
        2\t0\t3\t177\t1\t2\t0\t0\t0\t0\t0\t1\n",
    r#"{"fileType": "Plan", "geoFence": {"circles": [{"inclusion": true, "circle": {"center": [41.15, -8.7], "radius": 400}}]},
        "mission": {"plannedHomePosition": [41.15, -8.7, 0], "items": [
        {"type": "SimpleItem", "command": 16, "frame": 3, "doJumpId": 1, "params": [0, 0, 0, null, 41.151, -8.7, 0]}]}}"#,
];

/// Every format that `import` reads.
pub const IMPORT: Target = Target {
    seeds: || {
        let plans = images()
            .into_iter()
            .take(4)
            .map(|image| Plan::load(&image, None).unwrap());
        let exports = plans.flat_map(|plan| EXPORTS.map(|(_, write)| write(&plan).into_bytes()));
        exports.chain(OTHER_IMPORTS.map(Vec::from)).collect()
    },
    run: |bytes| {
        let options = Options {
            vehicle: PLANS[bytes.len() % PLANS.len()].vehicle().clone(),
            route: None,
            area: None,
            keep_outs: Vec::new(),
            tolerance: None,
            order: None,
            scans: bytes.len().is_multiple_of(2),
        };
        import(
            &[Input {
                name: "file",
                bytes,
            }],
            &options,
        )
        .is_ok()
    },
};

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| TempDir::new().unwrap());

fn sail_in(document: &Document, vehicle: usize) -> bool {
    let scenario = Scenario::read_in(document, FOLDER.path());
    scenario
        .map(|it| sail(PLANS[vehicle % PLANS.len()].clone(), &it))
        .is_ok()
}

/// Scenarios and profiles.
pub const SETTINGS: Target = Target {
    seeds: || files("toml"),
    run: |bytes| {
        // A weather file would be any path that the fuzzer makes up.
        let text = decode(bytes)
            .ok()
            .filter(|text| !text.to_lowercase().contains("weather"));
        let Some(document) = text.as_deref().map(Document::new) else {
            return false;
        };
        let Ok(vehicle) = profile_file::read(&document) else {
            return sail_in(&document, bytes.len());
        };
        let plan = Plan::new(PLANS[0].program().clone(), Some(&vehicle)).unwrap();
        sail(Arc::new(plan), &Scenario::default());
        true
    },
};

const OTHER_WEATHER: [&str; 2] = [
    "Date;Time;Wind speed;Wind direction\n;;km/h;\n25.06.2027;6:00 AM;12,5;NNW\n25.06.2027;1:30 PM;20;W\n",
    "time,wind east (m/s),wind north (m/s)\n2027-06-15T06:00Z,3,-2\n2027-06-15T07:00Z,999,1\n2027-06-15T08:00Z,4,1\n",
];

/// A scenario's sheet of wind and current.
pub const WEATHER: Target = Target {
    seeds: || [files("csv"), OTHER_WEATHER.map(Vec::from).into()].concat(),
    run: |bytes| {
        std::fs::write(FOLDER.path().join("weather.csv"), bytes).unwrap();
        sail_in(&Document::new("weather = 'weather.csv'"), 0)
    },
};
