//! Names the build by a checksum of the source that runs on a boat.
//!
//! Two builds of the same source have the same name on any computer, so a laptop can tell that
//! it has the very code that a boat had.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

const SOURCES: [&str; 7] = [
    "boat", "channels", "formats", "geometry", "runtime", "vehicles", "vm",
];

fn main() -> io::Result<()> {
    let (root, mut files) = (Path::new("../.."), Vec::new());
    for folder in SOURCES {
        println!("cargo::rerun-if-changed={}", root.join(folder).display());
        list_rust_files(&root.join(folder), &mut files)?;
    }
    files.sort();
    let checksum = crc::Crc::<u64>::new(&crc::CRC_64_XZ);
    let mut digest = checksum.digest();
    for file in files {
        // A checkout on Windows may have other line ends.
        digest.update(fs::read_to_string(file)?.replace('\r', "").as_bytes());
    }
    let version = env::var("CARGO_PKG_VERSION").unwrap_or_default();
    println!(
        "cargo::rustc-env=MISSIONC_BUILD={version}+{:012x}",
        digest.finalize() >> 16
    );
    Ok(())
}

fn list_rust_files(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() && !path.ends_with("tests") {
            list_rust_files(&path, files)?;
        } else if path.extension().is_some_and(|it| it == "rs") {
            files.push(path);
        }
    }
    Ok(())
}
