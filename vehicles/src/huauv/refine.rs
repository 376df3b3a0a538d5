//! The `best` planner's own part: tries the few routes that could be cheapest, and bends the best round obstacles.

use glam::DVec3;
use rand::RngExt;
use rand_pcg::Pcg64Mcg;

use super::model::{AIRBORNE, SUBMERGED};
use super::space::{Space, closest, is_in_air};

/// Changes tried in one call, and the most points that a route may be given.
const TRIES: u32 = 300;
const MOST_POINTS: usize = 10;
/// Joules that a metre through an obstacle counts as. Any at all counts as one more.
const PENALTY: f64 = 2000.0;

/// A path through `points`, with a vertical edge above the one in the water wherever the medium changes.
fn with_crossings(points: &[DVec3]) -> Vec<DVec3> {
    let mut path: Vec<DVec3> = Vec::with_capacity(points.len() + 4);
    for &point in points {
        if let Some(&last) = path
            .last()
            .filter(|&&last| is_in_air(last) != is_in_air(point))
        {
            let (wet, dry) = if is_in_air(point) {
                (last, point)
            } else {
                (point, last)
            };
            if wet.truncate().distance(dry.truncate()) > 0.01 {
                path.push(wet.with_z(AIRBORNE));
            }
        }
        if path.last().is_none_or(|last| last.distance(point) > 0.01) {
            path.push(point);
        }
    }
    path
}

/// Straight; along the surface; low over it; and with the climb or the dive made on a slant.
pub(super) fn plain_routes(start: DVec3, goal: DVec3) -> [Vec<DVec3>; 6] {
    let via = |points: &[DVec3]| [&[start], points, &[goal]].concat();
    // The point at `altitude` that a slant from `end` reaches, with so many metres along for each one up or down.
    let slant = |end: DVec3, other: DVec3, altitude: f64, run: f64| {
        let toward = (other - end).with_z(0.0);
        (end + toward.clamp_length_max((run * end.z.abs()).min(toward.length() / 2.0)))
            .with_z(altitude)
    };
    let afloat = |end: DVec3, other, run| {
        if is_in_air(end) {
            end.with_z(0.0)
        } else {
            slant(end, other, 0.0, run)
        }
    };
    let aloft = |end: DVec3, other, run| {
        if is_in_air(end) {
            end
        } else {
            slant(end, other, SUBMERGED.max(end.z), run)
        }
    };
    let flown = |run| {
        via(&[
            aloft(start, goal, run),
            start.midpoint(goal).with_z(AIRBORNE),
            aloft(goal, start, run),
        ])
    };
    [
        via(&[]),
        via(&[afloat(start, goal, 0.0), afloat(goal, start, 0.0)]),
        via(&[afloat(start, goal, 1.5), afloat(goal, start, 1.5)]),
        via(&[aloft(start, goal, 1.0), aloft(goal, start, 1.0)]),
        flown(0.0),
        flown(1.0),
    ]
    .map(|points| with_crossings(&points))
}

pub(super) struct Refiner<'a> {
    pub space: &'a Space<'a>,
    pub joules: &'a dyn Fn(&[DVec3]) -> f64,
    /// Whether the path may end at any altitude.
    pub is_end_free: bool,
}

impl Refiner<'_> {
    /// The cost of a path, which is far more if it is not clear.
    pub fn score(&self, path: &[DVec3]) -> f64 {
        let penalty = |(&from, &to): (&DVec3, &DVec3)| match self.space.intrusion(from, to) {
            _ if !self.space.is_in_bounds(from, to) => f64::INFINITY,
            0.0 => 0.0,
            metres => PENALTY * (1.0 + metres),
        };
        path.iter()
            .zip(path.iter().skip(1))
            .map(penalty)
            .sum::<f64>()
            + (self.joules)(path)
    }

    /// The best that it can make of `known` paths and the plain routes. It may not be clear.
    pub fn refine(
        &self,
        start: DVec3,
        goal: DVec3,
        known: Option<Vec<DVec3>>,
        random: &mut Pcg64Mcg,
    ) -> Option<Vec<DVec3>> {
        let levels = [goal.z, 0.0, start.z, AIRBORNE];
        let ends = levels
            .into_iter()
            .take(if self.is_end_free { 4 } else { 1 });
        let routes = ends.flat_map(|altitude| plain_routes(start, goal.with_z(altitude)));
        let mut scored: Vec<_> = routes
            .chain(known)
            .map(|path| (self.score(&path), path))
            .collect();
        scored.sort_by(|a, b| a.0.total_cmp(&b.0));
        let best = scored.first()?.clone();
        // The cheapest but for what is in its way may be the best once it is bent.
        let in_bounds = scored.into_iter().filter(|it| it.0.is_finite());
        let cheapest =
            in_bounds.min_by(|a, b| (self.joules)(&a.1).total_cmp(&(self.joules)(&b.1)))?;
        let bent = [best, cheapest].map(|start| self.descend(start, random));
        bent.into_iter()
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, path)| path)
    }

    fn descend(&self, mut best: (f64, Vec<DVec3>), random: &mut Pcg64Mcg) -> (f64, Vec<DVec3>) {
        for _ in 0..TRIES / 2 {
            let Some(path) = self.changed(&best.1, random) else {
                continue;
            };
            let score = self.score(&path);
            if score < best.0 {
                best = (score, path);
            }
        }
        best
    }

    /// The path with a point cut out, moved, or added where an obstacle is in the way.
    fn changed(&self, path: &[DVec3], random: &mut Pcg64Mcg) -> Option<Vec<DVec3>> {
        let (mut points, inner) = (path.to_vec(), path.len().checked_sub(2)?);
        let size = 0.2 + 3.0 * random.random::<f64>().powi(2);
        let nudge = (DVec3::from_array(random.random()) * 2.0 - 1.0) * size;
        // The surface and the lowest flight are each cheaper than anything near them.
        let nudge = if random.random_bool(0.5) {
            nudge.with_z(0.0)
        } else {
            nudge
        };
        let chosen = 1 + random.random_range(0..inner.max(1));
        match random.random_range(0..5) {
            0 if inner > 0 => _ = points.remove(chosen),
            1 | 2 if inner > 0 => {
                let old = *points.get(chosen)?;
                // Both ends of a crossing move together.
                for point in points
                    .get_mut(1..=inner)?
                    .iter_mut()
                    .filter(|it| it.truncate() == old.truncate())
                {
                    *point = self.space.level(
                        *point
                            + if *point == old {
                                nudge
                            } else {
                                nudge.with_z(0.0)
                            },
                    );
                }
            }
            _ if points.len() < MOST_POINTS => {
                let (edge, point) = self.place_to_bend(path, random)?;
                points.insert(edge + 1, self.space.level(point + nudge));
            }
            _ => return None,
        }
        Some(with_crossings(&points))
    }

    /// Beside the first obstacle in the way, or else anywhere: an edge's number, and a point.
    fn place_to_bend(&self, path: &[DVec3], random: &mut Pcg64Mcg) -> Option<(usize, DVec3)> {
        let mut edges = path.iter().zip(path.iter().skip(1)).enumerate();
        let blocked = edges.clone().find_map(|(edge, (&from, &to))| {
            let passing = self
                .space
                .spheres
                .iter()
                .map(|sphere| (sphere, closest(from, to, sphere.centre)));
            let (sphere, point) = passing
                .into_iter()
                .find(|(sphere, point)| sphere.gap(*point) < 0.0)?;
            Some((
                edge,
                sphere.centre
                    + (point - sphere.centre).normalize_or(DVec3::X) * 1.15 * sphere.radius,
            ))
        });
        blocked.or_else(|| {
            let (edge, (&from, &to)) = edges.nth(random.random_range(0..path.len() - 1))?;
            Some((edge, from.lerp(to, random.random())))
        })
    }
}
