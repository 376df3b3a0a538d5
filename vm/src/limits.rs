//! The bounds that keep the machine's memory and time fixed.

pub use missionc_formats::image::IMAGE_BYTES;

/// Waypoints, and separately the corners of the safe area.
pub const WAYPOINTS: usize = 20_000;
/// Corners of all keep-outs together.
pub const KEEP_OUT_CORNERS: usize = 20_000;
/// `@when` events.
pub const EVENTS: usize = 256;
/// Action lists and procedures together.
pub const ROUTINES: usize = 30_000;
/// Terms in one expression.
pub const TERMS: usize = 1024;
/// Values that an expression holds at once.
pub const OPERANDS: usize = 80;
/// Action lists on the stack.
pub const LISTS: usize = 64;
/// Procedure calls and `repeat` blocks open at once in one list.
pub const NESTING: usize = 32;
/// Instructions and expression terms a tick.
pub const TICK_BUDGET: u32 = 4096;
