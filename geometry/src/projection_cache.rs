//! A frame's projection, made cheap for a vehicle that moves a little at a time.

use crate::{Frame, Point, Position};

/// The sides of a tile, in metres and in degrees. Powers of two keep the tiles' edges exact.
const METRES: f64 = 16.0;
const DEGREES: f64 = 1.0 / 4096.0;
/// Nearer a pole, a tile is too curved to be taken as flat.
const HIGHEST_LATITUDE: f64 = 85.0;

/// A square in which a smooth map is taken as linear.
#[derive(Clone, Copy, Debug, Default)]
struct Tile {
    low: Point,
    high: Point,
    /// The value in the middle, and its slope along each axis. Absent where a line will not do.
    linear: Option<[Point; 3]>,
}

impl Tile {
    /// `is_smooth` is given the tile's middle, and the value there.
    #[inline]
    fn map(
        &mut self,
        at: Point,
        side: f64,
        exact: impl Fn(Point) -> Point,
        is_smooth: fn(Point, Point) -> bool,
    ) -> Point {
        if !(at.cmpge(self.low) & at.cmplt(self.high)).all() {
            *self = Self::round(at, side, &exact, is_smooth);
        }
        let Some([value, along_x, along_y]) = self.linear else {
            return exact(at);
        };
        let offset = at - (self.low + side / 2.0);
        value + along_x * offset.x + along_y * offset.y
    }

    #[cold]
    fn round(
        at: Point,
        side: f64,
        exact: impl Fn(Point) -> Point,
        is_smooth: fn(Point, Point) -> bool,
    ) -> Self {
        let low = (at / side).floor() * side;
        let middle = low + side / 2.0;
        let value = exact(middle);
        let slope = |axis: Point| (exact(middle + axis * side / 16.0) - value) * 16.0 / side;
        Self {
            low,
            high: low + side,
            linear: is_smooth(middle, value).then(|| [value, slope(Point::X), slope(Point::Y)]),
        }
    }
}

/// Converts as one [`Frame`] does, to within half a millimetre. An answer does not depend on those before it.
#[derive(Clone, Debug, Default)]
pub struct ProjectionCache {
    flat: Tile,
    global: Tile,
}

impl ProjectionCache {
    /// Where `position` lies in the frame.
    #[inline]
    pub fn point(&mut self, frame: &Frame, Position { lat, lon }: Position) -> Point {
        let exact = |at: Point| frame.point(position(at));
        let is_smooth = |at: Point, point: Point| {
            at.y.abs() < HIGHEST_LATITUDE && point.length() < Frame::RANGE
        };
        self.global
            .map(Point::new(lon, lat), DEGREES, exact, is_smooth)
    }

    /// The position of a point in the frame.
    #[inline]
    pub fn position(&mut self, frame: &Frame, point: Point) -> Position {
        let exact = |point| {
            let Position { lat, lon } = frame.position(point);
            Point::new(lon, lat)
        };
        // Longitude jumps at the antimeridian.
        let is_smooth = |_, at: Point| at.y.abs() < HIGHEST_LATITUDE && at.x.abs() < 179.99;
        position(self.flat.map(point, METRES, exact, is_smooth))
    }
}

fn position(Point { x: lon, y: lat }: Point) -> Position {
    Position { lat, lon }
}
