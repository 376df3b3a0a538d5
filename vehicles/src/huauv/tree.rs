//! The rapidly-exploring random tree, and the paper's three ways to grow it.

use glam::DVec3;
use rand::RngExt;
use rand_pcg::Pcg64Mcg;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use serde::{Deserialize, Serialize};

use super::costs::Survey;
use super::model::{AIRBORNE, SUBMERGED};
use super::space::{Space, is_in_air};

/// The paper gives none of these. Metres of an edge, and of ECEH's neighbourhood.
const SEGMENT: f64 = 2.0;
const NEIGHBOURHOOD: f64 = 4.0;
/// The share of samples that are the goal, and of the rest that WBEH takes from the water alone.
const GOAL_BIAS: f64 = 0.05;
const WATER_BIAS: f64 = 0.7;
/// Metres beyond the root and the goal that are sampled.
const SURROUNDINGS: f64 = 12.0;
pub(super) const MOST_NODES: usize = 2000;

#[derive(Clone, Copy)]
pub(super) enum Expansion {
    Neutral,
    WaterBiased,
    EstimatedCosts(Survey),
}

impl Expansion {
    /// Without estimates, the best path is the shortest.
    fn cost(self, from: DVec3, to: DVec3) -> f64 {
        match self {
            Self::EstimatedCosts(survey) => survey.joules(from, to),
            _ => from.distance(to),
        }
    }
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Node {
    at: DVec3,
    /// The root is its own, and comes first.
    parent: usize,
    /// Of the edge from its parent.
    cost: f64,
    /// Of the edge from it to the goal, if there is one.
    to_goal: Option<f64>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Tree {
    goal: DVec3,
    nodes: Vec<Node>,
    index: RTree<GeomWithData<[f64; 3], usize>>,
}

/// Only a vertical edge may cross the surface.
fn may_join(from: DVec3, to: DVec3) -> bool {
    is_in_air(from) == is_in_air(to) || from.truncate().distance(to.truncate()) < 0.01
}

impl Tree {
    pub fn new(root: DVec3, goal: DVec3, expansion: Expansion, space: &Space<'_>) -> Self {
        let mut tree = Self {
            goal,
            nodes: Vec::new(),
            index: RTree::new(),
        };
        tree.add(root, 0, 0.0, expansion, space);
        tree
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn root(&self) -> DVec3 {
        self.at(0)
    }

    fn at(&self, node: usize) -> DVec3 {
        self.nodes.get(node).map_or(self.goal, |node| node.at)
    }

    /// A node and its ancestors, short of the root.
    fn lineage(&self, node: usize) -> impl Iterator<Item = &Node> {
        let step = |&node: &usize| Some(self.nodes.get(node)?.parent);
        let numbers = std::iter::successors(Some(node), step).take_while(|&node| node != 0);
        numbers
            .take(self.nodes.len())
            .filter_map(|node| self.nodes.get(node))
    }

    fn cost_to(&self, node: usize) -> f64 {
        self.lineage(node).map(|node| node.cost).sum()
    }

    fn add(
        &mut self,
        at: DVec3,
        parent: usize,
        cost: f64,
        expansion: Expansion,
        space: &Space<'_>,
    ) {
        let goal = self.goal;
        let reaches =
            at.distance(goal) <= SEGMENT && may_join(at, goal) && space.is_clear(at, goal);
        self.index
            .insert(GeomWithData::new(at.to_array(), self.nodes.len()));
        self.nodes.push(Node {
            at,
            parent,
            cost,
            to_goal: reaches.then(|| expansion.cost(at, goal)),
        });
    }

    fn sample(&self, expansion: Expansion, space: &Space<'_>, random: &mut Pcg64Mcg) -> DVec3 {
        if random.random_bool(GOAL_BIAS) {
            return self.goal;
        }
        let (mut low, mut high) = (
            self.root().min(self.goal) - SURROUNDINGS,
            self.root().max(self.goal) + SURROUNDINGS,
        );
        (low.z, high.z) = (
            low.z.max(*space.altitudes.start()),
            high.z.min(*space.altitudes.end()),
        );
        if matches!(expansion, Expansion::WaterBiased)
            && low.z < 0.0
            && random.random_bool(WATER_BIAS)
        {
            high.z = high.z.min(0.0);
        }
        let mut draw = || low + (high - low) * DVec3::from_array(random.random());
        let inside = (0..8)
            .map(|_| draw())
            .find(|point| space.area.contains(point.truncate()));
        inside.unwrap_or(self.goal)
    }

    /// One iteration of the paper's Algorithm 1 or 2.
    pub fn expand(
        &mut self,
        expansion: Expansion,
        space: &Space<'_>,
        random: &mut Pcg64Mcg,
    ) -> Option<()> {
        (self.nodes.len() < MOST_NODES).then_some(())?;
        let sample = self.sample(expansion, space, random);
        let closest = self.index.nearest_neighbor(sample.to_array())?.data;
        let from = self.at(closest);
        let mut new = from + (sample - from).clamp_length_max(SEGMENT);
        if is_in_air(from) != is_in_air(new) {
            new = from.with_z(if is_in_air(new) {
                new.z.max(AIRBORNE)
            } else {
                new.z.min(SUBMERGED)
            });
        }
        let new = space.level(new);
        let is_repeat = self
            .index
            .locate_within_distance(new.to_array(), 0.01)
            .next()
            .is_some();
        (!is_repeat && may_join(from, new) && space.is_clear(from, new)).then_some(())?;
        let mut neighbours: Vec<_> = match expansion {
            Expansion::EstimatedCosts(_) => {
                let near = self
                    .index
                    .locate_within_distance(new.to_array(), NEIGHBOURHOOD.powi(2));
                let alike = near
                    .map(|it| it.data)
                    .filter(|&it| is_in_air(self.at(it)) == is_in_air(new));
                alike.map(|node| (node, self.cost_to(node))).collect()
            }
            _ => Vec::new(),
        };
        neighbours.sort_by_key(|&(node, _)| node);
        let (mut parent, mut least) = (closest, self.cost_to(closest) + expansion.cost(from, new));
        for &(node, cost) in &neighbours {
            let cost = cost + expansion.cost(self.at(node), new);
            if cost < least && space.is_clear(self.at(node), new) {
                (parent, least) = (node, cost);
            }
        }
        let number = self.nodes.len();
        self.add(
            new,
            parent,
            expansion.cost(self.at(parent), new),
            expansion,
            space,
        );
        for (node, cost) in neighbours {
            let edge = expansion.cost(new, self.at(node));
            if least + edge < cost - 1e-6 && space.is_clear(new, self.at(node)) {
                let node = self.nodes.get_mut(node)?;
                (node.parent, node.cost) = (number, edge);
            }
        }
        Some(())
    }

    /// The cheapest way from the root to the goal.
    pub fn best_path(&self) -> Option<Vec<DVec3>> {
        let total =
            |(number, node): (usize, &Node)| Some((number, node.to_goal? + self.cost_to(number)));
        let (last, _) = self
            .nodes
            .iter()
            .enumerate()
            .filter_map(total)
            .min_by(|a, b| a.1.total_cmp(&b.1))?;
        let back = self.lineage(last).map(|node| node.at).chain([self.root()]);
        let mut path: Vec<_> = [self.goal].into_iter().chain(back).collect();
        path.reverse();
        path.dedup();
        Some(path)
    }

    /// Makes the node at `root` the root, and keeps only what is joined to it by edges that are safe.
    pub fn prune(&mut self, root: DVec3, is_safe: impl Fn(DVec3, DVec3) -> bool) -> Option<()> {
        let root = self.index.locate_at_point(root.to_array())?.data;
        let mut children = vec![Vec::new(); self.nodes.len()];
        for (number, node) in self.nodes.iter().enumerate().skip(1) {
            children.get_mut(node.parent)?.push(number);
        }
        let (mut kept, mut pending) = (Vec::new(), vec![(root, 0)]);
        while let Some((number, parent)) = pending.pop() {
            let node = *self.nodes.get(number)?;
            let safe = children
                .get(number)?
                .iter()
                .filter(|&&child| is_safe(node.at, self.at(child)));
            pending.extend(safe.map(|&child| (child, kept.len())));
            let to_goal = node.to_goal.filter(|_| is_safe(node.at, self.goal));
            kept.push(Node {
                parent,
                to_goal,
                ..node
            });
        }
        let entries = kept
            .iter()
            .enumerate()
            .map(|(number, node)| GeomWithData::new(node.at.to_array(), number));
        (self.index, self.nodes) = (RTree::bulk_load(entries.collect()), kept);
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use missionc_geometry::SafeArea;
    use rand::SeedableRng;

    use super::*;
    use crate::Sphere;

    const START: DVec3 = DVec3::new(-7.0, 0.0, 5.0);
    const GOAL: DVec3 = DVec3::new(7.0, 0.0, -5.0);

    fn grown(expansion: Expansion, space: &Space<'_>) -> Tree {
        let (mut tree, random) = (
            Tree::new(START, GOAL, expansion, space),
            &mut Pcg64Mcg::seed_from_u64(1),
        );
        (0..1500).for_each(|_| _ = tree.expand(expansion, space, random));
        tree
    }

    fn empty_space(area: &SafeArea) -> Space<'_> {
        Space::new(
            [START, GOAL],
            std::iter::empty(),
            1.0,
            area,
            1.0,
            -10.0..=10.0,
        )
    }

    #[test]
    fn each_expansion_does_what_it_is_for_and_crosses_the_surface_upright() {
        let area = SafeArea::default();
        let space = empty_space(&area);
        let costs = |air, water| {
            Expansion::EstimatedCosts(Survey {
                air,
                water,
                crossing: 1.0,
            })
        };
        let [neutral, biased, cheap_air, cheap_water] = [
            Expansion::Neutral,
            Expansion::WaterBiased,
            costs(1.0, 5.0),
            costs(5.0, 1.0),
        ]
        .map(|it| grown(it, &space));
        let wet = |tree: &Tree| {
            tree.nodes.iter().filter(|it| !is_in_air(it.at)).count() as f64 / tree.len() as f64
        };
        assert!(wet(&neutral) < 0.55 && wet(&biased) > 0.7);
        let crossing = |tree: &Tree| {
            let path = tree.best_path().unwrap();
            assert!(path.windows(2).all(|edge| may_join(edge[0], edge[1])));
            path.iter().find(|&&point| !is_in_air(point)).unwrap().x
        };
        assert!(crossing(&cheap_air) > 2.0 && crossing(&cheap_water) < -2.0);
        assert!(
            [neutral, biased]
                .iter()
                .all(|tree| crossing(tree).abs() < 20.0)
        );
    }

    #[test]
    fn a_new_obstacle_prunes_the_branches_through_it() {
        let area = SafeArea::default();
        let mut space = empty_space(&area);
        let mut tree = grown(Expansion::Neutral, &space);
        let (before, centre) = (tree.len(), tree.best_path().unwrap()[4]);
        space.spheres.push(Sphere {
            centre,
            radius: 1.5,
        });
        tree.prune(START, |from, to| space.is_clear(from, to));
        assert!(tree.len() > 1 && tree.len() < before && tree.index.size() == tree.len());
        assert!(
            tree.nodes
                .iter()
                .all(|node| space.is_clear(tree.at(node.parent), node.at))
        );
    }
}
