//! Picks one route and one safe area from what was found, and names all that is passed over.

use std::collections::HashSet;

use missionc_geometry::Position;
use missionc_input::sheet::excerpt;

use crate::Options;
use crate::found::{Found, Polygon, Role, Route, Spot, Step};
use crate::shapes::{self, Water};

/// Metres within which a track is simplified, unless the user says.
const TOLERANCE: f64 = 5.0;
/// A drawn line with more points than this is taken for a track.
const LONGEST_ROUTE: usize = 500;
/// Metres beyond which a plan's home is left over from another site.
const FARTHEST_HOME: f64 = 100_000.0;
const MOST_LISTED: usize = 30;

/// All that the mission will have.
#[derive(Default)]
pub(crate) struct Chosen {
    /// Points to define first, so that they keep their names and their order.
    pub marks: Vec<Spot>,
    pub home: Option<Spot>,
    pub steps: Vec<Step>,
    pub boundary: Option<Vec<Position>>,
    pub keep_outs: Vec<(String, Vec<Position>)>,
    pub warnings: Vec<String>,
}

pub(crate) fn choose(found: Found, options: &Options) -> Result<Chosen, String> {
    let Found {
        routes,
        points,
        polygons,
        home,
        warnings,
    } = found;
    if routes.is_empty() && points.is_empty() && polygons.is_empty() {
        let reasons = warnings.iter().map(|it| format!("; {it}"));
        return Err(format!(
            "it holds no point, route or area{}",
            reasons.take(3).collect::<String>()
        ));
    }
    let mut chosen = Chosen {
        home,
        warnings,
        ..Chosen::default()
    };
    chosen.take_route(routes, options)?;
    let outlines = polygons
        .iter()
        .filter(|it| matches!(it.role, Role::KeepOut | Role::Scan(_)));
    let corners: HashSet<_> = outlines
        .flat_map(|it| &it.outer)
        .map(|it| it.to_e7())
        .collect();
    let is_corner = |spot: &Spot| corners.contains(&spot.position.to_e7());
    let is_of_points = chosen.steps.is_empty();
    if is_of_points {
        chosen.steps.extend(
            points
                .iter()
                .filter(|it| !is_corner(it))
                .cloned()
                .map(Step::Visit),
        );
        chosen.marks = points;
    } else {
        let visited: HashSet<_> = visits(&chosen.steps)
            .iter()
            .map(|it| it.position.to_e7())
            .collect();
        let left = points
            .iter()
            .filter(|it| !is_corner(it) && !visited.contains(&it.position.to_e7()));
        chosen.leave_out(
            "waypoints that are not on the route",
            left.map(describe).collect(),
            "",
        );
    }
    chosen.take_polygons(&polygons, options)?;
    if let Some(water) = chosen.water().filter(|_| is_of_points) {
        let is_outside = |spot: &Spot| !is_corner(spot) && !water.holds(spot.position);
        let outside = chosen
            .marks
            .extract_if(.., |it| is_outside(it))
            .map(|it| describe(&it))
            .collect();
        chosen
            .steps
            .retain(|step| !matches!(step, Step::Visit(spot) if is_outside(spot)));
        chosen.leave_out("points outside safe water", outside, "");
    }
    chosen.check_home();
    chosen.give_a_target()?;
    Ok(chosen)
}

pub(crate) fn visits(steps: &[Step]) -> Vec<&Spot> {
    let of_each = steps.iter().flat_map(|step| match step {
        Step::Visit(spot) => vec![spot],
        Step::Repeat(_, steps) => visits(steps),
        _ => Vec::new(),
    });
    of_each.collect()
}

fn describe(spot: &Spot) -> String {
    format!("{} ({})", excerpt(&spot.name), spot.position)
        .trim()
        .to_owned()
}

/// Each as the user would choose it.
fn numbered<'a>(names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let name = |(name, number): (&str, usize)| {
        if name.is_empty() {
            number.to_string()
        } else {
            format!("{number} ({})", excerpt(name))
        }
    };
    names.zip(1..).map(name).collect()
}

pub(crate) fn listed(items: &[String]) -> String {
    match items.split_at_checked(MOST_LISTED) {
        Some((first, rest @ [_, ..])) => format!("{} and {} more", first.join(", "), rest.len()),
        _ => items.join(", "),
    }
}

/// The index that a number or a name picks.
fn pick<'a>(
    noun: &str,
    wanted: &str,
    names: impl Iterator<Item = &'a str> + Clone,
) -> Result<usize, String> {
    let words = |name: &str| {
        name.split_whitespace()
            .map(str::to_lowercase)
            .collect::<Vec<_>>()
    };
    let by_number = wanted
        .parse::<usize>()
        .ok()
        .and_then(|it| it.checked_sub(1))
        .filter(|&it| it < names.clone().count());
    by_number
        .or_else(|| names.clone().position(|name| words(name) == words(wanted)))
        .ok_or_else(|| match &numbered(names)[..] {
            [] => format!("there is no {noun} at all"),
            all => format!("there is no {noun} `{wanted}`; choose from {}", listed(all)),
        })
}

impl Chosen {
    fn leave_out(&mut self, what: &str, items: Vec<String>, advice: &str) {
        self.warnings.extend(
            (!items.is_empty()).then(|| format!("{what} are left out: {}{advice}", listed(&items))),
        );
    }

    fn water(&self) -> Option<Water> {
        Some(Water::new(
            self.boundary.as_ref()?,
            self.keep_outs.iter().map(|it| &it.1),
        ))
    }

    fn take_route(&mut self, mut routes: Vec<Route>, options: &Options) -> Result<(), String> {
        let names = routes.iter().map(|it| it.name.as_str());
        let index = match options.route.as_deref() {
            Some("none") => None,
            Some(wanted) => Some(pick("route", wanted, names.clone())?),
            None => (0..routes.len()).min_by_key(|&index| routes[index].is_track),
        };
        let mut others = numbered(names);
        index.map(|index| others.remove(index));
        self.leave_out("other routes and tracks", others, "; `--route` chooses one");
        let Some(route) = index.map(|index| routes.swap_remove(index)) else {
            return Ok(());
        };
        let spots = visits(&route.steps);
        let is_line = route.steps.iter().all(|it| matches!(it, Step::Visit(_)));
        let is_long = spots.len() > LONGEST_ROUTE && spots.iter().all(|it| it.name.is_empty());
        let tolerance = options
            .tolerance
            .or((route.is_track || is_long).then_some(TOLERANCE));
        self.steps = match tolerance.filter(|&it| is_line && it > 0.0) {
            None => route.steps,
            Some(tolerance) => {
                let kept = shapes::simplified(
                    &spots.iter().map(|it| it.position).collect::<Vec<_>>(),
                    tolerance,
                );
                if kept.len() < spots.len() {
                    let (all, left) = (spots.len(), kept.len());
                    self.warnings.push(format!("the line's {all} points are simplified to {left}, within {tolerance} m; `--tolerance` changes that"));
                }
                kept.into_iter()
                    .map(|index| route.steps[index].clone())
                    .collect()
            }
        };
        Ok(())
    }

    fn take_polygons(&mut self, polygons: &[Polygon], options: &Options) -> Result<(), String> {
        let names = polygons.iter().map(|it| it.name.as_str());
        let mut roles: Vec<_> = polygons.iter().map(|it| it.role).collect();
        for wanted in &options.keep_outs {
            roles[pick("polygon", wanted, names.clone())?] = Role::KeepOut;
        }
        let targets: Vec<_> = visits(&self.steps).iter().map(|it| it.position).collect();
        let holds_all = |&index: &usize| {
            let water = Water::of(&polygons[index]);
            targets.iter().all(|&it| water.holds(it))
        };
        let with = |role| Vec::from_iter((0..roles.len()).filter(|&index| roles[index] == role));
        let (fences, plain) = (with(Role::SafeArea), with(Role::Unknown));
        let area = match options.area.as_deref() {
            Some("none") => None,
            Some(wanted) => Some(pick("polygon", wanted, names.clone())?),
            // A fence that the route leaves is a mistake to report, and no reason to do without.
            None => fences
                .iter()
                .copied()
                .find(holds_all)
                .or(fences.first().copied())
                .or_else(|| plain.into_iter().find(holds_all)),
        };
        let mut unused = Vec::new();
        for (index, (polygon, listed)) in polygons.iter().zip(numbered(names)).enumerate() {
            match roles[index] {
                _ if area == Some(index) => {
                    self.boundary = Some(polygon.outer.clone());
                    self.keep_outs.extend(
                        polygon
                            .holes
                            .iter()
                            .map(|hole| (String::from("island"), hole.clone())),
                    );
                }
                Role::KeepOut => {
                    self.keep_outs
                        .push((polygon.name.clone(), polygon.outer.clone()));
                    self.warnings.extend(
                        (!polygon.holes.is_empty()).then(|| {
                            format!("keep-out {listed} is taken whole, without its holes")
                        }),
                    );
                }
                Role::Scan(spacing) => {
                    let usual = (2.0 * options.vehicle.profile().clearance)
                        .max(options.vehicle.profile().least_spacing);
                    self.steps.extend(spacing.is_none().then(|| {
                        Step::Warning(format!(
                            "scan area {listed} has no spacing, so this one is a guess"
                        ))
                    }));
                    self.steps.push(Step::Scan {
                        spacing: spacing.unwrap_or(usual),
                        corners: polygon.outer.clone(),
                    });
                }
                _ => unused.push(listed),
            }
        }
        let is_unfit = area.is_none() && options.area.is_none();
        let what = if is_unfit {
            "polygons that do not hold all the points"
        } else {
            "other polygons"
        };
        self.leave_out(what, unused, "; `--area` and `--keep-out` choose them");
        Ok(())
    }

    fn check_home(&mut self) {
        let first = visits(&self.steps)
            .into_iter()
            .map(|it| it.position)
            .find(|&it| Some(it) != self.home.as_ref().map(|it| it.position));
        let water = self.water();
        let is_astray = |home: &mut Spot| {
            first.is_some_and(|it| it.distance_to(home.position) > FARTHEST_HOME)
                || water.is_some_and(|it| !it.holds(home.position))
        };
        if let Some(home) = self.home.take_if(is_astray) {
            self.warnings.push(format!("the home position, {}, is far off or outside safe water, so failsafes do not go there", home.position));
        }
    }

    /// An area alone gets one waypoint, for its author to go on from.
    fn give_a_target(&mut self) -> Result<(), String> {
        if !visits(&self.steps).is_empty()
            || self.steps.iter().any(|it| matches!(it, Step::Scan { .. }))
        {
            return Ok(());
        }
        let middle = self
            .water()
            .map(|water| Spot::at(water.middle()).named("middle"));
        let Some(target) = self.home.clone().or(middle) else {
            let skipped = self.steps.iter().filter_map(|it| {
                if let Step::Warning(text) = it {
                    Some(text)
                } else {
                    None
                }
            });
            let reasons: String = self
                .warnings
                .iter()
                .chain(skipped)
                .take(3)
                .map(|it| format!("; {it}"))
                .collect();
            return Err(format!("there is no point to go to{reasons}"));
        };
        self.warnings.push(format!(
            "there is no route, so the mission only goes to `{}`",
            target.name
        ));
        self.steps.push(Step::Visit(target));
        Ok(())
    }
}
