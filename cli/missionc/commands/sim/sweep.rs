//! `missionc sim --runs`.

use indicatif::{ProgressBar, ProgressStyle};
use missionc_convert::sweep_json;
use missionc_input::toml::Problem;
use missionc_input::typography::printable;
use missionc_report::words::{clock, counted, distance, energy, percent};
use missionc_report::{Recording, Report, Swept, findings};
use missionc_sim::{Coverage, Spread, Summary, Sweep};
use rayon::prelude::*;

use super::Setup;
use crate::failure::Failure;
use crate::files::Files;
use crate::output::Output;
use crate::pictures::{self, Text, figure};

/// Runs whose whole summaries are held at once, for each thread.
const BATCH: usize = 128;
/// The tracks that a report draws, of runs that were ok and of those that were not.
const TRAILS: [(bool, usize); 2] = [(true, 40), (false, 20)];

/// Gives what to print, and whether every run was ok.
pub(super) fn sweep(
    setup: &Setup<'_>,
    runs: u64,
    files: &mut Files,
    each: Option<&mut Output>,
) -> Result<(String, bool), Failure> {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(setup.arguments.jobs.unwrap_or_default().into())
        .build();
    let pool =
        pool.map_err(|error| Failure::usage(format_args!("cannot start the jobs: {error}")))?;
    let sweep = pool.install(|| run_all(setup, runs, each))?;
    let worst = sweep.worst().first().copied().unwrap_or_default();
    let replay = replay_command(setup, worst);
    if files.wants_pictures() {
        pool.install(|| draw(setup, &sweep, (worst, &replay), files))?;
    }
    let text = match setup.arguments.json {
        true => format!("{}\n", sweep_json(&sweep, setup.plan.mission(), &replay)),
        false => table(setup, &sweep, &replay),
    };
    Ok((text, sweep.ok() == sweep.runs()))
}

/// Runs are counted in the order of their seeds, so the result is the same on any number of cores.
fn run_all(setup: &Setup<'_>, runs: u64, mut each: Option<&mut Output>) -> Result<Sweep, Failure> {
    let (mission, keeps_arrivals) = (setup.plan.mission(), each.is_some());
    let style = ProgressStyle::with_template("{bar:30} {pos} of {len} runs, {eta} to go");
    let bar =
        ProgressBar::new(runs).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()));
    let run = |index| {
        let (mut run, mut coverage) = (
            setup.launch(setup.arguments.seed.wrapping_add(index))?,
            Coverage::new(mission),
        );
        if !keeps_arrivals {
            run.forget_arrivals();
        }
        let summary = run.finish(&mut |_, event| coverage.note(event));
        bar.inc(1);
        Ok((summary, coverage))
    };
    let (mut sweep, batch) = (
        Sweep::new(mission, &setup.file.scenario),
        BATCH * rayon::current_num_threads(),
    );
    for first in (0..runs).step_by(batch) {
        let results: Vec<Result<_, Problem>> = (first..runs.min(first + batch as u64))
            .into_par_iter()
            .map(run)
            .collect();
        for result in results {
            let (summary, coverage) =
                result.map_err(|problem| bar.suspend(|| setup.file.reject(problem)))?;
            sweep.add(&summary, &coverage);
            each.as_mut()
                .map_or(Ok(()), |each| each.put(&setup.summary_line(&summary)))?;
        }
    }
    bar.finish_and_clear();
    Ok(sweep)
}

fn replay_command(setup: &Setup<'_>, seed: u64) -> String {
    let arguments = setup.arguments;
    let options = [
        ("vehicle", arguments.mission.vehicle.chosen.clone()),
        (
            "scenario",
            arguments
                .scenario
                .as_ref()
                .map(|it| it.display().to_string()),
        ),
        ("for", arguments.duration.map(|it| it.to_string())),
        ("linger", arguments.linger.map(|it| it.to_string())),
    ];
    let overrides = arguments.set.iter().map(|it| ("set", Some(it.clone())));
    // An argument cannot hold a NUL, which is all that quoting refuses.
    let quoted = |word: &str| crate::output::shell_word(word);
    let options = options
        .into_iter()
        .chain(overrides)
        .filter_map(|(name, value)| Some(format!(" --{name} {}", quoted(&value?))));
    let mission = quoted(&arguments.mission.path.display().to_string());
    format!(
        "missionc sim {mission}{} --seed {seed}",
        options.collect::<String>()
    )
}

fn chance(sweep: &Sweep) -> String {
    let [low, high] = sweep.confidence().map(percent);
    format!("{low} to {high}, with 95 % confidence")
}

fn table(setup: &Setup<'_>, sweep: &Sweep, replay: &str) -> String {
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
        setup.title(&setup.arguments.mission.path.display().to_string()),
        setup.arguments.seed,
    );
    let varied = pictures::ranges(&setup.file.scenario).unwrap_or_else(|| NO_RANGES.to_owned());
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
                "{} of {runs} ok: {}",
                sweep.ok(),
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
    setup: &Setup<'_>,
    sweep: &Sweep,
    (worst, replay): (u64, &str),
    files: &mut Files,
) -> Result<(), Failure> {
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
    let reject = |problem| setup.file.reject(problem);
    let trails = seeds
        .par_iter()
        .map(trail)
        .collect::<Result<_, _>>()
        .map_err(reject)?;
    let (recording, summary, weather) = record(setup, worst).map_err(reject)?;
    let ([time, joules, _], runs) = (sweep.spreads(), counted(sweep.runs() as u64, "run"));
    let most = |spread: Spread, words: fn(f64) -> String| {
        format!("9 in 10: {} to {}", words(spread.p5), words(spread.p95))
    };
    let (plan, metres) = (&*setup.plan, sweep.distance());
    let varied = pictures::ranges(&setup.file.scenario).unwrap_or_else(|| NO_RANGES.to_owned());
    let mut assumptions = setup.assumptions(format!("the worst starts in {weather}"));
    assumptions.insert(0, format!("drawn for each run: {varied}"));
    files.draw(&Report {
        title: format!(
            "{}, from seed {}",
            setup.title(&pictures::file_name(&setup.arguments.mission.path)),
            setup.arguments.seed
        ),
        is_ok: sweep.ok() == sweep.runs(),
        verdict: format!("{} of {runs} ok", sweep.ok()),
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
    })
}

/// A seed's run, and its weather at the start.
fn record(setup: &Setup<'_>, seed: u64) -> Result<(Recording, Summary, String), Problem> {
    let (mut run, mut recording) = (setup.launch(seed)?, Recording::new(&setup.plan));
    let weather = run.assumptions();
    run.forget_arrivals();
    let summary = recording.run_through(run, &setup.plan, 0.0);
    Ok((recording, summary, weather))
}
