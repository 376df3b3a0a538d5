//! `missionc sim --runs`.

use missionc_convert::sweep_json;
use missionc_input::typography::printable;
use missionc_sim::{DryRun, Spread, Sweep};
use rayon::prelude::*;

use crate::arguments::Sim;
use crate::failure::Failure;
use crate::output;
use crate::timeline::{clock, counted};

/// Runs whose whole summaries are held at once.
const BATCH: u64 = 256;

/// `launch` sets a seed's run up. Runs are counted in the order of their seeds, so the result is the same on any number of cores.
pub fn sweep<E: Send>(
    arguments: &Sim,
    runs: u64,
    vehicle: &str,
    launch: impl Fn(u64) -> Result<DryRun, E> + Sync,
    reject: impl Fn(E) -> Failure,
) -> Result<(), Failure> {
    let mut sweep = Sweep::default();
    for first in (0..runs).step_by(BATCH as usize) {
        let run = |index| {
            launch(arguments.seed.wrapping_add(index)).map(|run| run.finish(&mut |_, _| {}))
        };
        let summaries: Vec<_> = (first..runs.min(first + BATCH))
            .into_par_iter()
            .map(run)
            .collect();
        for summary in summaries {
            sweep.add(&summary.map_err(&reject)?);
        }
    }
    output::print(&if arguments.json {
        format!("{}\n", sweep_json(&sweep))
    } else {
        table(arguments, vehicle, &sweep)
    })?;
    if sweep.ok() == sweep.runs() {
        Ok(())
    } else {
        Err(Failure::NOT_OK)
    }
}

fn table(arguments: &Sim, vehicle: &str, sweep: &Sweep) -> String {
    let name = printable(&arguments.mission.path.display().to_string());
    let row = |name: &str, cells: [String; 4]| {
        format!(
            "{name:<12}{}\n",
            cells.map(|cell| format!("{cell:>11}")).concat()
        )
    };
    let figures = |Spread { mean, p5, p50, p95 }| [mean, p5, p50, p95];
    let ([time, energy, _], runs) = (sweep.spreads(), counted(sweep.runs() as u64, "run"));
    let outcomes: Vec<_> = sweep
        .outcomes()
        .iter()
        .map(|(outcome, count)| format!("{outcome} × {count}"))
        .collect();
    let worst: Vec<_> = sweep.worst().iter().map(u64::to_string).collect();
    [
        format!(
            "{name} on the simulated {vehicle}: {runs}, from seed {}\n\n",
            arguments.seed
        ),
        row("", ["mean", "5 %", "median", "95 %"].map(str::to_owned)),
        row("Time", figures(time).map(clock)),
        row(
            "Energy",
            figures(energy).map(|joules| format!("{:.1} Wh", joules / 3600.0)),
        ),
        format!(
            "\nResult      {} of {runs} ok: {}\n",
            sweep.ok(),
            outcomes.join(", ")
        ),
        format!(
            "Worst seeds {}; `--seed` without `--runs` shows one\n",
            worst.join(", ")
        ),
    ]
    .concat()
}
