//! The distance to collision of every two swings, worked out beforehand.

use std::sync::Arc;

use missionc_geometry::Point;

use super::region::Region;
use super::stroke::{CENTRES, LEVELS, Swing};
use super::tail::Tail;
use crate::cache::Cache;

/// Radians in a unit of the table.
const UNIT: f64 = 0.025;
/// The least distance that counts as clear, and the least that repels nothing.
pub(super) const CLEAR: i8 = 2;
pub(super) const ROOMY: i8 = 7;

static TABLES: Cache<Tail, Arc<Table>> = Cache::new();

/// Mirroring both centrelines changes nothing, nor does negating both amplitudes. So it holds
/// only first centrelines of up to half a turn, and first amplitudes from 0 up: 1.5 MB.
pub(super) struct Table {
    pub region: Region,
    distances: Vec<i8>,
}

impl Table {
    pub fn of(tail: Tail) -> Arc<Self> {
        TABLES.get(tail, || Arc::new(Self::new(Region::new(tail))))
    }

    fn new(region: Region) -> Self {
        let mut distances = Vec::new();
        for (first, second) in (0..=LEVELS).flat_map(|a| (-LEVELS..=LEVELS).map(move |b| (a, b))) {
            let half = [first, second].map(|level| Swing { centre: 0, level }.amplitude());
            for (first, second) in (0..=CENTRES / 2).flat_map(|a| (0..CENTRES).map(move |b| (a, b)))
            {
                let middle = [first, second].map(|centre| Swing { centre, level: 0 }.centreline());
                let distance = region.distance(Point::from(middle), Point::from(half));
                distances.push((distance / UNIT).floor() as i8);
            }
        }
        Self { region, distances }
    }

    /// For a boat, and its neighbour `side` quarter turns from starboard.
    pub fn distance(&self, own: Swing, other: Swing, side: u8) -> i8 {
        let toward = side * (CENTRES / 4);
        let mut centres = [
            own.centre.wrapping_sub(toward) % CENTRES,
            other.centre.wrapping_sub(toward + CENTRES / 2) % CENTRES,
        ];
        if centres[0] > CENTRES / 2 {
            centres = centres.map(|centre| centre.wrapping_neg() % CENTRES);
        }
        let other_level = if own.level < 0 {
            -other.level
        } else {
            other.level
        };
        let levels = own.level.unsigned_abs() as usize * (2 * LEVELS + 1) as usize
            + (other_level + LEVELS) as usize;
        let row = levels * usize::from(CENTRES / 2 + 1) + usize::from(centres[0]);
        let index = row * usize::from(CENTRES) + usize::from(centres[1]);
        self.distances.get(index).copied().unwrap_or(i8::MIN)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::modboat::Model;
    use crate::modboat::tail::facing;

    #[test]
    fn its_symmetries_give_what_the_region_does() {
        let table = Table::of(Model::default().tail());
        let swing = |n: u32| Swing {
            centre: (n % 64) as u8,
            level: (n / 64 % 37) as i8 - LEVELS,
        };
        for n in 0..20_000 {
            let (own, other, side) = (swing(n * 7), swing(n * 1237 / 5), (n % 4) as u8);
            let middle = facing(own.centreline(), other.centreline(), side);
            let exact =
                (table.region).distance(middle, Point::new(own.amplitude(), other.amplitude()));
            let stored = f64::from(table.distance(own, other, side)) * UNIT;
            assert!(
                (exact.max(-3.2) - stored).abs() < 1.01 * UNIT,
                "{own:?} {other:?} {side}"
            );
        }
    }
}
