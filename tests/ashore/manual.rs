//! The manual's tables agree with the code's, and its examples work.

use missionc_compiler::vocabulary::{Action, Definition};
use missionc_input::UNITS;
use missionc_runtime::Cause;
use missionc_vehicles::Variable;
use missionc_vm::Status;

use crate::desk::{Desk, codes, project_file};

fn assert_mentions(page: &str, phrases: impl IntoIterator<Item = String>) {
    let text = project_file(page);
    let missing: Vec<_> = phrases
        .into_iter()
        .filter(|phrase| !text.contains(phrase))
        .collect();
    assert!(missing.is_empty(), "{page} lacks {missing:#?}");
}

/// The fenced blocks of one language on a page.
pub fn blocks(page: &str, language: &str) -> Vec<String> {
    let text = project_file(page);
    let fenced = text.split("```").skip(1).step_by(2);
    let found: Vec<_> = fenced
        .filter_map(|block| Some(block.strip_prefix(language)?.strip_prefix('\n')?.to_owned()))
        .collect();
    assert!(!found.is_empty(), "{page} has no {language} block");
    found
}

#[test]
fn the_language_reference_has_every_form_unit_variable_and_register() {
    let forms = Definition::ALL
        .iter()
        .map(|it| it.form())
        .chain(Action::ALL.iter().map(|it| it.form()));
    assert_mentions(
        "docs/language.md",
        forms.map(|form| format!("`{}`", form.usage)),
    );
    assert_mentions(
        "docs/language.md",
        UNITS.iter().map(|unit| format!("`{}`", unit.symbol)),
    );
    assert_mentions(
        "docs/language.md",
        Variable::ALL
            .iter()
            .map(|it| format!("| `{}` |", it.info().name)),
    );
    let row = |status: &Status| {
        let (info, register) = (status.info(), status.register());
        format!(
            "| `{}` | `{register}` | {} | {} | {} |",
            info.name, info.unit, info.scale, info.meaning
        )
    };
    assert_mentions("docs/language.md", Status::ALL.iter().map(row));
}

#[test]
fn the_supervisors_page_has_every_cause() {
    assert_mentions(
        "docs/supervisor.md",
        Cause::ALL
            .iter()
            .map(|cause| format!("| `{}` |", cause.name())),
    );
}

#[test]
fn the_manuals_missions_and_scenario_are_sound() {
    for source in ["README.md", "docs/language.md"]
        .into_iter()
        .flat_map(|page| blocks(page, "mission"))
    {
        assert_eq!(codes(&source), "", "{source}");
    }
    let desk = Desk::with("@initial { goto(buoy); }");
    for scenario in blocks("docs/scenarios.md", "toml") {
        desk.write("s.toml", scenario);
        assert_eq!(
            desk.run("sim m.mission --scenario s.toml --json").json()["outcome"],
            "finished"
        );
    }
}
