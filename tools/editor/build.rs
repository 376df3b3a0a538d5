//! Embeds Leaflet and CodeMirror as their makers publish them, at the versions and hashes in `package-lock.json`.
//!
//! Without a network the rest of missionc still builds, and `missionc edit` says what it lacks.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::read::GzDecoder;
use serde_json::Value;
use sha2::{Digest, Sha512};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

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
        let unpacked = out.join(format!("{name}-{version}"));
        let folder = unpacked.join("package");
        if !folder.join("whole").exists() {
            tar::Archive::new(GzDecoder::new(&download(name, version, hash)?[..]))
                .unpack(&unpacked)?;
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

/// By curl, which knows this computer's proxies and certificates. A TLS crate would need a C compiler.
fn download(name: &str, version: &str, hash: &str) -> Result<Vec<u8>> {
    let registry =
        std::env::var("NPM_CONFIG_REGISTRY").unwrap_or("https://registry.npmjs.org".to_owned());
    let unscoped = name.rsplit('/').next().unwrap_or(name);
    let url = format!(
        "{}/{name}/-/{unscoped}-{version}.tgz",
        registry.trim_end_matches('/')
    );
    let options = [
        "--fail",
        "--silent",
        "--show-error",
        "--location",
        "--retry",
        "2",
        "--connect-timeout",
        "15",
        "--max-time",
        "300",
    ];
    let output = Command::new("curl")
        .args(options)
        .arg(url)
        .output()
        .map_err(|error| format!("curl: {error}"))?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr)
            .lines()
            .next()
            .unwrap_or_default()
            .into());
    }
    let found = format!(
        "sha512-{}",
        BASE64_STANDARD.encode(Sha512::digest(&output.stdout))
    );
    (found == hash)
        .then_some(output.stdout)
        .ok_or(format!("{name} does not have its hash").into())
}
