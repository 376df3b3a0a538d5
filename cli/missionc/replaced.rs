//! What becomes of a file that an output would replace.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use missionc_input::{LARGEST_SETTINGS, ReadError, read_file};
use missionc_shore::{Key, KeyError};
use missionc_vm::is_image;

/// Enough of a file to tell its kind.
const HEAD_BYTES: u64 = 1024;

/// How each kind of text that we generate begins, and what soon follows to show that it is ours.
/// Missions and profiles are not here, because people edit those.
const OPENINGS: [(&str, &str); 8] = [
    ("t,lat", ""),
    ("{\"t\":", ""),
    ("{\"outcome\":", ""),
    (
        "{\"type\":\"FeatureCollection\"",
        "\"properties\":{\"kind\":",
    ),
    ("<?xml", "<gpx version=\"1.1\" creator=\"missionc\""),
    ("<?xml", "<Document>\n<Placemark><name>"),
    ("<svg id=\"chart\"", ""),
    (
        "<!DOCTYPE html><html lang=\"en\"><head>",
        "Content-Security-Policy",
    ),
];

#[derive(PartialEq)]
enum Generated {
    Image,
    Log,
    /// The index of its opening.
    Text(usize),
}

/// Fails if the file holds a key, or might: a boat that has that key could no longer be reached.
pub fn refuse_key(path: &Path) -> io::Result<()> {
    match read_file(path, LARGEST_SETTINGS).map(|bytes| Key::from_file(&bytes)) {
        Ok(Ok(_) | Err(KeyError::Version(_))) => Err(io::Error::other(
            "it holds a key, and a boat may depend on it; choose another name",
        )),
        Err(ReadError::Io(error)) if error.kind() != ErrorKind::NotFound => Err(io::Error::other(
            format!("what is there cannot be read ({error}), and may be a key"),
        )),
        _ => Ok(()),
    }
}

/// Copies `old` aside unless it is empty, the same as `new`, or an earlier output of that kind.
/// Gives the copy, which may be one that was there already.
pub fn back_up(old: &Path, new: &Path) -> io::Result<Option<PathBuf>> {
    if fs::metadata(old).map_or(true, |it| it.len() == 0) {
        return Ok(None);
    }
    let kind = generated(old)?;
    if kind.is_some() && kind == generated(new)? || are_same(old, new) {
        return Ok(None);
    }
    let mut names = (1..u32::MAX).map(|number| {
        let mut name = old.as_os_str().to_owned();
        name.push(".bak");
        if number > 1 {
            name.push(number.to_string());
        }
        PathBuf::from(name)
    });
    let is_free = |name: &Path| name.symlink_metadata().is_err();
    let backup = names
        .find(|name| is_free(name) || !name.is_symlink() && are_same(old, name))
        .ok_or(ErrorKind::AlreadyExists)?;
    if is_free(&backup) {
        copy_to_new(old, &backup)?;
    }
    Ok(Some(backup))
}

fn generated(path: &Path) -> io::Result<Option<Generated>> {
    let mut head = Vec::new();
    File::open(path)?.take(HEAD_BYTES).read_to_end(&mut head)?;
    let text = String::from_utf8_lossy(&head);
    Ok(match head[..] {
        _ if is_image(&head) => Some(Generated::Image),
        // A frame begins with a zero, and holds none.
        [0, 1..=255, 1..=255, ..] => Some(Generated::Log),
        _ => OPENINGS
            .iter()
            .position(|(start, mark)| text.starts_with(start) && text.contains(mark))
            .map(Generated::Text),
    })
}

fn are_same(a: &Path, b: &Path) -> bool {
    let length = |path| fs::metadata(path).ok().map(|it| it.len());
    length(a) == length(b) && matches!((fs::read(a), fs::read(b)), (Ok(a), Ok(b)) if a == b)
}

fn copy_to_new(from: &Path, to: &Path) -> io::Result<()> {
    let (mut original, mut copy) = (File::open(from)?, File::create_new(to)?);
    let mut fill = || {
        copy.set_permissions(original.metadata()?.permissions())?;
        io::copy(&mut original, &mut copy)?;
        copy.sync_all()
    };
    fill().inspect_err(|_| _ = fs::remove_file(to))
}
