//! What a vehicle's sensors report in one tick.

use missionc_channels::{Channel, ChannelValues};
use missionc_geometry::{Bearing, Point, Position};
use serde::{Deserialize, Serialize};

use crate::{ApparentWind, Lists, TrueWind};

/// A position from the satellites.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fix {
    /// Where the vehicle is.
    pub position: Position,
    /// Its velocity over ground, in m/s true east and north.
    pub velocity: Point,
}

/// Who has the vehicle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum ControlAuthority {
    /// The autopilot does as it is told.
    #[default]
    Ours,
    /// A pilot has taken over.
    Pilot,
    /// The autopilot is silent, not ready, or in a failsafe of its own.
    Pending,
}

/// New readings. `None` means that a sensor has said nothing this tick.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Readings {
    /// Position and velocity.
    pub fix: Option<Fix>,
    /// True heading.
    pub heading: Option<Bearing>,
    /// The wind on board.
    pub wind: Option<ApparentWind>,
    /// The wind over the ground in true east and north, from an instrument that works it out.
    pub true_wind: Option<TrueWind>,
    /// Seconds since the shore was last heard.
    pub link_age: f64,
    /// Every other sensor in the table of channels.
    pub sensors: ChannelValues,
    /// The readings of the channels that this kind of vehicle declares for itself.
    pub lists: Lists,
    /// Who steers.
    pub authority: ControlAuthority,
}

impl Readings {
    /// The value of every channel that has a reading, in its unit.
    pub fn values(&self) -> ChannelValues {
        let mut values = self.sensors;
        let pairs = [
            (
                PLACE,
                self.fix
                    .map(|it| Point::new(it.position.lat, it.position.lon)),
            ),
            (VELOCITY, self.fix.map(|it| it.velocity)),
            (AIR, self.wind.map(|it| it.0)),
            (TRUE_WIND, self.true_wind.map(|it| it.0)),
        ];
        for ([first, second], pair) in pairs {
            values.set(first, pair.map(|it| it.x));
            values.set(second, pair.map(|it| it.y));
        }
        values.set(Channel::Heading, self.heading.map(Bearing::degrees));
        values.set(Channel::LinkAge, self.link_age);
        values
    }

    /// The readings that have these [`values`](Self::values).
    pub fn from_values(values: &ChannelValues, lists: Lists, authority: ControlAuthority) -> Self {
        let fix = |(Point { x: lat, y: lon }, velocity)| Fix {
            position: Position { lat, lon },
            velocity,
        };
        Self {
            fix: pair(values, PLACE).zip(pair(values, VELOCITY)).map(fix),
            heading: values.get(Channel::Heading).map(Bearing::from_degrees),
            wind: pair(values, AIR).map(ApparentWind),
            true_wind: pair(values, TRUE_WIND).map(TrueWind),
            link_age: values.get(Channel::LinkAge).unwrap_or_default(),
            sensors: values.iter().filter(|it| it.0.is_sensor()).collect(),
            lists,
            authority,
        }
    }

    /// Velocity over the bottom from a Doppler log, in m/s true east and north.
    pub fn bottom_track(&self) -> Option<Point> {
        pair(
            &self.sensors,
            [Channel::BottomTrackEast, Channel::BottomTrackNorth],
        )
    }
}

const PLACE: [Channel; 2] = [Channel::Lat, Channel::Lon];
const VELOCITY: [Channel; 2] = [Channel::VelocityEast, Channel::VelocityNorth];
const AIR: [Channel; 2] = [Channel::AirForward, Channel::AirStarboard];
const TRUE_WIND: [Channel; 2] = [Channel::WindEast, Channel::WindNorth];

fn pair(values: &ChannelValues, [first, second]: [Channel; 2]) -> Option<Point> {
    Some(Point::new(values.get(first)?, values.get(second)?))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A row that `values` left out would be missing from every log.
    #[test]
    fn every_reading_in_the_table_survives_the_typed_fields() {
        let numbered = Channel::all().filter(|it| it.is_reading()).zip(1..);
        let given: ChannelValues = numbered
            .map(|(channel, n)| (channel, 45.0 * f64::from(n)))
            .collect();
        let readings = Readings::from_values(&given, Lists::default(), ControlAuthority::Ours);
        assert_eq!(readings.values(), given);
    }
}
