//! Obstacles, and the channel in which a vehicle that senses them is told of them.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::{List, ListChannel, ListItems, Readings};

/// The most obstacles that are taken in one tick.
pub const MOST_OBSTACLES: usize = 32;

/// The obstacles in sight: metres true east, north and up from the vehicle, and a radius.
pub(crate) const OBSTACLES: ListChannel = ListChannel {
    name: "obstacles",
    unit: "m",
    item_length: 4,
    limit: 25_000.0,
    sentence: "PMSNO",
    items: ListItems::UpTo(MOST_OBSTACLES),
};

/// An obstacle.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Sphere {
    /// Metres east, north and up.
    pub centre: DVec3,
    /// In metres.
    pub radius: f64,
}

impl Sphere {
    /// The sphere of this radius, so many metres east, north and up.
    pub fn new([east, north, up, radius]: [f64; 4]) -> Self {
        let centre = DVec3::new(east, north, up);
        Self { centre, radius }
    }

    /// The obstacles in sight, placed from the vehicle in true east and north.
    pub fn in_sight(readings: &Readings) -> impl Iterator<Item = Self> {
        let values = readings
            .lists
            .get(&OBSTACLES)
            .map_or(&[][..], |it| &it.values);
        values
            .as_chunks()
            .0
            .iter()
            .copied()
            .map(Self::new)
            .filter(|it| it.radius >= 0.0)
    }

    /// The reading that tells of these obstacles.
    pub fn reading(spheres: &[Self]) -> List {
        let values = spheres
            .iter()
            .flat_map(|it| it.centre.extend(it.radius).to_array());
        OBSTACLES.list(values.collect::<Vec<_>>())
    }

    /// Metres from its surface to a point, which are negative inside it.
    pub fn gap(self, point: DVec3) -> f64 {
        self.centre.distance(point) - self.radius
    }
}
