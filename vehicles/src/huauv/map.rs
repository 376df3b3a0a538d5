//! The obstacles that have been sensed.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::Sphere;

/// Beyond this many, the furthest is forgotten.
const MOST: usize = 128;
/// Metres by which one must seem to have moved, for paths to be checked again.
const MOVED: f64 = 0.15;
/// Ticks for which one that ought to be in sight may go unseen. It was then misplaced, or has gone.
const UNSEEN_TICKS: u32 = 50;

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Known {
    sphere: Sphere,
    /// Where it was when paths were last checked.
    checked_at: DVec3,
    ticks_unseen: u32,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Map(Vec<Known>);

impl Map {
    /// Takes what is seen from `position`, and says whether paths must be checked again.
    ///
    /// Each sighting places its sphere anew, so an error in the vehicle's own position cancels out.
    pub fn update(
        &mut self,
        seen: impl Iterator<Item = Sphere>,
        position: DVec3,
        sight: f64,
    ) -> bool {
        self.0.retain_mut(|known| {
            known.ticks_unseen += u32::from(known.sphere.gap(position) < sight - 1.0);
            known.ticks_unseen < UNSEEN_TICKS
        });
        let mut has_changed = false;
        for sphere in seen {
            let unlikeness = |known: &Known| {
                known.sphere.centre.distance(sphere.centre)
                    + 2.0 * (known.sphere.radius - sphere.radius).abs()
            };
            let likest = self
                .0
                .iter_mut()
                .min_by(|a, b| unlikeness(a).total_cmp(&unlikeness(b)));
            let mut fresh = Known {
                sphere,
                checked_at: sphere.centre,
                ticks_unseen: 0,
            };
            match likest.filter(|known| unlikeness(known) < 0.5) {
                Some(known) if known.checked_at.distance(sphere.centre) < MOVED => {
                    fresh.checked_at = known.checked_at;
                    *known = fresh;
                }
                Some(known) => (*known, has_changed) = (fresh, true),
                None => {
                    self.0.push(fresh);
                    has_changed = true;
                }
            }
        }
        if self.0.len() > MOST {
            self.0
                .sort_by(|a, b| a.sphere.gap(position).total_cmp(&b.sphere.gap(position)));
            self.0.truncate(MOST);
        }
        has_changed
    }

    pub fn spheres(&self) -> impl Iterator<Item = Sphere> + Clone {
        self.0.iter().map(|known| known.sphere)
    }
}
