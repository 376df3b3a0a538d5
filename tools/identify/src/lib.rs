//! Fits a boat's drag coefficients to its log or track.
//!
//! The paper reads each from one steady manoeuvre in still water. A real log has noise and a
//! current, so here the same equations are run on the logged thrust, and the coefficients are
//! those for which they follow the logged motion best.

mod clean;
mod fit;
mod fitted;
mod log;
mod misfit;
mod recording;
mod track;

pub use fit::{Estimate, fit};
pub use fitted::FittedProfile;
pub use log::LogRecording;
pub use recording::Recording;
pub use track::read_track;

/// Why nothing can be fitted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages say it")]
pub enum Error {
    #[error(
        "this is neither a boat's log nor a track with the columns `t`, `heading`, and `east` and `north` or `lat` and `lon`"
    )]
    NotATrack,
    #[error("the track needs a column for each actuator, such as {0}")]
    NoActuators(String),
    #[error(
        "line {line}: `{}` in the column `{column}` is not a number",
        missionc_input::typography::printable(text)
    )]
    NotANumber {
        line: u64,
        column: &'static str,
        text: String,
    },
    #[error("line {0}: an actuator is at {1}, and must be a share of full power, from -1 to 1")]
    OutOfRange(u64, String),
    #[error("the log is of a {logged}, and not of a {asked}")]
    OtherVehicle {
        logged: &'static str,
        asked: &'static str,
    },
    #[error(
        "the log was made at `steering` level, so the thrust is not in it; run the mission at `actuators` level"
    )]
    NoThrust,
    #[error(
        "the {0}'s force does not follow from its actuators alone, so its drag cannot be fitted"
    )]
    NoDynamics(&'static str),
    #[error("it holds less than ten seconds of position, heading and thrust together")]
    TooShort,
}
