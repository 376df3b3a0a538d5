//! The polygons that a mission scans, and how much of each the track has covered.

use missionc_formats::checkpoint as stored;
use missionc_geometry::{CoverageGrid, CoveredAreas, Point, Segment};
use missionc_vm::{Instruction, Place};

use super::{Omission, OmissionKind};
use crate::Plan;
use crate::plan::amount;

/// Each takes about 2 kB, and a little of every tick.
pub(super) const MOST_SURVEYS: usize = 64;
/// The track is taken in straight pieces of this share of the finest spacing.
const PIECE: f64 = 0.2;
/// A sound scan misses a little, where it wanders and where it keeps clear of an edge.
const LEAST_COVERED: f64 = 0.9;
/// An island in a scan is no omission.
const LEAST_SAFE: f64 = 0.75;

/// One polygon at one spacing, however often it is scanned.
struct Survey {
    place: Place,
    corners: Vec<u16>,
    spacing: f64,
    grid: CoverageGrid,
    has_begun: bool,
    ended_at: Option<f64>,
}

pub(super) struct Surveys {
    all: Vec<Survey>,
    /// Where the last piece of the track ended, and the least length of the next.
    last: Option<Point>,
    piece: f64,
}

impl Surveys {
    /// Lays out the scans whose spacing is known already, so that the way to them counts too.
    pub fn new(plan: &Plan) -> Self {
        let mut surveys = Self {
            all: Vec::new(),
            last: None,
            piece: f64::INFINITY,
        };
        // Half of the room is left for scans that do begin.
        let known = plan
            .places()
            .filter_map(|(place, it)| Some((place, fixed_spacing(it)?)));
        for (place, spacing) in known.take(MOST_SURVEYS / 2) {
            surveys.find_or_add(place, spacing, plan);
        }
        surveys
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// Says whether there was room for it.
    pub fn begin(&mut self, place: Place, spacing: f64, plan: &Plan) -> bool {
        let survey = self.find_or_add(place, spacing, plan);
        survey
            .map(|it| (it.place, it.has_begun, it.ended_at) = (place, true, None))
            .is_some()
    }

    /// Ends the scan at `place`, or without one every scan.
    pub fn end(&mut self, place: Option<Place>, time: f64) {
        let is_meant =
            |it: &&mut Survey| it.has_begun && place.is_none_or(|place| place == it.place);
        for survey in self.all.iter_mut().filter(is_meant) {
            survey.ended_at.get_or_insert(time);
        }
    }

    #[inline]
    pub fn pass(&mut self, point: Point, plan: &Plan) {
        let from = *self.last.get_or_insert(point);
        if from.distance_squared(point) >= self.piece * self.piece {
            self.last = Some(point);
            for survey in &mut self.all {
                survey.grid.sweep(Segment::new(from, point));
                survey.grid.prepare(plan.area());
            }
        }
    }

    /// The way from the last point to the next is not known.
    pub fn break_track(&mut self) {
        self.last = None;
    }

    /// The share that is covered, and the omissions. Scans that are under way are judged only if the run is `over_at` a time.
    pub fn judge(&self, plan: &Plan, over_at: Option<f64>) -> (Option<f64>, Vec<Omission>) {
        let (mut sum, mut omissions) = (None, Vec::new());
        for survey in self.all.iter().filter(|it| it.has_begun) {
            let CoveredAreas {
                asked,
                safe,
                covered,
            } = survey.grid.areas(plan.area());
            let (all_safe, all_covered) = sum.get_or_insert((0.0, 0.0));
            (*all_safe, *all_covered) = (*all_safe + safe, *all_covered + covered);
            let Some(time) = survey.ended_at.or(over_at) else {
                continue;
            };
            let line = plan.mission().line(survey.place);
            let mut omit = |kind, share: f64, rest: &str| {
                let detail = format!("{} % of the scan's {rest}", (100.0 * share).ceil());
                omissions.push(Omission::new(kind, time, line, &detail));
            };
            if safe < LEAST_SAFE * asked {
                omit(
                    OmissionKind::ScanOutside,
                    1.0 - safe / asked,
                    "area is not safe water, and was left out",
                );
            }
            if covered < LEAST_COVERED * safe {
                omit(
                    OmissionKind::ScanIncomplete,
                    1.0 - covered / safe,
                    "safe water was not covered",
                );
            }
        }
        let share = |(safe, covered): (f64, f64)| if safe > 0.0 { covered / safe } else { 0.0 };
        (sum.map(share), omissions)
    }

    pub fn save(&self) -> Vec<stored::Survey> {
        let has_news = |it: &&Survey| it.has_begun || it.grid.marks().iter().any(|&row| row != 0);
        let save = |it: &Survey| stored::Survey {
            place: it.place,
            spacing: it.spacing,
            has_begun: it.has_begun,
            ended_at: it.ended_at,
            marks: it.grid.marks().to_vec(),
        };
        self.all.iter().filter(has_news).map(save).collect()
    }

    pub fn restore(&mut self, saved: &[stored::Survey], plan: &Plan) {
        for saved in saved {
            if let Some(it) = self.find_or_add(saved.place, saved.spacing, plan) {
                (it.place, it.has_begun, it.ended_at) =
                    (saved.place, saved.has_begun, saved.ended_at);
                it.grid.restore(&saved.marks);
            }
        }
    }

    fn find_or_add(&mut self, place: Place, spacing: f64, plan: &Plan) -> Option<&mut Survey> {
        let Instruction::Scan { corners, .. } = plan.mission().instruction(place)? else {
            return None;
        };
        let is_same = |it: &Survey| it.spacing == spacing && it.corners == *corners;
        if !self.all.iter().any(is_same) && self.all.len() < MOST_SURVEYS && spacing > 0.0 {
            let points = corners.iter().map(|&index| plan.waypoint(index));
            self.piece = self.piece.min(PIECE * spacing);
            self.all.push(Survey {
                place,
                corners: corners.clone(),
                spacing,
                grid: CoverageGrid::new(points.collect(), spacing / 2.0),
                has_begun: false,
                ended_at: None,
            });
        }
        self.all.iter_mut().find(|it| is_same(it))
    }
}

/// A scan's spacing, unless that is worked out at run time.
pub(super) fn fixed_spacing(instruction: &Instruction) -> Option<f64> {
    match instruction {
        Instruction::Scan { spacing, .. } => {
            spacing.as_constant().map(amount).filter(|it| *it > 0.0)
        }
        _ => None,
    }
}
