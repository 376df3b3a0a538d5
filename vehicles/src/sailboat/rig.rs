//! The sails: main and jib as one foil on one sheet. Every figure here is assumed.

use missionc_geometry::Point;

use crate::ApparentWind;
use crate::hull::AIR_DENSITY;

/// Degrees of boom with the sheet hauled in, and with it loose.
const CLOSE_HAULED: f64 = 19.0;
const LOOSE: f64 = 90.0;
/// Degrees of attack below which a soft sail only flaps, and at which it pulls best.
const LUFFING: f64 = 10.0;
pub const BEST_ATTACK: f64 = 30.0;
const BEST_LIFT: f64 = 1.1;

/// How far a sheet between 0 (loose) and 1 (hauled in) lets the boom out, in degrees.
pub fn boom_limit(sheet: f64) -> f64 {
    LOOSE - (LOOSE - CLOSE_HAULED) * sheet
}

/// The sheet that lets the boom out this far.
pub fn sheet_for(boom: f64) -> f64 {
    ((LOOSE - boom) / (LOOSE - CLOSE_HAULED)).clamp(0.0, 1.0)
}

/// The sails' force, forward and to starboard, of `area` square metres at `attack` degrees.
pub fn force(ApparentWind(air): ApparentWind, attack: f64, area: f64) -> Point {
    let filled = ((attack - LUFFING) / (BEST_ATTACK - LUFFING)).clamp(0.0, 1.0);
    let stalled = ((attack - BEST_ATTACK) / (90.0 - BEST_ATTACK)).clamp(0.0, 1.0);
    let lift = BEST_LIFT * filled * (1.0 - stalled * stalled);
    let drag = 0.03 + 0.21 * filled * filled + 0.96 * stalled;
    // Lift is square to the wind, on the side toward the bow.
    let toward_bow = air.perp() * -air.y.signum();
    (air * drag + toward_bow * lift) * (air.length() * AIR_DENSITY / 2.0 * area)
}
