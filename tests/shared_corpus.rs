//! Real instruments' logs, ArduPilot recordings, routes and plans in `$MISSIONC_SHARED/corpus`. Without that, they are ignored.

use std::fs;
use std::path::{Path, PathBuf};

use libtest_mimic::{Arguments, Trial};
use missionc_autopilot::nmea::{Framer, decode};
use missionc_autopilot::{Autopilot, Observation, Protocol, Request, Setup};
use missionc_channels::Channel;
use missionc_geometry::Position;
use missionc_runtime::Demand;
use missionc_vehicles::{Readings, default_vehicle};
use serde_json::Value;

fn main() {
    let corpus =
        std::env::var_os("MISSIONC_SHARED").map(|shared| Path::new(&shared).join("corpus"));
    let trials = match corpus {
        None => vec![Trial::test("corpus", || Ok(())).with_ignored_flag(true)],
        Some(corpus) => {
            let logs = ["nmea/boats", "nmea/gpsd"]
                .into_iter()
                .flat_map(|folder| trials(&corpus.join(folder), "log", nmea_log));
            let kinds = [
                ("gpx", "gpx"),
                ("kml", "kml"),
                ("geojson", "geojson"),
                ("missions", "plan"),
                ("missions", "waypoints"),
            ];
            let routes = kinds
                .into_iter()
                .flat_map(|(folder, extension)| trials(&corpus.join(folder), extension, route));
            logs.chain(trials(&corpus.join("mavlink"), "tlog", recording))
                .chain(routes)
                .collect()
        }
    };
    libtest_mimic::run(&Arguments::from_args(), trials).exit();
}

fn trials(folder: &Path, extension: &str, test: fn(&Path)) -> Vec<Trial> {
    let paths = fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let trial = |path: PathBuf| {
        Trial::test(
            path.file_name().unwrap().to_string_lossy().into_owned(),
            move || {
                test(&path);
                Ok(())
            },
        )
    };
    let trials: Vec<_> = paths
        .filter(|path| path.extension().is_some_and(|found| found == extension))
        .map(trial)
        .collect();
    assert!(
        !trials.is_empty(),
        "{} has no .{extension}",
        folder.display()
    );
    trials
}

fn route(path: &Path) {
    let run = assert_cmd::cargo::cargo_bin_cmd!("missionc")
        .arg("import")
        .arg(path)
        .output()
        .unwrap();
    let [source, remarks] = [run.stdout, run.stderr].map(|it| String::from_utf8(it).unwrap());
    if path.ends_with("nullgeometry.geojson") {
        return assert!(
            run.status.code() == Some(1) && remarks.contains("has no geometry"),
            "{remarks}"
        );
    }
    assert!(
        missionc_compiler::compile(&source, None).mission.is_some(),
        "{remarks}"
    );
    let route_points = fs::read_to_string(path).unwrap().matches("<rtept").count();
    assert!(
        source.matches("goto(").count() >= route_points.max(1),
        "{source}"
    );
}

/// Through the whole link, so many bytes a tick.
fn read(path: &Path, protocol: Protocol, bytes_a_tick: usize) -> Vec<Readings> {
    let mut link = Autopilot::new(
        default_vehicle().profile(),
        &Setup::new(protocol, true),
        None,
    )
    .unwrap();
    let tick = |bytes: &[u8]| {
        link.handle_bytes(0, bytes);
        link.poll_transmit(&Request {
            demand: Demand::DRIFT,
            position: None,
            target: None,
        });
        link.poll_readings()
    };
    fs::read(path)
        .unwrap()
        .chunks(bytes_a_tick)
        .map(tick)
        .collect()
}

fn nmea_log(path: &Path) {
    let readings = read(path, Protocol::Nmea, 48);
    let Ok(check) = fs::read_to_string(path.with_extension("log.chk")) else {
        let has_receiver = String::from_utf8_lossy(&fs::read(path).unwrap()).contains("GLL,");
        assert_eq!(readings.iter().any(|it| it.fix.is_some()), has_receiver);
        assert!(readings.iter().any(|it| it.wind.is_some()));
        let has_thermometer = String::from_utf8_lossy(&fs::read(path).unwrap()).contains("MTW,");
        assert_eq!(
            readings
                .iter()
                .any(|it| it.sensors.get(Channel::WaterTemperature).is_some()),
            has_thermometer
        );
        return assert!(
            readings
                .iter()
                .any(|it| it.sensors.get(Channel::Depth).is_some())
        );
    };
    let mut ours = Vec::new();
    Framer::new(true).feed(&fs::read(path).unwrap(), |body| {
        decode(body, &mut |observation| {
            if let Observation::Position { position, .. } = observation {
                ours.push(position);
            }
        });
    });
    let reports = check
        .lines()
        .filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let fixes =
        reports.filter(|report| report["class"] == "TPV" && report["mode"].as_u64() >= Some(2));
    let theirs: Vec<_> = fixes
        .filter_map(|fix| {
            Some(Position {
                lat: fix["lat"].as_f64()?,
                lon: fix["lon"].as_f64()?,
            })
        })
        .collect();
    let unmatched = |these: &[Position], those: &[Position]| {
        let agree =
            |a: &Position, b: &Position| (a.lat - b.lat).abs().max((a.lon - b.lon).abs()) <= 1e-7;
        these
            .iter()
            .filter(|a| !those.iter().any(|b| agree(a, b)))
            .copied()
            .collect::<Vec<_>>()
    };
    println!(
        "{} of ours, {} of gpsd's; {} of ours are not among those",
        ours.len(),
        theirs.len(),
        unmatched(&ours, &theirs).len()
    );
    assert_eq!(unmatched(&theirs, &ours), []);
}

/// A recording's time stamps lie between its frames, as noise.
fn recording(path: &Path) {
    let readings = read(path, Protocol::Mavlink, 200);
    let fixes: Vec<_> = readings
        .iter()
        .filter_map(|it| Some(it.fix?.position))
        .collect();
    assert!(
        fixes.len() > 20 && fixes.iter().all(|fix| fix.distance_to(fixes[0]) < 5000.0),
        "{} fixes",
        fixes.len()
    );
    assert!(readings.iter().any(|it| it.heading.is_some()));
    assert_eq!(
        readings.iter().any(|it| it.true_wind.is_some()),
        path.ends_with("sailboat.tlog")
    );
}
