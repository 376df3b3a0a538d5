//! The speed of the dry run, the VM and the compiler. Words after `--` choose among them.

mod bare_loop;
mod compiler;
mod dry_run;
mod vm;

use std::error::Error;
use std::time::Instant;

use missionc_runtime::Plan;

type Outcome<T = ()> = Result<T, Box<dyn Error>>;
type Part = fn() -> Outcome;

fn main() -> Outcome {
    let parts: [(&str, Part); 4] = [
        ("dry_run", dry_run::beside_a_bare_loop),
        ("slowest_tick", dry_run::slowest_tick),
        ("vm", vm::beside_lua),
        ("compiler", compiler::growth),
    ];
    let words: Vec<_> = std::env::args()
        .skip(1)
        .filter(|it| !it.starts_with('-'))
        .collect();
    for (name, part) in parts {
        if words.is_empty() || words.iter().any(|word| word == name) {
            println!("\n{name}");
            part()?;
        }
    }
    Ok(())
}

fn plan(source: &str) -> Outcome<Plan> {
    let compilation = missionc_compiler::compile(source, None);
    let errors = || format!("{:?}", compilation.diagnostics.first());
    Ok(Plan::load(
        &compilation.mission.as_ref().ok_or_else(errors)?.to_image(),
        None,
    )?)
}

/// What `work` gives, and the seconds that it takes.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let started = Instant::now();
    (
        std::hint::black_box(work()),
        started.elapsed().as_secs_f64(),
    )
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
