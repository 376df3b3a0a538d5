//! The sentence of a vehicle that leaves the surface: its height, its climb and its Doppler log.

use missionc_channels::{Channel, ChannelValues};

use super::own::Thousandths;
use super::{Fields, write_sentence};
use crate::Observation;

const HEIGHT: &str = "PMSNH";
const FIELDS: [Channel; 4] = [
    Channel::Altitude,
    Channel::Climb,
    Channel::BottomTrackEast,
    Channel::BottomTrackNorth,
];

/// Writes what `sensors` have of those.
pub fn write_height(out: &mut Vec<u8>, sensors: &ChannelValues) {
    let fields = FIELDS.map(|channel| {
        sensors
            .get(channel)
            .map_or(String::new(), |it| Thousandths(it).to_string())
    });
    write_sentence(out, &format!("{HEIGHT},{}", fields.join(",")));
}

/// A height counts only with its climb, since a flight is steered by both.
pub(super) fn read_height(fields: &Fields<'_>) -> impl Iterator<Item = Observation> {
    let plausible = |(channel, index): (Channel, usize)| {
        let value = fields
            .number(index)
            .filter(|&it| fields.text(0) == HEIGHT && channel.is_plausible(it));
        Some(Observation::Sensor(channel, value?))
    };
    let mut said: Vec<_> = FIELDS.into_iter().zip(1..).map_while(plausible).collect();
    said.truncate(said.len() / 2 * 2);
    said.into_iter()
}
