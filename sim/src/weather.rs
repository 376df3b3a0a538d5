//! Wind, current and sun over time.

use std::sync::Arc;

use missionc_geometry::{Bearing, Point, TrueNorth};
use missionc_vehicles::{Capability, Conditions, Profile, TICK, TrueWind};

use crate::forecast::Forecast;
use crate::random::{Random, ScenarioDraws, Stream};
use crate::scenario::World;
use crate::{Scenario, seconds, ticks};

/// The correlation a tick of gusts (10 s) and of shifts (30 s).
const WIND_CORRELATION: Point = Point::new(1.0 - TICK / 10.0, 1.0 - TICK / 30.0);

/// Ticks between looks at a weather file.
const FILE_TICKS: u64 = 10;

/// A weather file, as this seed has it.
struct Feed {
    forecast: Arc<Forecast>,
    start: f64,
    wind_scale: f64,
    wind_turn: f64,
    current_scale: f64,
    /// Each holds until the scenario itself sets that part of the weather.
    gives_wind: bool,
    gives_gust: bool,
    gives_current: bool,
}

pub(crate) struct Weather {
    feed: Option<Feed>,
    random: Random,
    wind_speed: f64,
    wind_from: f64,
    gust: f64,
    shift: f64,
    /// The gust and the shift now, in standard deviations.
    turbulence: Point,
    current_speed: f64,
    current_toward: f64,
    eddy_max: f64,
    eddy_seconds: f64,
    eddy: Point,
    next_eddy: u64,
    /// The hour of the day at tick 0.
    first_hour: f64,
    sun_strength: f64,
    /// The steady parts, worked out when they change.
    wind: TrueWind,
    current: Point,
    sun: f64,
}

impl Weather {
    pub fn new(profile: &Profile, scenario: &Scenario, draws: &ScenarioDraws) -> Self {
        let mut random = draws.stream(Stream::Weather);
        let mut of_file = draws.stream(Stream::Forecast);
        let feed = scenario.weather.as_ref().map(|file| Feed {
            forecast: file.forecast.clone(),
            start: of_file.draw(file.start),
            wind_scale: of_file.draw(file.wind_scale),
            wind_turn: of_file.draw(file.wind_turn),
            current_scale: of_file.draw(file.current_scale),
            gives_wind: true,
            gives_gust: true,
            gives_current: true,
        });
        Self {
            feed,
            turbulence: random.normal_pair(),
            random,
            wind_speed: if profile.can(Capability::Sails) {
                5.0
            } else {
                0.0
            },
            wind_from: 0.0,
            gust: 0.0,
            shift: 0.0,
            current_speed: 0.0,
            current_toward: 0.0,
            eddy_max: 0.0,
            eddy_seconds: 300.0,
            eddy: Point::ZERO,
            next_eddy: 0,
            first_hour: 9.0,
            sun_strength: 50.0,
            wind: TrueWind::default(),
            current: Point::ZERO,
            sun: 0.0,
        }
    }

    pub fn change(&mut self, world: &World, tick: u64) {
        let random = &mut self.random;
        random.update(&mut self.wind_speed, world.wind_speed);
        random.update(&mut self.wind_from, world.wind_from);
        random.update(&mut self.gust, world.gust);
        random.update(&mut self.shift, world.shift);
        random.update(&mut self.current_speed, world.current_speed);
        random.update(&mut self.current_toward, world.current_toward);
        random.update(&mut self.eddy_max, world.random_current_max);
        random.update(&mut self.eddy_seconds, world.random_current_every);
        random.update(&mut self.sun_strength, world.sun_strength);
        if let Some(hour) = world.sun_hour {
            self.first_hour = random.draw(hour) - seconds(tick) / 3600.0;
        }
        if let Some(feed) = &mut self.feed {
            feed.gives_wind &= world.wind_speed.or(world.wind_from).is_none();
            feed.gives_gust &= feed.gives_wind && world.gust.is_none();
            feed.gives_current &= world.current_speed.or(world.current_toward).is_none();
        }
        self.take_means(tick);
        let current = [
            world.current_speed,
            world.current_toward,
            world.random_current_max,
        ];
        if current.iter().any(Option::is_some) {
            self.next_eddy = tick;
        }
    }

    /// Works the steady wind and current out, from the file if there is one.
    fn take_means(&mut self, tick: u64) {
        if let Some(feed) = &self.feed {
            let (forecast, time) = (&feed.forecast, feed.start + seconds(tick));
            if let Some(wind) = forecast.wind_at(time).filter(|_| feed.gives_wind) {
                self.wind_speed = wind.speed * feed.wind_scale;
                self.wind_from = wind.toward.reversed().degrees() + feed.wind_turn;
            }
            if let Some(gust) = forecast.gust_at(time).filter(|_| feed.gives_gust) {
                self.gust = gust * feed.wind_scale;
            }
            if let Some(current) = forecast.current_at(time).filter(|_| feed.gives_current) {
                self.current_speed = current.length() * feed.current_scale;
                self.current_toward = Bearing::of(current).degrees();
            }
        }
        self.wind = TrueWind::new(self.wind_speed, Bearing::from_degrees(self.wind_from));
        self.current = Bearing::from_degrees(self.current_toward).unit() * self.current_speed;
    }

    pub fn has_outlasted_its_file(&self, tick: u64) -> bool {
        let is_past = |feed: &Feed| feed.start + seconds(tick) > feed.forecast.end;
        self.feed.as_ref().is_some_and(is_past)
    }

    /// The conditions for the step after `tick`, in the mission's frame.
    pub fn conditions(&mut self, tick: u64, north: &TrueNorth) -> Conditions {
        if self.feed.is_some() && tick.is_multiple_of(FILE_TICKS) {
            self.take_means(tick);
        }
        if self.gust > 0.0 || self.shift > 0.0 {
            self.turbulence = self.random.wander(self.turbulence, WIND_CORRELATION);
            let speed = (self.wind_speed + self.gust * self.turbulence.x).max(0.0);
            let from = self.wind_from + self.shift * self.turbulence.y;
            self.wind = TrueWind::new(speed, Bearing::from_degrees(from));
        }
        if tick >= self.next_eddy {
            let mut axis = || self.random.between(-self.eddy_max, self.eddy_max);
            self.eddy = Point::new(axis(), axis());
            self.next_eddy = tick + ticks(self.eddy_seconds);
        }
        if tick.is_multiple_of(100) {
            // An equinox: up at 6, highest at 12, down at 18.
            let hour = self.first_hour + seconds(tick) / 3600.0;
            let height = libm::sin((hour - 6.0) / 12.0 * std::f64::consts::PI);
            self.sun = height.max(0.0) * self.sun_strength / 100.0;
        }
        Conditions {
            wind: TrueWind(north.vector_in_frame(self.wind.0)),
            current: north.vector_in_frame(self.current + self.eddy),
            sun: self.sun,
            has_lost_thrust: false,
        }
    }

    /// The mean wind and current, as a phrase.
    pub fn describe(&self) -> String {
        let degrees = |degrees| Bearing::from_degrees(degrees).degrees();
        let wind = match self.wind_speed {
            0.0 => "no wind".to_owned(),
            speed => format!("wind {speed:.1} m/s from {:.0}°", degrees(self.wind_from)),
        };
        let current = match self.current_speed {
            0.0 if self.eddy_max > 0.0 => "no steady current".to_owned(),
            0.0 => "still water".to_owned(),
            speed => format!(
                "current {speed:.2} m/s toward {:.0}°",
                degrees(self.current_toward)
            ),
        };
        let gusty = if self.gust > 0.0 || self.shift > 0.0 {
            " and gusty"
        } else {
            ""
        };
        format!("{wind}{gusty}, {current}")
    }
}
