//! Where a path may go: clear of obstacles, inside the safe area, and between floor and ceiling.

use std::ops::RangeInclusive;

use glam::DVec3;
use missionc_geometry::{SafeArea, Segment};

use super::model::AIRBORNE;
use crate::Sphere;

/// Points of a path are on or under the surface, or at least [`AIRBORNE`].
pub(super) fn is_in_air(point: DVec3) -> bool {
    point.z > AIRBORNE / 2.0
}

/// The nearest altitude that can be kept.
pub(super) fn keepable(altitude: f64) -> f64 {
    if altitude > AIRBORNE / 2.0 {
        altitude.max(AIRBORNE)
    } else if altitude < -0.1 {
        altitude
    } else {
        0.0
    }
}

pub(super) fn closest(from: DVec3, to: DVec3, point: DVec3) -> DVec3 {
    let span = to - from;
    from + span
        * ((point - from).dot(span) / span.length_squared().max(f64::MIN_POSITIVE)).clamp(0.0, 1.0)
}

pub(super) struct Space<'a> {
    pub area: &'a SafeArea,
    /// The metres to keep from its edges.
    pub room: f64,
    pub altitudes: RangeInclusive<f64>,
    /// Each grown by what is to be kept from it.
    pub spheres: Vec<Sphere>,
}

impl<'a> Space<'a> {
    /// Keeps `berth` from obstacles and `room` from edges, or as much as both `ends` of the path have.
    pub fn new(
        ends: [DVec3; 2],
        spheres: impl Iterator<Item = Sphere>,
        berth: f64,
        area: &'a SafeArea,
        room: f64,
        altitudes: RangeInclusive<f64>,
    ) -> Self {
        let [start, goal] = ends;
        let grown = |sphere: Sphere| Sphere {
            radius: sphere.radius + berth.min(sphere.gap(start).min(sphere.gap(goal)) - 0.03),
            ..sphere
        };
        let margin = area
            .margin(start.truncate())
            .min(area.margin(goal.truncate()));
        Self {
            area,
            room: room.min(0.9 * margin),
            altitudes: altitudes.start().min(start.z).min(goal.z)
                ..=altitudes.end().max(start.z).max(goal.z),
            spheres: spheres.map(grown).collect(),
        }
    }

    /// How deep an edge cuts into obstacles, in metres.
    pub fn intrusion(&self, from: DVec3, to: DVec3) -> f64 {
        let depth = |sphere: &Sphere| -sphere.gap(closest(from, to, sphere.centre)).min(0.0);
        self.spheres.iter().map(depth).sum()
    }

    /// Whether an edge from a point in bounds stays in them.
    pub fn is_in_bounds(&self, from: DVec3, to: DVec3) -> bool {
        // From outside, every way in crosses an edge.
        self.altitudes.contains(&to.z)
            && (self.room <= 0.0
                || self
                    .area
                    .is_clear(Segment::new(from.truncate(), to.truncate()), self.room))
    }

    pub fn is_clear(&self, from: DVec3, to: DVec3) -> bool {
        self.intrusion(from, to) == 0.0 && self.is_in_bounds(from, to)
    }

    pub fn is_path_clear(&self, path: &[DVec3]) -> bool {
        path.iter()
            .zip(path.iter().skip(1))
            .all(|(&from, &to)| self.is_clear(from, to))
    }

    /// The nearest point that a path may have.
    pub fn level(&self, point: DVec3) -> DVec3 {
        let altitude = keepable(
            point
                .z
                .max(*self.altitudes.start())
                .min(*self.altitudes.end()),
        );
        point.with_z(if altitude > *self.altitudes.end() {
            0.0
        } else {
            altitude
        })
    }
}

/// `point`, moved until it is `berth` from every sphere. One on the surface stays on it.
pub(super) fn pushed_out(
    mut point: DVec3,
    spheres: impl Iterator<Item = Sphere> + Clone,
    berth: f64,
    toward: DVec3,
) -> DVec3 {
    for sphere in spheres.clone().chain(spheres.clone()).chain(spheres) {
        if sphere.gap(point) >= berth {
            continue;
        }
        // From its very centre any way is as near, so take the one that the vehicle is on.
        let outward = point - sphere.centre + (toward - point).normalize_or(DVec3::X) * 0.05;
        let reach = sphere.radius + berth + 0.01;
        let moved = sphere.centre + outward.normalize_or(DVec3::X) * reach;
        point = if point.z != 0.0
            && is_in_air(moved) == is_in_air(point)
            && keepable(moved.z) == moved.z
        {
            moved
        } else {
            let across = (reach * reach - (point.z - sphere.centre.z).powi(2))
                .max(0.0)
                .sqrt();
            (sphere.centre + outward.with_z(0.0).normalize_or(DVec3::X) * across).with_z(point.z)
        };
    }
    point
}
