//! The commands. The short ones are here.

mod boat;
mod check;
mod edit;
#[cfg(unix)]
mod emulate;
mod examples;
mod fmt;
mod import;
mod replay;
mod sim;
mod vehicles;

use clap::CommandFactory;
use missionc_compiler::{Code, Severity, listing};
use missionc_convert::EXPORTS;

use crate::arguments::{Build, CommandLine, Export, Lsp, MissionFile};
use crate::failure::Failure;
use crate::{load, output};
pub use boat::{keygen, logs, order, status, upload};
pub use check::check;
pub use edit::edit;
#[cfg(unix)]
pub use emulate::emulate;
pub use examples::examples;
pub use fmt::fmt;
pub use import::{import, new};
pub use replay::replay;
pub use sim::sim;
pub use vehicles::{identify, vehicles};

pub fn build(arguments: &Build) -> Result<(), Failure> {
    let source = &arguments.mission.path;
    let plan = load::plan(&arguments.mission, Severity::Note)?;
    let (image, path) = (
        plan.image(arguments.strip),
        arguments
            .output
            .clone()
            .unwrap_or_else(|| source.with_extension("mbc")),
    );
    if path
        .extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("mission"))
    {
        return Err(Failure::cannot(
            "write",
            &path,
            "that is the name of a source; an image ends in .mbc",
        ));
    }
    output::save(&path, &image, &[source])?;
    crate::failure::remark(format_args!(
        "wrote {}: {} bytes, for the {}",
        path.display(),
        image.len(),
        plan.profile().name
    ));
    Ok(())
}

pub fn dis(file: &MissionFile) -> Result<(), Failure> {
    output::print(&listing(load::plan(file, Severity::Warning)?.program()))
}

pub fn export(arguments: &Export) -> Result<(), Failure> {
    output::require_extension(&arguments.output, &EXPORTS.map(|it| it.0))?;
    let extension = arguments.output.extension().unwrap_or_default();
    let (_, write) = EXPORTS
        .into_iter()
        .find(|it| extension.eq_ignore_ascii_case(it.0))
        .unwrap_or(EXPORTS[0]);
    let plan = load::plan(&arguments.mission, Severity::Warning)?;
    output::save(
        &arguments.output,
        write(&plan).as_bytes(),
        &[&arguments.mission.path],
    )
}

pub fn lsp(arguments: &Lsp) -> Result<(), Failure> {
    let vehicle = load::vehicle(arguments.vehicle.chosen.as_deref())?;
    let served = missionc_lsp::serve(
        std::io::stdin().lock(),
        std::io::stdout().lock(),
        vehicle.as_ref(),
    );
    let was_shut_down = served
        .map_err(|error| Failure::usage(format_args!("the link to the editor failed: {error}")))?;
    was_shut_down.then_some(()).ok_or(Failure::REJECTED)
}

pub fn completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut CommandLine::command(), "missionc", &mut script);
    output::print(&String::from_utf8_lossy(&script))
}

pub fn explain(id: Option<&str>) -> Result<(), Failure> {
    let Some(id) = id else {
        let title = |code: &Code| {
            format!(
                "{}\n",
                code.explanation().lines().next().unwrap_or_default()
            )
        };
        return output::print(&Code::ALL.iter().map(title).collect::<String>());
    };
    let unknown = || {
        Failure::usage(format_args!(
            "there is no diagnostic `{id}`; `missionc explain` lists them"
        ))
    };
    let (mut text, mut is_example) = (String::new(), false);
    // An example is fenced in the manual, and indented here.
    for line in Code::with_id(id.trim())
        .ok_or_else(unknown)?
        .explanation()
        .lines()
    {
        if line.starts_with("```") {
            is_example = !is_example;
        } else {
            text += &format!("{}{line}\n", if is_example { "    " } else { "" });
        }
    }
    output::print(&text)
}
