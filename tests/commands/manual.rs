//! The manual's examples work, and what it points to exists.

use std::path::PathBuf;

use crate::workdir::{Workdir, codes, project_file, project_files, project_path};

/// The fenced blocks of one language on a page.
pub fn blocks(page: &str, language: &str) -> Vec<String> {
    let text = project_file(page);
    let fenced = text.split("```").skip(1).step_by(2);
    fenced
        .filter_map(|block| Some(block.strip_prefix(language)?.strip_prefix('\n')?.to_owned()))
        .collect()
}

fn pages() -> Vec<String> {
    let paths = project_files("docs")
        .into_iter()
        .chain(["README.md".into()]);
    let names = paths.map(|path| path.to_str().unwrap().replace('\\', "/"));
    names.filter(|name| name.ends_with(".md")).collect()
}

/// The missions in `diagnostics.md` are mistakes, and have a test of their own.
#[test]
fn every_mission_scenario_and_profile_in_the_manual_is_sound() {
    let (workdir, mut tried) = (Workdir::with("@initial { goto(buoy); }"), [0; 3]);
    for page in pages()
        .iter()
        .filter(|page| !page.ends_with("diagnostics.md"))
    {
        for source in blocks(page, "mission") {
            assert_eq!(codes(&source), "", "{page}: {source}");
            workdir.write("page.mission", source);
            assert_eq!(workdir.run("sim page.mission").code, 0, "{page}");
            tried[0] += 1;
        }
        for text in blocks(page, "toml") {
            let (kind, command) = match page.as_str() {
                "docs/scenarios.md" => (1, "sim m.mission --scenario page.toml"),
                _ if text.contains("base =") => (2, "vehicles page.toml"),
                _ => continue,
            };
            workdir.write("page.toml", text);
            assert_eq!(workdir.run(command).code, 0, "{page}");
            tried[kind] += 1;
        }
    }
    assert!(!tried.contains(&0), "{tried:?}");
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor = |line: &str| {
        let words = line
            .strip_prefix('#')?
            .trim_start_matches(['#', ' '])
            .to_lowercase();
        Some(
            words
                .replace(' ', "-")
                .replace(|it: char| !it.is_alphanumeric() && !"-_".contains(it), ""),
        )
    };
    for page in pages() {
        let text = project_file(&page);
        let links = text
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next());
        for link in links.filter(|link| !link.starts_with("https:")) {
            let (file, heading) = link.split_once('#').unwrap_or((link, ""));
            let own = project_path(&page);
            let path = if file.is_empty() {
                own
            } else {
                own.with_file_name(file)
            };
            let has_heading = || {
                project_file(&path)
                    .lines()
                    .filter_map(anchor)
                    .any(|it| it == heading)
            };
            assert!(
                path.exists() && (heading.is_empty() || has_heading()),
                "{page}: {link}"
            );
        }
    }
}

#[test]
fn every_field_failure_names_tests_that_exist() {
    let files = ["tests", "boat", "runtime", "vehicles", "vm", "input"]
        .into_iter()
        .flat_map(project_files);
    let is_code = |path: &PathBuf| path.extension().is_some_and(|it| it == "rs" || it == "py");
    let code: String = files.filter(is_code).map(project_file).collect();
    let page = project_file("docs/field-failures.md");
    let rows: Vec<_> = page
        .lines()
        .filter(|line| line.starts_with("| "))
        .skip(1)
        .collect();
    assert!(!rows.is_empty());
    for row in rows {
        let names: Vec<_> = row
            .rsplit('|')
            .nth(1)
            .unwrap()
            .split('`')
            .skip(1)
            .step_by(2)
            .collect();
        let exists = |name: &&str| {
            ["fn", "def"]
                .iter()
                .any(|word| code.contains(&format!("{word} {name}(")))
        };
        assert!(!names.is_empty() && names.iter().all(exists), "{row}");
    }
}
