//! The shortest way between two points that keeps clear of every edge.
//!
//! It is an A* search over turning points set off from the corners that jut
//! into safe water. A line is tested only when the search takes it, and the
//! search can be spread over many ticks.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::f64::consts::FRAC_PI_4;
use std::task::Poll;

use serde::{Deserialize, Serialize};

use crate::{Bearing, Point, SafeArea, Segment, polygon};

/// Shares of the wanted clearance to try, in order, where the water is narrow.
const CLEARANCE_SHARES: [f64; 4] = [1.0, 0.6, 0.3, 0.1];
/// Lines run exactly at the clearance, so their test allows a little less.
const TOLERANCE: f64 = 0.95;
/// Bounds a search's memory, at about 4 MB. Past it, the least promising half is dropped.
const MOST_CANDIDATES: usize = 1 << 18;
/// With more turning points than this, the search presses toward the goal, and
/// may settle for a route up to half as long again as the shortest.
const MOST_TURNS_FOR_SHORTEST: usize = 1000;
const HASTE: f64 = 1.5;
/// The work of testing a line against one edge, and of queueing a line, where weighing a turning point is 1.
const EDGE_WORK: usize = 5;
const QUEUE_WORK: usize = 15;

/// A way through safe water.
#[derive(Clone, Debug, PartialEq)]
pub struct Route {
    /// Its points: the start (moved off an edge that it is too near), each turn, and the goal.
    pub points: Vec<Point>,
    /// The clearance that it keeps, but for its approach to a goal near an edge.
    pub clearance: f64,
    /// How many corners it turns at.
    pub turns: usize,
}

impl Route {
    /// Its legs in order.
    pub fn legs(&self) -> impl Iterator<Item = Segment> {
        polygon::sides(&self.points).take(self.points.len().saturating_sub(1))
    }

    /// Its length.
    pub fn length(&self) -> f64 {
        self.legs().map(Segment::length).sum()
    }
}

/// A safe area, prepared for finding routes with one clearance.
#[derive(Clone, Debug)]
pub struct Router {
    area: SafeArea,
    levels: Vec<ControlLevel>,
}

#[derive(Clone, Debug)]
struct ControlLevel {
    clearance: f64,
    turns: Vec<Turn>,
}

#[derive(Clone, Copy, Debug)]
struct Turn {
    at: Point,
    /// The directions of the way round the corner, before and after this point.
    arriving: Point,
    leaving: Point,
}

impl Turn {
    /// A shortest route only ever brushes past a corner.
    fn is_brushed_by(&self, line: Point) -> bool {
        self.arriving.perp_dot(line) * self.leaving.perp_dot(line) <= 1e-6 * line.length_squared()
    }
}

impl Router {
    /// Prepares `area` for a vehicle that wants `clearance` from its edges.
    pub fn new(area: SafeArea, clearance: f64) -> Self {
        let level = |share: &f64| {
            let clearance = clearance * share;
            let rings = area.rings().iter();
            let turns = rings.flat_map(|ring| turning_points(ring, clearance));
            let turns = turns.filter(|turn| area.margin(turn.at) >= clearance * TOLERANCE);
            ControlLevel {
                clearance,
                turns: turns.collect(),
            }
        };
        let levels = CLEARANCE_SHARES.iter().map(level).collect();
        Self { area, levels }
    }

    /// The safe area.
    pub fn area(&self) -> &SafeArea {
        &self.area
    }
}

fn turning_points(ring: &[Point], clearance: f64) -> impl Iterator<Item = Turn> {
    let sides = polygon::sides(ring);
    let pairs = sides.clone().zip(sides.cycle().skip(1));
    pairs.flat_map(move |(before, after)| {
        let course = Bearing::of(before.direction());
        // Safe water is on the left, so a corner juts into it where the ring turns right.
        let angle = course.turn_to(Bearing::of(after.direction()));
        let steps = (angle / FRAC_PI_4 - 0.01)
            .ceil()
            .max(f64::from(angle > 1e-9));
        let step = angle / steps;
        (0..steps as u8).map(move |index| {
            let heading = |part: f64| course.turned(step * (f64::from(index) + part)).unit();
            Turn {
                at: before.to + heading(0.5).perp() * clearance / libm::cos(step / 2.0),
                arriving: heading(0.0),
                leaving: heading(1.0),
            }
        })
    })
}

/// A search for one route.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Search {
    from: Point,
    to: Point,
    level: usize,
    attempt: Option<Attempt>,
}

/// The search at one clearance.
#[derive(Clone, Debug, Serialize, Deserialize)]
struct Attempt {
    start: Point,
    goal: Point,
    /// For each turning point that has been reached: from where, and after how far.
    reached: Vec<Option<(Node, f64)>>,
    /// Untested lines by the least length of a route through them, in `f64` bits.
    candidates: BinaryHeap<Reverse<(u64, Node, Node)>>,
}

/// The index of a turning point, or one of the two ends.
type Node = u32;
const START: Node = u32::MAX;
const GOAL: Node = u32::MAX - 1;

impl Search {
    /// Begins a search.
    pub fn new(from: Point, to: Point) -> Self {
        Self {
            from,
            to,
            level: 0,
            attempt: None,
        }
    }

    /// Searches until `work` is spent (a unit is a few nanoseconds). `Ready(None)` means no route.
    pub fn advance(&mut self, router: &Router, work: &mut usize) -> Poll<Option<Route>> {
        while let Some(level) = router.levels.get(self.level) {
            if *work == 0 {
                return Poll::Pending;
            }
            if self.attempt.is_none() {
                *work = work.saturating_sub(4 * EDGE_WORK * router.area.edges_a_line());
                self.attempt = Attempt::new(&router.area, level, self.from, self.to);
            }
            let attempt = self.attempt.as_mut();
            match attempt.map(|attempt| attempt.step(&router.area, level, work)) {
                Some(Poll::Pending) => {}
                Some(Poll::Ready(Some(mut route))) => {
                    if route.points.last() != Some(&self.to) {
                        route.points.push(self.to);
                    }
                    return Poll::Ready(Some(route));
                }
                None | Some(Poll::Ready(None)) => {
                    (self.level, self.attempt) = (self.level + 1, None);
                }
            }
        }
        Poll::Ready(None)
    }
}

impl Attempt {
    fn new(area: &SafeArea, level: &ControlLevel, from: Point, to: Point) -> Option<Self> {
        let off_the_edge = |point: Point| {
            let moved = area.nearest_with_margin(point, level.clearance)?;
            let is_in_sight = || area.is_clear(Segment::new(point, moved), 1e-6);
            (moved == point || area.margin(point) < 1e-3 || is_in_sight()).then_some(moved)
        };
        Some(Self {
            start: off_the_edge(from)?,
            goal: off_the_edge(to)?,
            reached: Vec::new(),
            // The straight line is tried first, before any turning point is weighed.
            candidates: [Reverse((0, START, GOAL))].into(),
        })
    }

    fn place(&self, level: &ControlLevel, node: Node) -> Point {
        match level.turns.get(node as usize) {
            Some(turn) => turn.at,
            None if node == START => self.start,
            None => self.goal,
        }
    }

    fn way_to(&self, node: Node) -> Option<(Node, f64)> {
        self.reached.get(node as usize).copied().flatten()
    }

    fn step(
        &mut self,
        area: &SafeArea,
        level: &ControlLevel,
        work: &mut usize,
    ) -> Poll<Option<Route>> {
        *work = work.saturating_sub(2 * QUEUE_WORK);
        let Some(Reverse((_, from, to))) = self.candidates.pop() else {
            return Poll::Ready(None);
        };
        if self.way_to(to).is_some() {
            return Poll::Pending;
        }
        *work = work.saturating_sub(EDGE_WORK * area.edges_a_line());
        let line = Segment::new(self.place(level, from), self.place(level, to));
        let is_clear = area.is_clear(line, level.clearance * TOLERANCE);
        if is_clear && to == GOAL {
            return Poll::Ready(Some(self.route(level, from)));
        } else if (from, to) == (START, GOAL) {
            self.reached = vec![None; level.turns.len()];
            self.expand(level, START, 0.0, work);
        } else if is_clear {
            let distance = self.way_to(from).map_or(0.0, |(_, so_far)| so_far) + line.length();
            if let Some(slot) = self.reached.get_mut(to as usize) {
                *slot = Some((from, distance));
            }
            self.expand(level, to, distance, work);
        }
        if self.candidates.len() > MOST_CANDIDATES {
            *work = work.saturating_sub(MOST_CANDIDATES);
            let mut candidates = std::mem::take(&mut self.candidates).into_vec();
            candidates.select_nth_unstable_by_key(MOST_CANDIDATES / 2, |candidate| candidate.0);
            candidates.truncate(MOST_CANDIDATES / 2);
            self.candidates = candidates.into();
        }
        Poll::Pending
    }

    fn expand(&mut self, level: &ControlLevel, node: Node, so_far: f64, work: &mut usize) {
        let queued = self.candidates.len();
        let (here, turn_here) = (self.place(level, node), level.turns.get(node as usize));
        let goal = self.goal;
        let haste = if level.turns.len() > MOST_TURNS_FOR_SHORTEST {
            HASTE
        } else {
            1.0
        };
        // Positive floats order as their bits do.
        let estimate =
            |via: Point| (so_far + here.distance(via) + haste * via.distance(goal)).to_bits();
        if node != START {
            self.candidates.push(Reverse((estimate(goal), node, GOAL)));
        }
        for ((turn, reached), index) in level.turns.iter().zip(&self.reached).zip(0..GOAL) {
            let line = turn.at - here;
            let brushes = |own: &Turn| own.is_brushed_by(line) && turn.is_brushed_by(line);
            if reached.is_none() && turn_here.is_none_or(brushes) {
                self.candidates
                    .push(Reverse((estimate(turn.at), node, index)));
            }
        }
        *work =
            work.saturating_sub(level.turns.len() + QUEUE_WORK * (self.candidates.len() - queued));
    }

    fn route(&self, level: &ControlLevel, last: Node) -> Route {
        let backwards = std::iter::successors(Some(last), |&node| Some(self.way_to(node)?.0));
        let mut points: Vec<_> = backwards.map(|node| self.place(level, node)).collect();
        points.reverse();
        let turns = points.len() - 1;
        points.push(self.goal);
        Route {
            points,
            clearance: level.clearance,
            turns,
        }
    }
}
