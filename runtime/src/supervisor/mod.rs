//! What runs beside every mission and after its end, and cannot be switched off.

mod alarms;
mod battery;
mod edge;
mod runaway;

pub(crate) use alarms::Alarms;
pub(crate) use battery::BatteryWatch;
pub(crate) use edge::EdgeGuard;
pub(crate) use runaway::RunawayWatch;
