//! Text as people save and type it.
//!
//! Missions, scenarios and command-line values all come through this crate, so
//! an encoding or a spelling that works in one works in all of them.

mod address;
mod cursor;
mod decode;
mod file;
mod literal;
pub mod sheet;
mod suggest;
pub mod toml;
pub mod typography;
mod units;

pub use address::{Address, AddressError};
pub use decode::{DecodeError, decode, decode_as, encode_like};
pub use file::{LARGEST_SETTINGS, ReadError, read_file, read_stream};
pub use literal::{Axis, Literal, LiteralError, parse_coordinate, parse_quantity};
pub use suggest::nearest;
pub use units::{Dimension, Quantity, UNITS, Unit};
