//! Embeds Leaflet and CodeMirror as their makers publish them, at the versions and hashes in `package-lock.json`.
//!
//! Without a network the rest of missionc still builds, and `missionc edit` says what it lacks.

use std::fs;
use std::path::{Path, PathBuf};

use npm_utils::registry::Registry;
use npm_utils::{Result, download, extract, integrity};
use serde_json::Value;

const LOCK: &str = "../../package-lock.json";

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed={LOCK}");
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    let rows = libraries(&out).unwrap_or_else(|error| {
        println!("cargo::warning=`missionc edit` is left out, as its libraries could not be downloaded: {error}");
        // A file that is not there makes the next build try again.
        println!("cargo::rerun-if-changed={}", out.join("retry").display());
        String::new()
    });
    Ok(fs::write(out.join("libraries.rs"), format!("&[{rows}]"))?)
}

/// A row of Rust for each file: the name that imports it, and its text.
fn libraries(out: &Path) -> Result<String> {
    let (lock, mut rows): (Value, _) = (serde_json::from_slice(&fs::read(LOCK)?)?, String::new());
    for (path, package) in lock["packages"].as_object().ok_or("no packages")? {
        let Some(name) = path
            .strip_prefix("node_modules/")
            .filter(|_| package["dev"] != true)
        else {
            continue;
        };
        let [version, hash] =
            ["version", "integrity"].map(|key| package[key].as_str().unwrap_or_default());
        let folder = out.join(format!("{name}-{version}"));
        if !folder.join("whole").exists() {
            let archive = download::fetch(&Registry::npm().tarball_url(name, version))?;
            integrity::verify(name, &archive, hash)?;
            extract::tar_gz(&archive, &folder, Some("package/"), extract::Select::All)?;
            fs::write(folder.join("whole"), "")?;
        }
        let manifest: Value = serde_json::from_slice(&fs::read(folder.join("package.json"))?)?;
        let mut files = vec![(format!("{name}/LICENSE"), "LICENSE")];
        match manifest["exports"]["import"].as_str() {
            Some(module) => files.push((name.to_owned(), module)),
            None if name == "leaflet" => files.extend([
                (name.to_owned(), "dist/leaflet-src.esm.js"),
                (format!("{name}.css"), "dist/leaflet.css"),
            ]),
            None => return Err(format!("{name} names no module").into()),
        }
        rows.extend(
            files.iter().map(|(name, file)| {
                format!("({name:?}, include_str!({:?})),\n", folder.join(file))
            }),
        );
    }
    Ok(rows)
}
