//! `missionc identify`, on simulated boats whose drag is not the published one.

use std::sync::Arc;

use missionc_compiler::compile;
use missionc_input::toml::Document;
use missionc_logbook::{Recorder, RunHeader};
use missionc_runtime::{Plan, Programs, State};
use missionc_sim::{Boat, Scenario};
use missionc_vehicles::{ControlLevel, profile_file, vehicle_named};
use missionc_vm::ActionId;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::workdir::{Run, Workdir, project_file};

const WEATHER: &str = "[start]\nheading = [0, 360]\n[gps]\nsigma = 1.5\n[current]\nspeed = [0, 0.1]\ntoward = [0, 360]
    [wind]\nspeed = [0, 2.5]\nfrom = [0, 360]\ngust = 0.3\n";
const OTHER: [(&str, f64); 3] = [("d11", 21.0), ("d22", 14.5), ("d33", 3.4)];

struct NoPrograms;

impl Programs for NoPrograms {
    fn spawn(&mut self, _: &[String]) {}
    fn run(&mut self, _: ActionId, _: &[String]) {}
    fn end(&mut self, _: ActionId) {}
    fn exit_code(&mut self, _: ActionId) -> Option<i32> {
        None
    }
}

/// The log of a boat that is steered as the usual one and is not, with a poor
/// compass, no wind sensor, and a fix every so many ticks.
fn log(
    source: &str,
    truth: &[(&str, f64)],
    level: ControlLevel,
    fix_ticks: u64,
    seed: u64,
) -> Vec<u8> {
    let image = compile(source, None).mission.unwrap().to_image();
    let usual = Arc::new(Plan::load(&image, None).unwrap());
    let real = Plan::load(&image, Some(&usual.vehicle().with(truth))).unwrap();
    let mut boat = Boat::launch(
        &real,
        &Scenario::read(&Document::new(WEATHER)).unwrap(),
        seed,
    )
    .unwrap();
    let mut recorder = Recorder::start(
        usual.clone(),
        RunHeader {
            run: 1,
            image,
            level,
            tick: 0,
        },
    );
    let mut random = Pcg64Mcg::seed_from_u64(seed);
    let bias = random.random_range(-0.05..0.05);
    while recorder.executive().state() != State::Finished && boat.tick() < 20_000 {
        let mut readings = boat.read(&mut |_, _| {});
        readings.heading = readings
            .heading
            .map(|heading| heading.turned(bias + random.random_range(-0.015..0.015)));
        (readings.wind, readings.fix) = (
            None,
            readings
                .fix
                .filter(|_| boat.tick().is_multiple_of(fix_ticks)),
        );
        boat.step(
            &recorder
                .tick(&readings, &mut NoPrograms, &mut drop)
                .commands(),
        );
    }
    recorder.poll_block().unwrap().bytes
}

fn identify(contents: impl AsRef<[u8]>) -> Run {
    let workdir = Workdir::new();
    workdir.write("log", contents);
    workdir.run("identify log")
}

/// The share by which each value in a profile is out, if the profile has it.
fn errors(profile: &str, truth: &[(&str, f64)]) -> Vec<Option<f64>> {
    let changes = profile_file::changes(&profile_file::read(&Document::new(profile)).unwrap());
    truth
        .iter()
        .map(|(key, value)| {
            changes
                .iter()
                .find(|it| it.key == *key)
                .map(|it| (it.value / value - 1.0).abs())
        })
        .collect()
}

fn track(mission: &str, vehicle: &str, truth: &[(&str, f64)]) -> String {
    let (workdir, vehicle) = (Workdir::new(), vehicle_named(vehicle).unwrap().with(truth));
    workdir.write(
        "p.toml",
        profile_file::write(&vehicle, |_| Some(String::new())),
    );
    workdir.write("m.mission", mission);
    workdir.write("s.toml", WEATHER);
    workdir.run("sim m.mission --vehicle p.toml --scenario s.toml --track t.csv");
    workdir.text("t.csv")
}

#[test]
fn a_noisy_log_of_the_calibration_mission_gives_each_coefficient_within_a_tenth() {
    let (mission, mut worst) = (project_file("missions/calibration.mission"), [0.0_f64; 3]);
    for seed in 0..12 {
        let mut random = Pcg64Mcg::seed_from_u64(seed);
        let truth = [("d11", 16.296), ("d22", 10.193), ("d33", 4.63)]
            .map(|(key, usual)| (key, usual * random.random_range(0.6..1.6)));
        let run = identify(log(
            &mission,
            &truth,
            ControlLevel::Actuators,
            1 + seed % 2,
            seed,
        ));
        for (worst, error) in worst.iter_mut().zip(errors(&run.out, &truth)) {
            *worst =
                worst.max(error.unwrap_or_else(|| panic!("seed {seed}: {truth:?}\n{}", run.out)));
        }
    }
    println!(
        "the worst errors of d11, d22 and d33 in 12 boats: {:.1?} %",
        worst.map(|error| 100.0 * error)
    );
    assert!(worst.iter().all(|&error| error < 0.1));
}

#[test]
fn whatever_a_poor_log_gives_is_right() {
    let site = "vehicle(lutra); defabswpt(0, 41.15, -8.7); autosafearea(300);";
    for (seed, actions) in (0..).zip(
        [
            "gotorel(100, 90);",
            "gotorel(40, 0); gotorel(40, 180);",
            "stationkeep(2, k0 < 300);",
            "steer(0, 0.3, k0 < 30);",
        ]
        .repeat(4),
    ) {
        let run = identify(log(
            &format!("{site} @initial {{ {actions} }}"),
            &OTHER,
            ControlLevel::Actuators,
            10,
            seed,
        ));
        assert!(
            run.err.contains("cannot determine d22"),
            "{actions} {}",
            run.out
        );
        assert!(
            run.code == 1
                || errors(&run.out, &OTHER)
                    .iter()
                    .flatten()
                    .all(|&error| error < 0.1),
            "{actions} {}",
            run.out
        );
    }
}

#[test]
fn a_track_will_do_as_a_spreadsheet_saves_it_and_at_a_row_a_second() {
    let text = track(
        &project_file("missions/calibration.mission"),
        "lutra",
        &OTHER,
    );
    let plain = identify(&text);
    assert!(
        errors(&plain.out, &OTHER)
            .iter()
            .all(|error| error.unwrap() < 0.02),
        "{}",
        plain.out
    );
    let saved = format!(
        "\u{feff}Lutra 7;;\r\n\r\n{}",
        text.to_uppercase()
            .replace(',', ";")
            .replace('.', ",")
            .replace('\n', "\r\n")
    );
    assert_eq!(identify(saved).out, plain.out);
    let thinned = identify(text.split_inclusive('\n').step_by(10).collect::<String>());
    assert!(
        errors(&thinned.out, &OTHER)
            .iter()
            .flatten()
            .all(|&error| error < 0.1),
        "{}",
        thinned.out
    );
}

#[test]
fn a_loggers_habits_do_not_bias_the_fit() {
    let text = track(
        &project_file("missions/calibration.mission"),
        "lutra",
        &OTHER,
    );
    let (header, rows) = text.split_once('\n').unwrap();
    let rows: Vec<Vec<f64>> = rows
        .lines()
        .map(|row| row.split(',').map(|cell| cell.parse().unwrap()).collect())
        .collect();
    let [east, north, heading] = [3, 4, 6];
    let mut random = Pcg64Mcg::seed_from_u64(1);
    for habit in [
        "repeats a slow fix",
        "repeats a slow compass",
        "has a poor compass",
        "has wild fixes",
    ] {
        let spoil = |(index, row): (usize, &Vec<f64>)| {
            let (mut row, held) = (row.clone(), &rows[index - index % 10]);
            match habit {
                "repeats a slow fix" => (row[east], row[north]) = (held[east], held[north]),
                "repeats a slow compass" => row[heading] = held[heading],
                "has a poor compass" => row[heading] += random.random_range(-15.0..15.0),
                _ => row[east] += if index % 700 == 9 { 500.0 } else { 0.0 },
            }
            row.iter().map(f64::to_string).collect::<Vec<_>>().join(",") + "\n"
        };
        let run = identify(format!(
            "{header}\n{}",
            rows.iter().enumerate().map(spoil).collect::<String>()
        ));
        assert!(
            errors(&run.out, &OTHER)
                .iter()
                .all(|error| error.is_some_and(|error| error < 0.05)),
            "{habit}: {}",
            run.out
        );
    }
}

#[test]
fn a_straight_run_says_nothing_of_sway_or_yaw() {
    let workdir = Workdir::with("@initial { goto(buoy); }");
    workdir.write("p.toml", "base = 'lutra'\nd11 = 21");
    workdir.run("sim m.mission --vehicle p.toml --track t.csv");
    let run = workdir.run("identify t.csv -o fitted.toml");
    assert!(
        run.code == 0
            && run.err.contains("cannot determine d22")
            && run.err.contains("turns on the spot"),
        "{}",
        run.err
    );
    assert!(matches!(
        errors(&workdir.text("fitted.toml"), &OTHER)[..],
        [Some(..0.02), None, None]
    ));
}

#[test]
fn it_fits_any_vehicle_that_has_equations() {
    let truth = [("open_drag", 30.0), ("travel_drag", 17.0)];
    let legs = "gotorel(40, 0); gotorel(40, 180); gotorel(40, 90); gotorel(40, 270);";
    let mission = format!(
        "defabswpt(0, 41.15, -8.7); autosafearea(99); @initial {{ {legs} setvar(shape, keep); {legs} }}"
    );
    let run = identify(track(&mission, "biwako8", &truth));
    assert!(
        errors(&run.out, &truth)
            .iter()
            .all(|error| error.is_some_and(|error| error < 0.05)),
        "{}{}",
        run.out,
        run.err
    );
}

#[test]
fn what_cannot_be_fitted_is_refused_with_the_reason() {
    let mission = project_file("missions/square.mission");
    let whole = track(&mission, "lutra", &[]);
    for (contents, said) in [
        (
            mission.clone().into_bytes(),
            "neither a boat's log nor a track",
        ),
        (
            log(&mission, &[], ControlLevel::HeadingAndSpeed, 1, 0),
            "`steering` level",
        ),
        (
            track(&mission, "sailboat", &[]).into_bytes(),
            "cannot be fitted",
        ),
        (
            whole.replace("starboard", "right").into_bytes(),
            "port, starboard",
        ),
        (
            whole.replacen("\n0.2,", "\nsoon,", 1).into_bytes(),
            "line 4: `soon` in the column `t`",
        ),
        (whole.as_bytes()[..1000].to_vec(), "less than ten seconds"),
    ] {
        let run = identify(contents);
        assert!(
            run.code == 1 && run.err.contains(said),
            "{said}: {}",
            run.err
        );
    }
}
