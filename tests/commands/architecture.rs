//! The rules of the architecture that the compiler cannot see.

use missionc_vehicles::vehicle_names;

use crate::workdir::{project_file, project_files};

/// One crate of the workspace, as its manifest describes it.
pub struct Crate {
    pub folder: String,
    pub job: String,
    /// The other crates that it uses, each by the last part of its folder.
    pub uses: Vec<String>,
}

/// Folders, from the bottom up. A crate may use only those of its own layer and of the layers before it.
const LAYERS: [&[&str]; 6] = [
    &["input", "channels", "formats", "geometry"],
    &["grammar", "vm", "vehicles"],
    &["compiler", "runtime"],
    &["sim"],
    &["boat"],
    &["tools"],
];

fn layer(folder: &str) -> usize {
    let top = folder.split('/').next().unwrap();
    LAYERS.iter().position(|it| it.contains(&top)).unwrap()
}

/// Every crate, from the bottom up.
pub fn crates() -> Vec<Crate> {
    let workspace = project_file("Cargo.toml");
    let folders = workspace
        .lines()
        .filter(|line| line.starts_with("missionc-"));
    let folders = folders.filter_map(|line| line.split_once("path = \"")?.1.split('"').next());
    let mut crates: Vec<_> = folders
        .map(|folder| {
            let manifest = project_file(format!("{folder}/Cargo.toml"));
            let lines = || {
                manifest
                    .lines()
                    .take_while(|line| !line.ends_with("dev-dependencies]"))
            };
            let uses =
                lines().filter_map(|line| line.strip_prefix("missionc-")?.split(['.', ' ']).next());
            let job = lines()
                .find_map(|line| line.strip_prefix("description = "))
                .unwrap();
            Crate {
                folder: folder.to_owned(),
                job: job.trim_matches('"').to_owned(),
                uses: uses.map(str::to_owned).collect(),
            }
        })
        .collect();
    crates.sort_by_key(|it| layer(&it.folder));
    crates
}

#[test]
fn no_crate_uses_a_higher_layer_and_nothing_on_the_boat_reads_source_text() {
    let crates = crates();
    for user in &crates {
        for name in &user.uses {
            let used = crates
                .iter()
                .find(|it| it.folder.rsplit('/').next() == Some(name))
                .unwrap();
            assert!(
                layer(&used.folder) <= layer(&user.folder),
                "{} uses {name}",
                user.folder
            );
            let may_read_source = user.folder == "compiler" || user.folder.starts_with("tools/");
            assert!(
                may_read_source || !["grammar", "compiler"].contains(&name.as_str()),
                "{} uses {name}",
                user.folder
            );
        }
    }
}

#[test]
fn the_stored_formats_depend_on_no_working_type() {
    let formats = crates()
        .into_iter()
        .find(|it| it.folder == "formats")
        .unwrap();
    assert_eq!(formats.uses, [""; 0]);
}

#[test]
fn no_code_outside_the_vehicles_crate_names_a_vehicle() {
    let folders = crates()
        .into_iter()
        .map(|it| it.folder + "/src")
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
