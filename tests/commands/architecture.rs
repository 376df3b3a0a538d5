//! The rules of `docs/architecture.md` that the compiler cannot see.

use missionc_vehicles::vehicle_names;

use crate::workdir::{project_file, project_files};

/// The rows of the page's table of crates: a folder, and the crates that it may use.
fn crates() -> Vec<(String, String)> {
    let row = |line: &str| {
        let cells: Vec<_> = line.split('|').map(str::trim).collect();
        let folder = cells.get(1)?.strip_prefix('`')?.strip_suffix("/`")?;
        (cells.len() == 6).then(|| (folder.to_owned(), cells[3].to_owned()))
    };
    project_file("docs/architecture.md")
        .lines()
        .filter_map(row)
        .collect()
}

#[test]
fn each_crate_uses_what_the_manual_says_and_only_crates_above_it() {
    let (crates, mut above) = (crates(), Vec::new());
    let workspace = project_file("Cargo.toml");
    let members = workspace
        .lines()
        .filter(|line| line.starts_with("missionc-") && line.contains("path ="));
    assert_eq!(members.count(), crates.len());
    for (folder, uses) in &crates {
        let manifest = project_file(format!("{folder}/Cargo.toml"));
        let lines = manifest
            .lines()
            .take_while(|&line| line != "[dev-dependencies]");
        let mut used: Vec<_> = lines
            .filter_map(|line| line.strip_prefix("missionc-")?.split(['.', ' ']).next())
            .collect();
        used.sort_unstable();
        assert_eq!(&used.join(", "), uses, "{folder}");
        assert!(used.iter().all(|name| above.contains(name)), "{folder}");
        above.extend(folder.rsplit('/').next());
    }
}

#[test]
fn no_code_outside_the_vehicles_crate_names_a_vehicle() {
    let folders = crates()
        .into_iter()
        .map(|(folder, _)| folder + "/src")
        .chain(["cli".to_owned()]);
    for path in folders
        .filter(|it| it != "vehicles/src")
        .flat_map(project_files)
    {
        let text = project_file(&path);
        let code = text.split("#[cfg(test)]").next().unwrap();
        for name in vehicle_names() {
            assert!(
                !code.contains(&format!("\"{name}\"")),
                "{path:?} names the {name}"
            );
        }
    }
}
