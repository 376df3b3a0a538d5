//! Writes missions and runs in the formats that other programs read.
//!
//! People script against these keys and columns, so they are spelt out here and
//! not derived from the types inside.

mod export;
mod readings;
mod summary;
mod trace;
mod track;

pub use export::EXPORTS;
pub use readings::ReadingsCsv;
pub use summary::{add_account, summary_json, sweep_json};
pub use trace::trace_json;
pub use track::{Track, TrackFormat, TrackPoint};

/// `value` to so many decimals, with no negative zero.
fn rounded(value: f64, decimals: i32) -> f64 {
    let scale = 10_f64.powi(decimals);
    (value * scale).round() / scale + 0.0
}
