//! Docked Modboats, at their own size.

use missionc_geometry::{Bearing, Point};
use missionc_runtime::{Cause, State};
use missionc_vehicles::{Lattice, vehicle_named};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::harness::{Log, Trial, share};
use crate::rig::{LINKS, Rig, fault};
use crate::scale::Scale;

const SHAPES: [(&str, &[&str]); 7] = [
    ("three abreast", &["###"]),
    ("three in line", &["#", "#", "#"]),
    ("small L", &["#.", "##"]),
    ("L", &["#..", "#..", "###"]),
    ("T", &["###", ".#.", ".#."]),
    ("plus", &[".#.", "###", ".#."]),
    ("ring", &["###", "#.#", "###"]),
];
/// The paper's tank, 4.5 m by 3 m, with its centre and three more points.
const TANK: &str = "defabswpt(0, 39.95, -75.19); defindwpt(1, 0, 1.5, 75); defindwpt(2, 0, 1.6, 245); defindwpt(3, 0, 1.6, 295);
    defabssa(0, 39.9500135, -75.1899737); defindsa(1, 0, 3, 180); defindsa(2, 1, 4.5, 270); defindsa(3, 2, 3, 0);";

fn docked(rows: &[impl AsRef<str>], source: &str) -> Trial {
    let vehicle = vehicle_named("modboat")
        .unwrap()
        .docked_as(Lattice::new(rows).unwrap());
    Trial::at_scale(&vehicle, source, Scale::FULL)
}

fn square(side: usize) -> Vec<String> {
    vec!["#".repeat(side); side]
}

/// The error of the mean velocity in m/s, and of the heading in degrees RMS.
fn errors(log: &Log, from: f64, to: f64, velocity: Point, heading: f64) -> (f64, f64) {
    let samples = log.between(from, to);
    let off =
        |it: &missionc_sim::Sample| it.heading.turn_to(Bearing::from_degrees(heading)).powi(2);
    (
        ((log.at(to) - log.at(from)) / (to - from)).distance(velocity),
        (samples.iter().map(off).sum::<f64>() / samples.len() as f64)
            .sqrt()
            .to_degrees(),
    )
}

#[test]
fn any_lattice_holds_any_course_at_any_heading() {
    let random = &mut Pcg64Mcg::seed_from_u64(0);
    for (name, rows) in SHAPES {
        let (mut slip, mut yaw) = (0.0_f64, 0.0_f64);
        for _ in 0..100 {
            let [course, heading] = [(); 2].map(|()| f64::from(random.random_range(0..360)));
            let source = format!(
                "defabswpt(0, 41, -8); setvar(hold_heading, {heading}); @initial {{ steer({course}, 0.04, k0 < 90); }}"
            );
            let log = docked(rows, &source).run();
            let off = errors(
                &log,
                30.0,
                90.0,
                Bearing::from_degrees(course).unit() * 0.04,
                heading,
            );
            assert!(log.summary.is_ok(), "{name}: {source}");
            (slip, yaw) = (slip.max(off.0), yaw.max(off.1));
        }
        println!("{name}: at worst {slip:.4} m/s and {yaw:.1}° RMS");
        assert!(slip < 0.005 && yaw < 10.0, "{name}");
    }
}

#[test]
fn every_action_works_in_the_papers_tank() {
    let mission = "@initial { goto(1); gotorel(1, 200); settimer(t0, 120); stationkeep(0.2, t0 > 0); goto(2);
        scanarea(0.25, 1, 2, 3); settimer(t0, 200); steer(100, 0.1, t0 > 0); goto(3); settimer(t0, 600); hold(t0 > 0); goto(0); }";
    for (name, rows) in SHAPES {
        for weather in [
            "",
            "[current]\nspeed = 0.015\ntoward = 200\n[gps]\nsigma = 0.01",
        ] {
            let log = docked(rows, &format!("{TANK}{mission}"))
                .scenario(weather)
                .run();
            let (summary, hull) = (&log.summary, log.plan.profile().half_width);
            assert!(
                summary.is_ok() && log.arrivals() == "1 2 3 0",
                "{name}: {summary:?}"
            );
            assert!(log.failsafes(Cause::Stall).is_empty(), "{name}");
            assert!(
                summary.least_margin > Some(hull),
                "{name} touches the wall: {summary:?}"
            );
        }
    }
}

#[test]
fn a_large_lattice_travels_turns_and_keeps_station() {
    for side in [4, 10, 32] {
        let source = "defabswpt(0, 41, -8); defindwpt(1, 0, 30, 10); autosafearea(20);
            @initial { goto(1); setvar(hold_heading, 200); settimer(t0, 300); stationkeep(1, t0 > 0); }";
        let log = docked(&square(side), source)
            .scenario("[current]\nspeed = 0.03")
            .run();
        let end = log.summary.time;
        let (_, yaw) = errors(&log, end - 100.0, end, Point::ZERO, 200.0);
        let centre = log.at(end - 300.0);
        let inside = share(log.between(end - 300.0, end), |it| {
            it.truth.position.distance(centre) < 1.0
        });
        assert!(
            log.summary.is_ok() && yaw < 10.0 && inside > 0.95,
            "{side}: {yaw} {inside} {:?}",
            log.summary
        );
    }
}

/// Lost sentences, a restart and a pilot each leave the tails somewhere that guidance did not plan.
#[test]
fn a_bad_line_costs_cycles_and_never_a_collision() {
    for (rows, loss) in [(square(2), 0.5), (square(3), 0.3), (square(10), 0.02)] {
        let source = "defabswpt(0, 41, -8); defindwpt(1, 0, 8, 10); setvar(hold_heading, 300); @initial { goto(1); goto(0); }";
        let mut rig = Rig::new(
            &docked(&rows, source).scenario(&fault("manual", 70, 5)),
            LINKS[0],
        );
        let random = &mut Pcg64Mcg::seed_from_u64(1);
        let mut line = Pcg64Mcg::from_rng(random);
        rig.line = Box::new(move |bytes| {
            let sentences = bytes.split_inclusive(|&byte| byte == b'\n');
            sentences
                .filter(|_| !line.random_bool(loss))
                .flatten()
                .copied()
                .collect()
        });
        for seconds in [0, 1, 3] {
            rig.run_for(11);
            rig.crash_for(seconds);
        }
        rig.run_until(State::Finished);
        assert_eq!((rig.arrivals(), rig.truth().collisions), (vec![1, 0], 0));
        let sent = String::from_utf8(rig.sent.concat()).unwrap();
        assert!(sent.contains("$PMSNT,1,0,") && sent.lines().all(|line| line.len() <= 80));
    }
}

#[test]
fn a_log_holds_its_lattice_and_replays_exactly() {
    let mut rig = Rig::new(
        &docked(
            SHAPES[6].1,
            &format!("{TANK} @initial {{ goto(1); goto(2); }}"),
        ),
        LINKS[0],
    );
    rig.run_for(13);
    rig.recorder.poll_block();
    rig.recorder.begin_anew();
    rig.run_until(State::Finished);
    let replay = crate::logs::replay([&rig.recorder.poll_block().unwrap().bytes[..]])
        .unwrap()
        .replay;
    assert!(replay.checked_ticks() > 150 && replay.difference().is_none());
    assert_eq!(
        replay.executive().unwrap().plan().profile().docked_boats(),
        8
    );
}

#[test]
fn a_controller_with_other_boats_than_the_profile_is_named_and_not_driven() {
    let mut rig = Rig::new(
        &docked(&square(2), &format!("{TANK} @initial {{ goto(1); }}")),
        LINKS[0],
    );
    rig.emulator = Rig::new(
        &docked(&["###"], &format!("{TANK} @initial {{}}")),
        LINKS[0],
    )
    .emulator;
    rig.run_for(10);
    assert_eq!(rig.state(), State::Waiting);
    assert!(
        rig.autopilot
            .troubles()
            .any(|it| it.contains("all 4 tails"))
    );
}
