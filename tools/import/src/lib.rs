//! Writes missions: from other programs' files, and from nothing.
//!
//! Each format's reader gives what it has `found`. `choose` picks a route and an
//! area from that, and `write` makes the source, which is compiled before it is given out.

mod choose;
mod found;
mod names;
mod read;
mod shapes;
mod starter;
mod write;

use missionc_compiler::{Code, Diagnostic, Severity, compile};
use missionc_vehicles::Vehicle;

use found::Found;
pub use read::{AxisOrder, coordinates};
pub use starter::{Starter, starter};

/// What the files leave open.
#[derive(Clone)]
pub struct Options {
    /// The vehicle to write for.
    pub vehicle: Vehicle,
    /// The route to follow, by its name or number.
    pub route: Option<String>,
    /// The polygon that is the safe area, likewise, or `none`.
    pub area: Option<String>,
    /// The polygons that are keep-outs.
    pub keep_outs: Vec<String>,
    /// Metres within which a line is simplified.
    pub tolerance: Option<f64>,
    /// The order of a sheet's coordinates.
    pub order: Option<AxisOrder>,
    /// Whether a survey becomes a `scanarea`, and not its planned lines.
    pub scans: bool,
}

/// One file to import.
pub struct Input<'a> {
    /// Its name, without its folder.
    pub name: &'a str,
    /// All of it.
    pub bytes: &'a [u8],
}

/// A mission, and what it lacks of its files.
pub struct Imported {
    /// It compiles.
    pub source: String,
    /// Each is also a comment in the source.
    pub warnings: Vec<String>,
}

/// Makes one mission of all the files.
///
/// # Errors
/// A sentence that gives the reason.
pub fn import(inputs: &[Input<'_>], options: &Options) -> Result<Imported, String> {
    let mut found = Found::default();
    for input in inputs {
        read::read(input, options, &mut found)
            .map_err(|reason| format!("{}: {reason}", input.name))?;
    }
    let names: Vec<_> = inputs.iter().map(|it| it.name).collect();
    let names = names.join(" and ");
    let chosen = choose::choose(found, options).map_err(|reason| format!("{names}: {reason}"))?;
    let written = |round| {
        let imported = write::write(&names, &chosen, options.vehicle.profile(), round);
        let diagnostics = compile(&imported.source, Some(&options.vehicle)).diagnostics;
        (imported, diagnostics)
    };
    let (mut imported, mut diagnostics) = written(write::BoxRound::Waypoints);
    if chosen.boundary.is_none() && blocked_legs(&diagnostics) > (0, 0) {
        let wider = written(write::BoxRound::KeepOutsToo);
        if blocked_legs(&wider.1) < blocked_legs(&diagnostics) {
            (imported, diagnostics) = wider;
        }
    }
    match diagnostics
        .iter()
        .find(|it| it.code.severity() == Severity::Error)
    {
        None => Ok(imported),
        Some(error) => {
            let advice = if chosen.boundary.is_some() {
                "; `--area none` leaves the safe area out"
            } else {
                ""
            };
            Err(format!(
                "{names}: that makes no mission: {}{advice}",
                error.message
            ))
        }
    }
}

/// The number that have no way through, and the number whose way is too narrow.
fn blocked_legs(diagnostics: &[Diagnostic]) -> (usize, usize) {
    let count = |code| diagnostics.iter().filter(|it| it.code == code).count();
    (count(Code::NoRoute), count(Code::NarrowPassage))
}
