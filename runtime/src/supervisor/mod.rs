//! What runs beside every mission and after its end, and cannot be switched off.
//!
//! Each monitor is a file that looks and proposes. The table in `arbiter.rs` says which one wins.

mod alarm;
mod arbiter;
mod autopilot;
mod battery;
mod budget;
mod cannot_stop;
mod edge;
mod fault;
mod heading_lost;
mod link_lost;
mod monitor;
mod no_thrust;
mod notices;
mod out_of_control;
mod position_lost;
mod stale_sensor;
mod stall;
mod way_home;
mod wild_fix;
mod wind_sensor;

pub use alarm::{Alarm, CauseInfo, Evidence, Figure};
pub use arbiter::Cause;
pub(crate) use arbiter::{Stage, Supervisor};
pub(crate) use monitor::MissionView;
