//! Keeps enough of a run to draw it, in a fixed amount of memory.

use std::collections::VecDeque;

use missionc_channels::ChannelValues;
use missionc_geometry::{Bearing, Point};
use missionc_runtime::{Cause, Event, Plan};
use missionc_sim::{DryRun, Summary, seconds};
use missionc_vehicles::Sphere;

use crate::path::simplified;

/// A day is then kept at one frame in 6.4 s.
const MOST_FRAMES: usize = 16_384;
/// The angles of all tails together.
const MOST_TAIL_ANGLES: usize = 120_000;
/// Kept from the start of a run, from its end, and of the alarms between.
const EVENTS_KEPT: usize = 400;
const MOST_OBSTACLES: usize = 2000;

/// A vehicle at one tick, in the mission's frame. What is not known is NaN.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "SI units, and per cent for the battery")]
pub struct Frame {
    pub time: f64,
    pub point: Point,
    pub altitude: f64,
    pub heading: Bearing,
    pub speed: f64,
    pub power: f64,
    pub battery: f64,
    pub margin: f64,
    pub wind: Point,
    pub current: Point,
    pub line: Option<u32>,
    /// What the sensors of the surroundings read.
    pub surroundings: ChannelValues,
}

/// Something that can stand for the ticks after it as well.
pub(crate) trait Summarise {
    /// `share` is how much of the time that they now stand for is `later`'s.
    fn absorb(&mut self, later: &Self, share: f64);
}

/// The nearest pass of an edge must not fall between frames, nor a burst of power, nor a break in the track.
impl Summarise for Frame {
    fn absorb(&mut self, later: &Self, share: f64) {
        self.margin = self.margin.min(later.margin);
        if later.point.is_nan() {
            (self.point, self.speed) = (Point::NAN, f64::NAN);
        }
        self.power = match (self.power.is_nan(), later.power.is_nan()) {
            (false, false) => self.power + (later.power - self.power) * share,
            _ => self.power.max(later.power),
        };
    }
}

impl Summarise for (f64, Vec<f64>) {
    fn absorb(&mut self, _: &Self, _: f64) {}
}

/// Every so many of a series, which thins itself by half whenever it is full.
pub(crate) struct ThinnedSeries<T> {
    pub kept: Vec<T>,
    most: usize,
    stride: u64,
    seen: u64,
}

impl<T: Summarise + Clone> ThinnedSeries<T> {
    fn new(most: usize) -> Self {
        Self {
            kept: Vec::new(),
            most: most.max(2) / 2 * 2,
            stride: 1,
            seen: 0,
        }
    }

    fn push(&mut self, item: T) {
        let place = self.seen % self.stride;
        self.seen += 1;
        if let Some(last) = self.kept.last_mut().filter(|_| place > 0) {
            return last.absorb(&item, 1.0 / (place + 1) as f64);
        }
        if self.kept.len() == self.most {
            let merged = self.kept.chunks_exact(2).map(|pair| {
                let mut both = pair[0].clone();
                both.absorb(&pair[1], 0.5);
                both
            });
            (self.kept, self.stride) = (merged.collect(), 2 * self.stride);
        }
        self.kept.push(item);
    }
}

/// A line of the timeline.
pub(crate) struct Entry {
    pub time: f64,
    pub text: String,
    pub is_alarm: bool,
}

/// A run, thinned evenly as it grows.
pub struct Recording {
    series: ThinnedSeries<Frame>,
    last: Option<Frame>,
    pub(crate) tails: ThinnedSeries<(f64, Vec<f64>)>,
    pub(crate) obstacles: Vec<Sphere>,
    first_entries: Vec<Entry>,
    last_entries: VecDeque<Entry>,
    pub(crate) left_out: u64,
}

impl Recording {
    /// One with nothing in it yet.
    pub fn new(plan: &Plan) -> Self {
        Self {
            series: ThinnedSeries::new(MOST_FRAMES),
            last: None,
            tails: ThinnedSeries::new(
                (MOST_TAIL_ANGLES / plan.profile().docked_boats().max(1)).min(MOST_FRAMES),
            ),
            obstacles: Vec::new(),
            first_entries: Vec::new(),
            last_entries: VecDeque::new(),
            left_out: 0,
        }
    }

    /// Takes the latest tick of a dry run, which is drawn as starting `delay` seconds late.
    pub fn watch(&mut self, run: &DryRun, delay: f64) {
        let (sample, conditions) = (run.sample(), run.conditions());
        let truth = &sample.truth;
        if self.last.is_none() {
            self.obstacles = run.obstacles().to_vec();
        }
        let frame = Frame {
            time: sample.time + delay,
            point: truth.position,
            altitude: truth.altitude,
            heading: truth.heading,
            speed: truth.velocity.extend(truth.climb).length(),
            power: truth.battery.power(),
            battery: truth.battery.percent(),
            margin: run.margin(),
            wind: conditions.wind.0,
            current: conditions.current,
            line: run.line(),
            surroundings: run.surroundings(),
        };
        self.add(frame, run.further_outputs());
    }

    /// Takes a whole dry run, in the same way.
    pub fn run_through(&mut self, mut run: DryRun, plan: &Plan, delay: f64) -> Summary {
        loop {
            let summary = run.step(&mut |time, event| self.note(time + delay, event, plan));
            self.watch(&run, delay);
            if let Some(summary) = summary {
                return summary;
            }
        }
    }

    /// Takes a tick.
    pub fn add(&mut self, frame: Frame, tails: &[f64]) {
        self.series.push(frame);
        self.last = Some(frame);
        if !tails.is_empty() {
            self.tails.push((frame.time, tails.to_vec()));
        }
    }

    /// The way from the last tick to the next is not known.
    pub fn break_track(&mut self) {
        if let Some(last) = self.last {
            let (point, speed, power) = (Point::NAN, f64::NAN, f64::NAN);
            self.series.push(Frame {
                point,
                speed,
                power,
                battery: f64::NAN,
                margin: f64::NAN,
                ..last
            });
        }
    }

    /// Takes an obstacle that the vehicle senses, unless it has been seen before.
    pub fn sight(&mut self, seen: Sphere) {
        let is_known = self.obstacles.iter().any(|it| it.gap(seen.centre) < 0.0);
        if !is_known && self.obstacles.len() < MOST_OBSTACLES {
            self.obstacles.push(seen);
        }
    }

    /// Takes an event, if it is worth telling.
    pub fn note(&mut self, time: f64, event: Event, plan: &Plan) {
        if event.is_worth_telling(plan.mission()) {
            let is_alarm = matches!(
                event,
                Event::Failsafe(_) | Event::Fault(..) | Event::ProgramFailed { .. }
            ) && event.failsafe() != Some(Cause::Detour);
            self.remark(time, &event.describe(plan.mission()), is_alarm);
        }
    }

    /// Adds a line to the timeline.
    pub fn remark(&mut self, time: f64, text: &str, is_alarm: bool) {
        let text = text.chars().take(200).collect();
        self.last_entries.push_back(Entry {
            time,
            text,
            is_alarm,
        });
        if self.last_entries.len() > EVENTS_KEPT
            && let Some(old) = self.last_entries.pop_front()
        {
            match self.first_entries.len() < EVENTS_KEPT * (1 + usize::from(old.is_alarm)) {
                true => self.first_entries.push(old),
                false => self.left_out += 1,
            }
        }
    }

    /// The first tick that has a position.
    pub fn first(&self) -> Option<&Frame> {
        self.series.kept.iter().find(|it| it.point.is_finite())
    }

    /// The track, with no more points than show its shape.
    pub fn trail(&self) -> Vec<Point> {
        simplified(
            &self.frames().map(|it| it.point).collect::<Vec<_>>(),
            1500.0,
        )
    }

    /// Seconds between frames.
    pub(crate) fn interval(&self) -> f64 {
        seconds(self.series.stride)
    }

    pub(crate) fn end(&self) -> f64 {
        self.last.map_or(0.0, |it| it.time)
    }

    pub(crate) fn frames(&self) -> impl Iterator<Item = &Frame> + Clone {
        let is_unkept = |last: &&Frame| {
            self.series
                .kept
                .last()
                .is_some_and(|it| it.time < last.time)
        };
        self.series
            .kept
            .iter()
            .chain(self.last.as_ref().filter(is_unkept))
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.first_entries.iter().chain(&self.last_entries)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_even_steps_the_least_margin_and_the_mean_power() {
        let mut series = ThinnedSeries::new(8);
        for tick in 0..64 {
            series.push(Frame {
                time: f64::from(tick),
                point: Point::ZERO,
                altitude: 0.0,
                heading: Bearing::default(),
                speed: 0.0,
                power: if tick == 43 { 80.0 } else { 0.0 },
                battery: 0.0,
                margin: if tick == 13 { -1.0 } else { 5.0 },
                wind: Point::ZERO,
                current: Point::ZERO,
                line: None,
                surroundings: ChannelValues::default(),
            });
        }
        let times: Vec<_> = series.kept.iter().map(|it| it.time).collect();
        assert_eq!(times, [0.0, 8.0, 16.0, 24.0, 32.0, 40.0, 48.0, 56.0]);
        assert_eq!(series.kept[1].margin, -1.0);
        assert!((series.kept[5].power - 10.0).abs() < 1e-9);
    }
}
