//! NMEA 0183: instruments' sentences in, and a course or the actuators' values out.

mod decode;
mod fields;
mod framer;
mod height;
mod link;
mod lists;
mod own;
mod route;
mod satellite;
mod write;

pub use decode::decode;
pub use fields::Fields;
pub use framer::Framer;
pub use height::write_height;
pub(crate) use link::Link;
pub(crate) use lists::bytes_a_tick;
pub use lists::{ListReader, write_list};
pub use own::{Mode, Reply, read_actuators, write_actuators};
pub use write::{Coordinates, Direction, write_sentence};

/// Metres a second in a knot.
pub const KNOT: f64 = 1852.0 / 3600.0;
