//! Estimates the vehicle's motion from its sensors, and decides which fixes to believe.

use missionc_channels::Channel;
use missionc_geometry::{Bearing, Frame, Point, Position, ProjectionCache, Segment, TrueNorth};
use missionc_vehicles::{BodyAxes, Fix, Motion, Readings, TICK, TrueWind};
use serde::{Deserialize, Serialize};

/// Seconds without a trusted reading after which the position, or the heading, is lost.
const LOST_AFTER: f64 = 5.0;
/// Seconds for which a jump must last to be believed.
const SHIFT_AFTER: f64 = 4.0;
/// Seconds over which fixes, and the wind, are averaged.
const POSITION_MEMORY: f64 = 5.0;
const WIND_MEMORY: f64 = 6.0;
/// Seconds after which an estimate owes nothing to its first fix.
const SETTLING: f64 = 2.0 * POSITION_MEMORY;
/// The least step in metres, beyond the vehicle's own motion, that counts as a jump.
const LEAST_JUMP: f64 = 5.0;
/// Above this many m/s the course over ground stands in for a lost heading.
const LEAST_SPEED_FOR_HEADING: f64 = 0.2;
/// The altitude below which no satellite is heard, and the seconds that finding them again may take.
const SUBMERGED: f64 = -0.15;
const REACQUIRING: f64 = 30.0;
/// The share of the distance run by which reckoning may be out.
const RECKONING_ERROR: f64 = 0.01;

/// Estimates a vehicle's motion from its readings.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Navigator {
    /// The mission's frame, or one about the first fix.
    frame: Option<Frame>,
    #[serde(skip)]
    projection_cache: ProjectionCache,
    pub(crate) north: TrueNorth,
    pub(crate) motion: Motion,
    /// The last fix that was believed.
    pub(crate) fix: Option<Position>,
    /// The true wind of the latest reading, in true east and north.
    pub(crate) wind_now: Option<TrueWind>,
    /// The first counts reckoning as a fix, and the second does not.
    ticks_since_fix: u32,
    ticks_since_satellites: u32,
    ticks_since_dive: Option<u32>,
    pub(crate) is_reckoning: bool,
    /// The metres of uncertainty that reckoning has added, and that fixes have yet to take away.
    pub(crate) reckoning_doubt: f64,
    /// Ticks since these readings.
    heading_age: Option<u32>,
    wind_age: Option<u32>,
    /// Fixes believed since the estimate was last started afresh.
    fixes: u32,
    /// The estimate at the previous believed fix, and at the latest.
    swept: Segment,
    /// How far from the estimate the last believed fix lay, and the last of any kind.
    believed_offset: Point,
    latest_offset: Point,
    /// The mean square of the steps between offsets, and how many it has seen.
    jitter_squared: f64,
    steps: u32,
    is_doubting: bool,
    /// While the estimate is young: how far later fixes have corrected it, and its age in seconds.
    settling: Option<(Point, f64)>,
}

impl Navigator {
    /// Without a frame, it takes one about the first fix.
    pub fn new(frame: Option<Frame>) -> Self {
        Self {
            frame,
            ..Self::default()
        }
    }

    /// The last fix that was believed, or under water the position that was reckoned.
    pub fn believed_fix(&self) -> Option<Position> {
        self.fix
    }

    /// Takes a tick's readings. `scale` is the vehicle's.
    pub fn update(&mut self, readings: &Readings, scale: f64) {
        self.ticks_since_fix = self.ticks_since_fix.saturating_add(1);
        self.ticks_since_satellites = self.ticks_since_satellites.saturating_add(1);
        self.motion.has_new_velocity = false;
        self.take_height(readings);
        let is_usable = |fix: &Fix| fix.position.is_on_globe() && fix.velocity.is_finite();
        match readings.fix.filter(is_usable) {
            Some(fix) => self.take_fix(fix, scale),
            None if self.is_lost() => self.motion.velocity = Point::ZERO,
            None => match readings.bottom_track().filter(|_| self.may_reckon()) {
                Some(velocity) => self.reckon(velocity),
                None => self.motion.position += self.motion.velocity * TICK,
            },
        }
        self.motion.is_lost = self.is_lost();
        self.take_heading(readings.heading);
        self.motion.axes = BodyAxes::new(self.motion.heading);
        if let Some(roll) = readings.sensors.get(Channel::Roll) {
            self.motion.roll = roll.to_radians();
        }
        self.take_wind(readings);
    }

    fn take_height(&mut self, readings: &Readings) {
        let (motion, read) = (&mut self.motion, |channel| readings.sensors.get(channel));
        motion.altitude = read(Channel::Altitude).unwrap_or(motion.altitude);
        motion.climb = read(Channel::Climb).unwrap_or(motion.climb);
        motion.pitch = read(Channel::Pitch).map_or(motion.pitch, f64::to_radians);
        motion.depth = read(Channel::Depth).or(motion.depth);
        grow_older(&mut self.ticks_since_dive);
        if motion.altitude < SUBMERGED {
            self.ticks_since_dive = Some(0);
        }
    }

    /// Under water, and until the receiver has had time to find its satellites again.
    fn may_reckon(&self) -> bool {
        (self.ticks_since_dive).is_some_and(|ticks| f64::from(ticks) * TICK < REACQUIRING)
    }

    /// Carries the estimate on by the Doppler log, which then counts as a fix that grows less sure.
    fn reckon(&mut self, velocity: Point) {
        let (velocity, motion) = (self.north.vector_in_frame(velocity), &mut self.motion);
        let step = motion.velocity.midpoint(velocity) * TICK;
        (motion.position, motion.velocity, motion.has_new_velocity) =
            (motion.position + step, velocity, true);
        // A dive carries along whatever noise a young estimate has not averaged out.
        let youth = self.settling.map_or(0.0, |(_, age)| 1.0 - age / SETTLING);
        let jitter = self.jitter_squared.sqrt();
        self.reckoning_doubt =
            self.reckoning_doubt.max(2.0 * jitter * youth) + RECKONING_ERROR * step.length();
        motion.uncertainty = jitter + self.reckoning_doubt;
        self.swept = Segment::new(self.swept.to, motion.position);
        self.fix = self
            .frame
            .as_ref()
            .map(|frame| frame.position(motion.position));
        (self.ticks_since_fix, self.fixes) = (0, self.fixes.max(2));
        (self.is_reckoning, self.is_doubting) = (true, false);
    }

    fn take_heading(&mut self, reading: Option<Bearing>) {
        let (age, motion) = (grow_older(&mut self.heading_age), &mut self.motion);
        if let Some(heading) = reading.filter(|heading| heading.degrees().is_finite()) {
            let heading = self.north.bearing_in_frame(heading);
            let is_recent = age < LOST_AFTER;
            motion.turn_rate = if is_recent {
                motion.heading.turn_to(heading) / age
            } else {
                0.0
            };
            (motion.heading, self.heading_age) = (heading, Some(0));
        } else if age >= LOST_AFTER {
            motion.turn_rate = 0.0;
            if motion.velocity.length() > LEAST_SPEED_FOR_HEADING {
                motion.heading = Bearing::of(motion.velocity);
            }
        }
    }

    fn take_wind(&mut self, readings: &Readings) {
        let (age, north, motion) = (grow_older(&mut self.wind_age), self.north, &mut self.motion);
        let felt = readings.wind.filter(|wind| wind.0.is_finite());
        let given = readings.true_wind.filter(|wind| wind.0.is_finite());
        let in_frame = |wind: TrueWind| TrueWind(north.vector_in_frame(wind.0));
        let derived = felt.map(|felt| felt.true_wind(motion.axes, motion.velocity));
        if let Some(wind) = derived.or(given.map(in_frame)) {
            motion.wind = motion.wind.blend(wind, (age / WIND_MEMORY).min(1.0));
            (self.wind_now, self.wind_age) = (Some(TrueWind(north.true_vector(wind.0))), Some(0));
        }
        // Between readings the true wind changes less than the vehicle's heading does.
        let predicted = || Some(in_frame(self.wind_now?).apparent(motion.axes, motion.velocity));
        motion.apparent_wind = felt.or_else(predicted).unwrap_or_default();
    }

    /// Carries the estimate on by the measured velocity, and draws it gently toward the fix.
    fn take_fix(&mut self, fix: Fix, scale: f64) {
        let frame = self.frame.get_or_insert_with(|| Frame::new(fix.position));
        let measured = self.projection_cache.point(frame, fix.position);
        self.north.move_to(frame, self.motion.position);
        let velocity = self.north.vector_in_frame(fix.velocity);
        let predicted = self.motion.position + self.motion.velocity.midpoint(velocity) * TICK;
        let offset = measured - predicted;
        // A dive ends some way from where it was reckoned to. Unless that is far, the fixes are
        // averaged in as usual: a glimpse of the sky is worth less than the reckoning.
        let has_dived =
            std::mem::take(&mut self.is_reckoning) && self.satellite_age() >= LOST_AFTER;
        let is_wild = !self.is_lost() && !has_dived && self.is_jump(offset, scale);
        self.motion.has_new_velocity = true;
        let has_lasted = is_wild && self.is_doubting && self.fix_age() >= SHIFT_AFTER;
        (self.motion.velocity, self.motion.position) = (velocity, predicted);
        self.is_doubting = is_wild && !has_lasted;
        if self.is_doubting {
            return;
        }
        if has_lasted || has_dived && offset.length() > self.gate(scale) || self.is_lost() {
            (self.fixes, self.swept.to) = (0, measured);
        }
        self.fixes = self.fixes.saturating_add(1);
        let share = (self.fix_age() / POSITION_MEMORY).max(1.0 / f64::from(self.fixes));
        let correction = offset * share.min(1.0);
        self.motion.position += correction;
        self.reckoning_doubt *= 1.0 - share.min(1.0);
        self.motion.uncertainty = self.jitter_squared.sqrt() + self.reckoning_doubt;
        self.settling = match self.settling {
            _ if self.fixes == 1 => Some((Point::ZERO, 0.0)),
            Some((sum, seconds)) if seconds < SETTLING => {
                Some((sum + correction, seconds + self.fix_age()))
            }
            _ => None,
        };
        self.believed_offset = measured - self.motion.position;
        (self.latest_offset, self.motion.fix_offset) = (self.believed_offset, self.believed_offset);
        self.swept = Segment::new(self.swept.to, self.motion.position);
        (self.fix, self.ticks_since_fix, self.ticks_since_satellites) = (Some(fix.position), 0, 0);
    }

    /// A noisy receiver earns a wider gate, so that its ordinary fixes are not doubted.
    fn gate(&self, scale: f64) -> f64 {
        LEAST_JUMP * scale + 4.0 * self.motion.uncertainty
    }

    fn is_jump(&mut self, offset: Point, scale: f64) -> bool {
        let gate = self.gate(scale);
        let step = offset.distance(std::mem::replace(&mut self.latest_offset, offset));
        self.steps = (self.steps + 1).min(200);
        self.jitter_squared +=
            (step.min(gate).powi(2) - self.jitter_squared) / f64::from(self.steps);
        self.motion.uncertainty = self.jitter_squared.sqrt() + self.reckoning_doubt;
        offset.distance(self.believed_offset) > gate + self.fix_age() * scale
    }

    pub(crate) fn frame(&self) -> Option<&Frame> {
        self.frame.as_ref()
    }

    /// Seconds since a fix was last believed.
    pub(crate) fn fix_age(&self) -> f64 {
        f64::from(self.ticks_since_fix) * TICK
    }

    pub(crate) fn satellite_age(&self) -> f64 {
        f64::from(self.ticks_since_satellites) * TICK
    }

    pub(crate) fn is_lost(&self) -> bool {
        self.fix.is_none() || self.fix_age() >= LOST_AFTER
    }

    /// How far later fixes have moved an estimate that is still young.
    pub(crate) fn settled_by(&self) -> Option<Point> {
        self.settling.map(|(sum, _)| sum)
    }

    pub(crate) fn has_heading(&self) -> bool {
        self.heading_age
            .is_some_and(|ticks| f64::from(ticks) * TICK < LOST_AFTER)
    }

    pub(crate) fn has_new_wind(&self) -> bool {
        self.wind_age == Some(0)
    }

    /// Whether the latest fix was set aside as wild.
    pub(crate) fn is_doubting(&self) -> bool {
        self.is_doubting
    }

    /// The metres by which that fix jumped.
    pub fn jump(&self) -> f64 {
        self.latest_offset.distance(self.believed_offset)
    }

    /// Whether the vehicle came within `radius` of `point` between its last two
    /// fixes. Only a fresh fix that agrees with the one before can say so.
    pub(crate) fn has_reached(&self, point: Point, radius: f64) -> bool {
        // Most of the time it is so far off that no measuring is needed.
        let reach = radius + (self.swept.to - self.swept.from).abs().element_sum();
        (point - self.swept.to).abs().max_element() <= reach
            && self.ticks_since_fix == 0
            && self.fixes >= 2
            && self.swept.distance_to(point) <= radius
    }
}

/// Counts a tick, and gives the seconds since the last reading, if there has been one.
fn grow_older(age: &mut Option<u32>) -> f64 {
    *age = age.map(|ticks| ticks.saturating_add(1));
    age.map_or(f64::INFINITY, |ticks| f64::from(ticks) * TICK)
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Receiver(Navigator, Frame);

    impl Receiver {
        fn new() -> Self {
            let frame = Frame::new(Position {
                lat: 41.0,
                lon: -8.0,
            });
            Self(Navigator::new(Some(frame.clone())), frame)
        }

        fn report(&mut self, east: f64, speed: f64) {
            let (position, velocity) = (self.1.position(Point::X * east), Point::X * speed);
            self.0.update(
                &Readings {
                    fix: Some(Fix { position, velocity }),
                    ..Readings::default()
                },
                1.0,
            );
        }

        /// Swims east at 0.5 m/s.
        fn dive(&mut self, seconds: u32) {
            let readings = Readings {
                sensors: [
                    (Channel::Altitude, -3.0),
                    (Channel::BottomTrackEast, 0.5),
                    (Channel::BottomTrackNorth, 0.0),
                ]
                .into_iter()
                .collect(),
                ..Readings::default()
            };
            (0..10 * seconds).for_each(|_| self.0.update(&readings, 1.0));
        }
    }

    #[test]
    fn a_glimpse_of_the_sky_neither_replaces_the_reckoning_nor_settles_its_doubt() {
        let mut gps = Receiver::new();
        (0..200).for_each(|_| gps.report(0.0, 0.0));
        gps.dive(400);
        (0..2).for_each(|_| gps.report(205.0, 0.0));
        assert!((gps.0.motion.position.x - 200.0).abs() < 0.3 && gps.0.motion.uncertainty > 1.8);
        (0..200).for_each(|_| gps.report(205.0, 0.0));
        assert!((gps.0.motion.position.x - 205.0).abs() < 0.2 && gps.0.motion.uncertainty < 0.2);
        gps.dive(10);
        gps.report(260.0, 0.0);
        assert!(
            (gps.0.motion.position.x - 260.0).abs() < 0.1,
            "reckoning that is far out is dropped at once"
        );
    }

    #[test]
    fn a_dive_that_follows_the_first_noisy_fixes_is_less_sure() {
        let doubt_after = |fixes: u32| {
            let mut gps = Receiver::new();
            (0..fixes).for_each(|fix| gps.report(f64::from(fix % 2), 0.0));
            gps.dive(1);
            gps.0.reckoning_doubt
        };
        assert!(doubt_after(10) > 1.0 && doubt_after(200) < 0.01);
    }

    /// Field failure: a fix that jumps 20 m.
    #[test]
    fn one_wild_fix_is_ignored_and_a_lasting_shift_is_accepted() {
        let mut gps = Receiver::new();
        (0..50).for_each(|_| gps.report(0.0, 0.0));
        gps.report(20.0, 0.0);
        assert!(!gps.0.has_reached(Point::X * 20.0, 5.0));
        gps.report(0.0, 0.0);
        assert!(gps.0.motion.position.length() < 1e-3 && !gps.0.is_doubting());
        (0..45).for_each(|_| gps.report(20.0, 0.0));
        assert!(gps.0.has_reached(Point::X * 20.0, 0.1) && !gps.0.is_lost());
        assert!(
            !gps.0.has_reached(Point::X * 10.0, 5.0),
            "the shift itself is no passage"
        );
    }

    /// Field failure: stepping over the arrival circle between two fixes.
    #[test]
    fn a_circle_crossed_between_fixes_is_reached() {
        let mut gps = Receiver::new();
        gps.report(0.0, 2.0);
        (0..19).for_each(|_| gps.0.update(&Readings::default(), 1.0));
        gps.report(4.0, 2.0);
        assert!(gps.0.has_reached(Point::new(2.0, 0.4), 0.5));
        assert!(!gps.0.has_reached(Point::new(2.0, 0.6), 0.5));
    }
}
