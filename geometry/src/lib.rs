//! Geodesy, safe areas, routes inside them, and scan patterns.
//!
//! All geometry is done in a flat [`Frame`], in metres east and north.

#![deny(
    clippy::expect_used,
    clippy::indexing_slicing,
    clippy::panic,
    clippy::unwrap_used
)]

mod bearing;
mod coverage;
mod frame;
mod nearest_edge_cache;
pub mod polygon;
mod position;
mod projection_cache;
mod route;
mod safe_area;
pub mod scan;
mod segment;
mod site;

pub use bearing::{Bearing, wrap_angle};
pub use coverage::{CoverageGrid, CoveredAreas};
pub use frame::{Frame, TrueNorth};
pub use nearest_edge_cache::NearestEdgeCache;
pub use position::Position;
pub use projection_cache::ProjectionCache;
pub use route::{Route, Router, Search};
pub use safe_area::{Edge, SafeArea};
pub use segment::Segment;
pub use site::{Fence, Site, SiteFlaw};

/// Metres east (`x`) and north (`y`) in a frame; also a velocity in those axes.
pub type Point = glam::DVec2;
