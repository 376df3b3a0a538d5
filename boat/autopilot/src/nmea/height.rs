//! The sentences of a vehicle that leaves the surface: its height and Doppler log, and the obstacles that it senses.

use missionc_geometry::Point;
use missionc_vehicles::{MOST_OBSTACLES, Readings, Sphere};

use super::own::Thousandths;
use super::{Fields, write_sentence};

const HEIGHT: &str = "PMSNH";
const OBSTACLE: &str = "PMSNO";

/// Writes what `readings` have of those.
pub fn write_height(out: &mut Vec<u8>, readings: &Readings) {
    let mut write = |name: &str, values: [Option<f64>; 4]| {
        let fields =
            values.map(|value| value.map_or(String::new(), |it| Thousandths(it).to_string()));
        write_sentence(out, &format!("{name},{}", fields.join(",")));
    };
    let track = readings.bottom_track;
    write(
        HEIGHT,
        [
            readings.altitude,
            readings.climb,
            track.map(|it| it.x),
            track.map(|it| it.y),
        ],
    );
    for sphere in &readings.obstacles {
        write(OBSTACLE, sphere.to_array().map(Some));
    }
}

/// What such sentences have said since the last tick.
#[derive(Default)]
pub(super) struct Heights {
    height: Option<(f64, f64)>,
    bottom_track: Option<Point>,
    obstacles: Vec<Sphere>,
}

impl Heights {
    pub fn take(&mut self, fields: &Fields<'_>) -> Option<()> {
        let within = |index, most: f64| fields.number(index).filter(|value| value.abs() <= most);
        match fields.text(0) {
            HEIGHT => {
                self.height = Some((within(1, 11_000.0)?, within(2, 60.0)?));
                self.bottom_track = Some(Point::new(within(3, 20.0)?, within(4, 20.0)?));
            }
            OBSTACLE if self.obstacles.len() < MOST_OBSTACLES => {
                let [east, north, up, radius] = [1, 2, 3, 4].map(|index| within(index, 25_000.0));
                self.obstacles.push(Sphere::new([
                    east?,
                    north?,
                    up?,
                    radius.filter(|&it| it >= 0.0)?,
                ]));
            }
            _ => {}
        }
        Some(())
    }

    pub fn add_to(&mut self, readings: &mut Readings) {
        (readings.altitude, readings.climb) = self.height.take().unzip();
        readings.bottom_track = self.bottom_track.take();
        readings.obstacles = std::mem::take(&mut self.obstacles);
    }
}
