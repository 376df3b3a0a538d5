//! In random waters and weather, whatever the mission does, the true track stays inside.

use missionc_runtime::Cause;
use missionc_sim::Outcome;
use missionc_vehicles::vehicle_names;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::harness::{Trial, codes, define, variants};
use crate::waters::Waters;

/// A mission of four legs with an hour's hold and one other action between, and its scenario.
fn case(seed: u64) -> (String, String) {
    let random = &mut Pcg64Mcg::seed_from_u64(seed);
    let waters = Waters::random(random);
    let waypoints = [(); 5].map(|()| waters.open_point(random, 20.0));
    let mut source = define("defabswpt", 0, &waypoints) + &define("defabssa", 0, &waters.boundary);
    for (corners, first) in waters.keep_outs.iter().zip((10..).step_by(10)) {
        let ids: Vec<_> = (first..first + corners.len())
            .map(|id| id.to_string())
            .collect();
        source += &format!(
            "{}defkeepout({first}, {});\n",
            define("defabswpt", first, corners),
            ids.join(", ")
        );
    }
    let bearing = random.random_range(0..360);
    let other = match seed % 5 {
        0 => "stationkeep(40, t0 > 0);".to_owned(),
        1 => format!("steer({bearing}, 2, t0 > 0);"),
        2 => format!("gotorel(400, {bearing});"),
        3 => "wait(10min);".to_owned(),
        _ => {
            // A triangle about waypoint 3, which takes no notice of the edges.
            source += &[0, 120, 240]
                .map(|turn| format!("defindwpt({}, 3, 70, {});\n", 100 + turn, bearing + turn))
                .concat();
            "scanarea(12, 100, 220, 340);".to_owned()
        }
    };
    source += &format!(
        "@initial{{ goto(1); goto(2); settimer(t0, 1h); hold(t0 > 0); goto(3); settimer(t0, 10min); {other} goto(4); }}\n"
    );
    let scenario = format!(
        "[start]\nheading = [0, 360]\n[wind]\nspeed = [3, 10]\nfrom = [0, 360]\n{}\
         [current]\nspeed = [0, 0.2]\ntoward = [0, 360]\n[gps]\nsigma = 1.5\n",
        if seed % 2 == 1 {
            "gust = 0.5\nshift = 6\n"
        } else {
            ""
        }
    );
    (source, scenario)
}

fn study(seeds: std::ops::Range<u64>) {
    let failures = std::thread::scope(|scope| {
        let runs: Vec<_> = vehicle_names()
            .into_iter()
            .map(|vehicle| {
                let seeds = seeds.clone();
                scope.spawn(move || study_on(vehicle, seeds))
            })
            .collect();
        runs.into_iter()
            .flat_map(|run| run.join().unwrap())
            .collect::<Vec<_>>()
    });
    assert!(failures.is_empty(), "{failures:#?}");
}

fn study_on(vehicle: &str, seeds: std::ops::Range<u64>) -> Vec<String> {
    let (mut failures, mut margins, mut hours, mut takeovers, mut stalls) =
        (Vec::new(), Vec::new(), 0.0, 0, 0);
    // Each way of steering it takes its turn. Economy may take days to drift to its target.
    let ways = variants()
        .into_iter()
        .filter(|(name, setting)| *name == vehicle && !setting.contains("cruise_speed"));
    for (seed, (_, setting)) in seeds.zip(ways.cycle()) {
        let (source, scenario) = case(seed);
        let source = format!("{setting}\n{source}");
        let log = Trial::new(vehicle, &source)
            .enduring()
            .scenario(&scenario)
            .seed(seed)
            .run();
        let (summary, margin) = (&log.summary, log.summary.least_margin.unwrap());
        let is_called_narrow = codes(&source, vehicle).contains(&"W032");
        if summary.breaches > 0
            || summary.outcome != Outcome::Finished
            || log.arrivals() != "1 2 3 4"
            || is_called_narrow
        {
            let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR"));
            std::fs::write(folder.join(format!("{seed}.mission")), source).unwrap();
            std::fs::write(folder.join(format!("{seed}.toml")), scenario).unwrap();
            failures.push(format!(
                "{vehicle}, seed {seed}: {:?} after [{}], margin {margin:.1} m; files in {}",
                summary.outcome,
                log.arrivals(),
                folder.display()
            ));
        }
        margins.push(margin);
        hours += summary.time / 3600.0;
        takeovers += log.failsafes(Cause::Edge).len();
        stalls += usize::from(!log.failsafes(Cause::Stall).is_empty());
    }
    margins.sort_by(f64::total_cmp);
    let (cases, failed) = (margins.len(), failures.len());
    println!(
        "{vehicle}: {cases} cases, {hours:.0} h, {failed} failed, {takeovers} takeovers, {stalls} with a stall alarm; \
         least margin {:.1} m, 1st percentile {:.1} m, median {:.1} m",
        margins[0],
        margins[cases / 100],
        margins[cases / 2]
    );
    failures
}

#[test]
fn a_sample_of_random_waters() {
    study(0..16);
}

#[test]
#[ignore = "a study of a quarter of an hour; docs/figures.md has the command"]
fn a_thousand_random_waters() {
    study(7000..8000);
}
