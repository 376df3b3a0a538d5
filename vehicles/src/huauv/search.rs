//! The online loop of the paper's Fig. 3: grow the tree, take its best path, check that, and stop if there is none.

use glam::DVec3;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;
use serde::{Deserialize, Serialize};

use super::aim::Aim;
use super::control::State;
use super::costs::{Survey, turning_joules};
use super::follow::Follower;
use super::refine::Refiner;
use super::rehearsal::Rehearsal;
use super::senses::Senses;
use super::space::{Space, is_in_air, keepable, pushed_out};
use super::tree::{Expansion, MOST_NODES, Tree};
use crate::Planner;

/// Iterations in a tick, with a path and without. Counting them, and not time, makes a run repeat.
const ITERATIONS: (u32, u32) = (20, 80);
/// A tree that has a path stops growing here.
const ENOUGH_NODES: usize = 800;
/// Ticks in which `best` goes on refining after anything has changed, and the gain that makes it switch.
const ROUNDS: u32 = 3;
const WORTHWHILE: f64 = 0.98;
/// Ticks after which it refines once more, since wind and current change too.
const RETHINK_TICKS: u32 = 150;
/// Metres between the hull and an obstacle, at a goal.
const GOAL_BERTH: f64 = 0.7;
/// Ticks between rehearsals of a path that is being followed.
const REHEARSAL_TICKS: u32 = 5;
/// Metres added to the berth each time that a path fails its rehearsal, and the most.
const CAUTION: (f64, f64) = (0.1, 0.8);

/// What one tick's search works from.
pub(super) struct Outlook<'a> {
    pub planner: Planner,
    pub survey: Survey,
    pub space: &'a Space<'a>,
    pub senses: &'a Senses,
    pub rehearsal: &'a Rehearsal<'a>,
}

/// The search for a way to one goal.
#[derive(Serialize, Deserialize)]
pub(super) struct Search {
    asked: DVec3,
    is_end_free: bool,
    /// That, or the nearest point to it that is clear of obstacles.
    pub goal: DVec3,
    pub follower: Follower,
    /// Whether the follower's path leads to the goal. Otherwise it stops.
    pub has_path: bool,
    pub caution: f64,
    tree: Option<Tree>,
    random: Pcg64Mcg,
    rounds_left: u32,
    ticks: u32,
}

impl Search {
    /// The search under way, or a new one if that no longer serves `aim`.
    pub fn toward<'a>(
        search: &'a mut Option<Self>,
        aim: &Aim,
        senses: &Senses,
        now: &Rehearsal<'_>,
    ) -> &'a mut Self {
        let (position, berth) = (now.state.position, now.model.radius + GOAL_BERTH);
        search.take_if(|search| {
            let is_blocked = senses
                .map
                .spheres()
                .any(|sphere| sphere.gap(search.goal) < berth - 0.15);
            let is_over = match aim.is_receding {
                true => position.distance(search.goal) < 1.5,
                false => {
                    search.asked.distance(aim.goal) > 0.5 || search.is_end_free != aim.is_end_free
                }
            };
            is_over || is_blocked && senses.has_map_changed
        });
        search.get_or_insert_with(|| {
            Self::new(
                aim,
                pushed_out(aim.goal, senses.map.spheres(), berth, position),
                now.state,
            )
        })
    }

    /// Its stream of random numbers is its own, and is set by where it starts and what it makes for.
    fn new(aim: &Aim, goal: DVec3, state: State) -> Self {
        let seed = (state.position + 3.0 * goal)
            .dot(DVec3::new(1e3, 1e5, 1e7))
            .abs() as u64;
        Self {
            asked: aim.goal,
            is_end_free: aim.is_end_free,
            goal,
            follower: Follower::stopping(state),
            has_path: false,
            caution: 0.0,
            tree: None,
            random: Pcg64Mcg::seed_from_u64(seed),
            rounds_left: ROUNDS,
            ticks: 0,
        }
    }

    pub fn has_arrived(&self) -> bool {
        self.has_path && self.follower.ahead().is_empty()
    }

    pub fn advance(&mut self, now: &Outlook<'_>) {
        self.ticks = self.ticks.wrapping_add(1);
        if now.senses.has_map_changed {
            self.rounds_left = ROUNDS;
            if let Some(tree) = &mut self.tree {
                tree.prune(tree.root(), |from, to| now.space.is_clear(from, to));
            }
        }
        if self.has_path
            && (now.senses.has_map_changed || self.ticks.is_multiple_of(REHEARSAL_TICKS))
        {
            let is_clear = now.space.is_path_clear(&self.remainder(now));
            if !is_clear || !self.passes(&self.follower.clone(), now) {
                self.stop(now);
            }
        }
        if self.has_arrived() {
            return;
        }
        if self.ticks.is_multiple_of(RETHINK_TICKS) {
            self.rounds_left = self.rounds_left.max(1);
        }
        if now.planner == Planner::Best && self.rounds_left > 0 {
            self.rounds_left -= 1;
            self.refine(now);
        }
        if now.planner != Planner::Best || !self.has_path {
            self.grow(now);
        }
    }

    fn here(now: &Outlook<'_>) -> DVec3 {
        let position = now.rehearsal.state.position;
        position.with_z(keepable(position.z))
    }

    /// The path from where the vehicle is. In mid-crossing that is straight above or below its end.
    fn remainder(&self, now: &Outlook<'_>) -> Vec<DVec3> {
        let (here, ahead) = (Self::here(now), self.follower.ahead());
        let crossing = ahead
            .first()
            .filter(|&&next| is_in_air(next) != is_in_air(here));
        [&[crossing.map_or(here, |next| next.with_z(here.z))], ahead].concat()
    }

    fn stop(&mut self, now: &Outlook<'_>) {
        (self.follower, self.has_path) = (Follower::stopping(now.rehearsal.state), false);
        self.rounds_left = ROUNDS;
    }

    /// Rehearses a path. If it fails, that branch is cut off, and the next keeps further away.
    fn passes(&mut self, follower: &Follower, now: &Outlook<'_>) -> bool {
        let Some(bad) = now
            .rehearsal
            .first_unsafe(follower, now.senses.map.spheres())
        else {
            return true;
        };
        self.caution = (self.caution + CAUTION.0).min(CAUTION.1);
        self.rounds_left = ROUNDS;
        self.tree.take_if(|tree| tree.root() == bad);
        if let Some(tree) = &mut self.tree {
            tree.prune(tree.root(), |_, to| to != bad);
        }
        false
    }

    fn adopt(&mut self, path: Vec<DVec3>, now: &Outlook<'_>) -> bool {
        let follower = Follower::new(path);
        let passes = self.passes(&follower, now);
        if passes {
            (self.follower, self.has_path) = (follower, true);
        }
        passes
    }

    fn refine(&mut self, now: &Outlook<'_>) -> Option<()> {
        let Rehearsal {
            speeds,
            flow,
            model,
            state,
            ..
        } = *now.rehearsal;
        let refiner = Refiner {
            space: now.space,
            joules: &|path| {
                speeds.path_joules(path, flow, model) + turning_joules(state.velocity, path, model)
            },
            is_end_free: self.is_end_free,
        };
        let known = self.has_path.then(|| self.remainder(now));
        let to_beat = known
            .as_ref()
            .map_or(f64::INFINITY, |path| WORTHWHILE * refiner.score(path));
        let path = refiner.refine(Self::here(now), self.goal, known, &mut self.random)?;
        (now.space.is_path_clear(&path) && refiner.score(&path) < to_beat && self.adopt(path, now))
            .then_some(())?;
        self.tree = None;
        Some(())
    }

    fn grow(&mut self, now: &Outlook<'_>) -> Option<()> {
        let expansion = match now.planner {
            Planner::Neutral => Expansion::Neutral,
            Planner::Wbeh => Expansion::WaterBiased,
            Planner::Eceh | Planner::Best => Expansion::EstimatedCosts(now.survey),
        };
        // The root is the point that the vehicle is committed to: the next of its path, or where it stops.
        let (here, has_path) = (Self::here(now), self.has_path);
        let committed = *self
            .follower
            .ahead()
            .first()
            .or(self.follower.path.first())?;
        if has_path && self.follower.ahead().len() < 2 {
            return None;
        }
        if let Some(tree) = self
            .tree
            .as_mut()
            .filter(|tree| has_path && tree.root() != committed)
        {
            tree.prune(committed, |_, _| true);
        }
        self.tree.take_if(|tree| {
            let root = tree.root();
            let is_in_reach = is_in_air(root) == is_in_air(here) && now.space.is_clear(here, root);
            !has_path && (!is_in_reach || tree.len() >= MOST_NODES)
        });
        let root = if has_path || now.space.is_clear(here, committed) {
            committed.with_z(keepable(committed.z))
        } else {
            here
        };
        let tree = self
            .tree
            .get_or_insert_with(|| Tree::new(root, self.goal, expansion, now.space));
        let iterations = match has_path {
            true if tree.len() >= ENOUGH_NODES => return None,
            true => ITERATIONS.0,
            false => ITERATIONS.1,
        };
        for _ in 0..iterations {
            tree.expand(expansion, now.space, &mut self.random);
        }
        let path = tree
            .best_path()
            .filter(|path| !has_path || path != self.follower.ahead())?;
        let from = if has_path {
            *self.follower.path.first()?
        } else {
            here
        };
        if self.adopt([&[from], path.as_slice()].concat(), now) && !has_path {
            self.rounds_left = ROUNDS;
        }
        Some(())
    }
}
