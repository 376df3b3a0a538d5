//! The executive: the VM, the manoeuvres and the supervisor, as one state machine.
//!
//! It does no I/O and reads no clock. Its driver hands it sensor readings ten
//! times a second and sends on the demand that comes back. `missiond`, the dry
//! run and the replay of a log are such drivers.

#![deny(
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unwrap_used
)]

mod actions;
mod demand;
mod event;
mod executive;
mod ledger;
mod manoeuvre;
mod narrate;
mod navigator;
mod plan;
mod programs;
mod status_registers;
mod supervisor;
mod tick_context;

pub use demand::Demand;
pub use event::{Event, Work};
pub use executive::{
    Awaited, Command, Executive, HoldReason, Recovery, Refusal, ReturnHome, State,
};
pub use ledger::{Account, CutShort, Ledger, Omission, OmissionKind};
pub use navigator::Navigator;
pub use plan::{Plan, PlanError};
pub use programs::{HostedPrograms, Programs};
pub use supervisor::{Alarm, Cause, CauseInfo, Evidence, Figure};
