//! Many dry runs, with one seed after another.

use std::io::{self, Write};

use missionc_convert::sweep_json;
use missionc_input::toml::Problem;
use missionc_input::typography::printable;
use missionc_report::words::{clock, counted, distance, energy, percent};
use missionc_report::{Grade, Recording, Report, Swept, findings};
use missionc_sim::{Coverage, Spread, Summary, Sweep};
use rayon::prelude::*;

use crate::pictures::{self, Text, figure};
use crate::{DryRunSetup, Findings, Outputs, Pictures, RunError};

/// Runs whose whole summaries are held at once, for each thread.
const BATCH: usize = 128;
/// The tracks that a report draws, of runs that were ok and of those that were not.
const TRAILS: [(bool, usize); 2] = [(true, 40), (false, 20)];

impl DryRunSetup {
    /// Makes so many runs, `jobs` at a time or with 0 one for each core, and calls `progress` after each.
    /// `command` is the command line that makes one of them, but for its seed.
    ///
    /// # Errors
    /// When the scenario does not suit the mission, or an output cannot be written.
    pub fn sweep(
        &self,
        runs: u64,
        jobs: usize,
        command: &str,
        progress: &(dyn Fn() + Sync),
        outputs: Outputs<'_>,
    ) -> Result<Findings, RunError> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(jobs).build();
        let pool =
            pool.map_err(|error| io::Error::other(format!("cannot start the jobs: {error}")))?;
        let sweep = run_all(self, runs, &pool, progress, outputs.each)?;
        let worst = sweep.worst().first().copied().unwrap_or_default();
        let replay = format!("{command} --seed {worst}");
        let pictures = outputs
            .wants_pictures
            .then(|| pool.install(|| draw(self, &sweep, (worst, &replay))));
        let mut json = sweep_json(&sweep, self.plan.mission(), &replay);
        json["level"] = self.options.level.name().into();
        Ok(Findings {
            text: table(self, &sweep, &replay),
            json,
            is_ok: sweep.ok() == sweep.runs(),
            is_complete: sweep.complete() == sweep.runs(),
            pictures: pictures.transpose()?,
        })
    }
}

/// Runs are counted in the order of their seeds, so the result is the same on any number of cores.
fn run_all(
    setup: &DryRunSetup,
    runs: u64,
    pool: &rayon::ThreadPool,
    progress: &(dyn Fn() + Sync),
    mut each: Option<&mut dyn Write>,
) -> Result<Sweep, RunError> {
    let (mission, keeps_arrivals) = (setup.plan.mission(), each.is_some());
    let run = |index| {
        let (mut run, mut coverage) = (
            setup.launch(setup.options.seed.wrapping_add(index))?,
            Coverage::new(mission),
        );
        if !keeps_arrivals {
            run.forget_arrivals();
        }
        let summary = run.finish(&mut |_, event| coverage.note(event));
        progress();
        Ok((summary, coverage))
    };
    let (mut sweep, batch) = (
        Sweep::new(mission, &setup.scenario),
        BATCH * pool.current_num_threads(),
    );
    for first in (0..runs).step_by(batch) {
        let seeds = first..runs.min(first + batch as u64);
        let results: Vec<Result<_, Problem>> =
            pool.install(|| seeds.into_par_iter().map(run).collect());
        for result in results {
            let (summary, coverage) = result?;
            sweep.add(&summary, &coverage);
            if let Some(each) = &mut each {
                writeln!(each, "{}", setup.summary_json(&summary))?;
            }
        }
    }
    Ok(sweep)
}

fn verdict(sweep: &Sweep) -> String {
    let runs = counted(sweep.runs() as u64, "run");
    format!("{} of {runs} ok, {} complete", sweep.ok(), sweep.complete())
}

fn chance(sweep: &Sweep) -> String {
    let [low, high] = sweep.confidence().map(percent);
    format!("{low} to {high}, with 95 % confidence")
}

fn table(setup: &DryRunSetup, sweep: &Sweep, replay: &str) -> String {
    let row = |name: &str, text: &str| format!("{name:<13}{text}\n");
    let cells = |cells: [String; 4]| cells.map(|cell| format!("{cell:>11}")).concat();
    let figures = |Spread { mean, p5, p50, p95 }| [mean, p5, p50, p95];
    let ([time, joules, _], runs) = (sweep.spreads(), counted(sweep.runs() as u64, "run"));
    let outcomes = sweep
        .outcomes()
        .iter()
        .map(|(outcome, count)| format!("{outcome} × {count}"));
    let worst: Vec<_> = sweep.worst().iter().map(u64::to_string).collect();
    let findings = findings(sweep, setup.plan.mission())
        .into_iter()
        .map(|finding| {
            let details = finding.details.iter().map(|it| row("", &format!("  {it}")));
            row(finding.topic, &finding.text) + &details.collect::<String>()
        });
    let (title, seed) = (
        setup.title(&setup.path.display().to_string()),
        setup.options.seed,
    );
    let varied = pictures::ranges(&setup.scenario).unwrap_or_else(|| NO_RANGES.to_owned());
    [
        format!(
            "{title}: {runs}, from seed {seed}\nDrawn for each: {}\n\n",
            printable(&varied)
        ),
        row(
            "",
            &cells(["mean", "5 %", "median", "95 %"].map(str::to_owned)),
        ),
        row("Time", &cells(figures(time).map(clock))),
        row("Energy", &cells(figures(joules).map(energy))),
        "\n".to_owned(),
        row(
            "Result",
            &format!(
                "{}: {}",
                verdict(sweep),
                outcomes.collect::<Vec<_>>().join(", ")
            ),
        ),
        row("Chance of ok", &chance(sweep)),
        findings.collect(),
        row("Worst seeds", &worst.join(", ")),
        row("Replay", &printable(replay)),
    ]
    .concat()
}

const NO_RANGES: &str = "only gusts and noise, if any; a scenario's [low, high] pairs vary more";

/// The runs that are drawn are made again, so that the sweep itself need keep no tracks.
fn draw(
    setup: &DryRunSetup,
    sweep: &Sweep,
    (worst, replay): (u64, &str),
) -> Result<Pictures, Problem> {
    let sample = |(is_ok, count)| {
        sweep
            .each()
            .filter(move |it| it.1 == is_ok)
            .take(count)
            .map(|it| it.0)
    };
    let seeds: Vec<_> = TRAILS.into_iter().flat_map(sample).collect();
    let trail = |&seed: &u64| {
        record(setup, seed).map(|(recording, summary, _)| (summary.is_ok(), recording.trail()))
    };
    let trails = seeds.par_iter().map(trail).collect::<Result<_, _>>()?;
    let (recording, summary, weather) = record(setup, worst)?;
    let [time, joules, _] = sweep.spreads();
    let most = |spread: Spread, words: fn(f64) -> String| {
        format!("9 in 10: {} to {}", words(spread.p5), words(spread.p95))
    };
    let (plan, metres) = (&*setup.plan, sweep.distance());
    let varied = pictures::ranges(&setup.scenario).unwrap_or_else(|| NO_RANGES.to_owned());
    let mut assumptions = setup.assumptions(format!("the worst starts in {weather}"), true);
    assumptions.insert(0, format!("drawn for each run: {varied}"));
    Ok(Pictures::of(&Report {
        title: format!(
            "{}, from seed {}",
            setup.title(&pictures::file_name(&setup.path)),
            setup.options.seed
        ),
        grade: Grade::of(sweep.ok() == sweep.runs(), sweep.complete() == sweep.runs()),
        omissions: &[],
        verdict: verdict(sweep),
        figures: vec![
            figure(
                "Share ok",
                percent(sweep.ok() as f64 / sweep.runs() as f64),
                chance(sweep),
            ),
            figure("Median time", clock(time.p50), most(time, clock)),
            figure(
                "Median distance",
                distance(metres.p50),
                most(metres, distance),
            ),
            figure("Median energy", energy(joules.p50), most(joules, energy)),
        ],
        assumptions,
        plan,
        source: Text::new(setup.source.clone(), plan).source(),
        run: (&recording, format!("The worst run, seed {}", summary.seed)),
        beside: None,
        sweep: Some(Swept {
            sweep,
            replay,
            trails,
        }),
    }))
}

/// A seed's run, and its weather at the start.
fn record(setup: &DryRunSetup, seed: u64) -> Result<(Recording, Summary, String), Problem> {
    let (mut run, mut recording) = (setup.launch(seed)?, Recording::new(&setup.plan));
    let weather = run.assumptions();
    run.forget_arrivals();
    let summary = recording.run_through(run, &setup.plan, 0.0);
    Ok((recording, summary, weather))
}
