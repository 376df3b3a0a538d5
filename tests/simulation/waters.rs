//! Random concave safe areas with keep-outs, whose passages are at least 40 m wide.

use missionc_geometry::{Bearing, Point, SafeArea, Segment, polygon};
use rand::RngExt;
use rand_pcg::Pcg64Mcg;

const NARROWEST: f64 = 40.0;

pub struct Waters {
    pub boundary: Vec<Point>,
    pub keep_outs: Vec<Vec<Point>>,
}

impl Waters {
    /// A jagged star with islands, or a comb of channels that are barely wide enough.
    pub fn random(random: &mut Pcg64Mcg) -> Self {
        let boundary = if random.random_bool(0.7) {
            star(random)
        } else {
            comb(random)
        };
        let turn = Bearing::from_degrees(random.random_range(0.0..360.0)).unit();
        let mut waters = Self {
            boundary: boundary
                .into_iter()
                .map(|corner| turn.rotate(corner))
                .collect(),
            keep_outs: Vec::new(),
        };
        for _ in 0..30 {
            let centre = waters.open_point(random, 0.0);
            let island: Vec<_> = ring(random, 3..7, 8.0..50.0)
                .into_iter()
                .map(|corner| centre + corner)
                .collect();
            let area = waters.area();
            let has_room = polygon::sides(&island)
                .all(|side| area.contains(side.from) && area.is_clear(side, NARROWEST));
            let swallows_another = waters
                .keep_outs
                .iter()
                .any(|other| polygon::contains(&island, other[0]));
            if has_room
                && !swallows_another
                && polygon::defect(&island).is_none()
                && waters.keep_outs.len() < 4
            {
                waters.keep_outs.push(island);
            }
        }
        waters
    }

    fn area(&self) -> SafeArea {
        SafeArea::new(Some(self.boundary.clone()), self.keep_outs.clone())
    }

    /// A random point at least `margin` from every edge.
    pub fn open_point(&self, random: &mut Pcg64Mcg, margin: f64) -> Point {
        let area = self.area();
        let mut candidates = std::iter::repeat_with(|| {
            Point::new(
                random.random_range(-400.0..400.0),
                random.random_range(-400.0..400.0),
            )
        });
        candidates
            .find(|&point| area.margin(point) > margin)
            .unwrap()
    }
}

fn ring(
    random: &mut Pcg64Mcg,
    corners: std::ops::Range<u32>,
    radius: std::ops::Range<f64>,
) -> Vec<Point> {
    let count = random.random_range(corners);
    let corner = |index| {
        let degrees = (f64::from(index) + random.random_range(0.0..0.7)) * 360.0 / f64::from(count);
        Bearing::from_degrees(degrees).unit() * random.random_range(radius.clone())
    };
    (0..count).map(corner).collect()
}

fn star(random: &mut Pcg64Mcg) -> Vec<Point> {
    let is_usable = |corners: &Vec<Point>| {
        let sides: Vec<_> = polygon::sides(corners).collect();
        let is_concave = (sides.iter().zip(&sides[1..]))
            .any(|(a, b)| a.direction().perp_dot(b.direction()) > 0.3);
        let is_apart = |corner: &Point, side: &Segment| {
            [side.from, side.to].contains(corner) || side.distance_to(*corner) >= NARROWEST
        };
        is_concave
            && corners
                .iter()
                .all(|corner| sides.iter().all(|side| is_apart(corner, side)))
    };
    std::iter::repeat_with(|| ring(random, 6..14, 50.0..330.0))
        .find(is_usable)
        .unwrap()
}

fn comb(random: &mut Pcg64Mcg) -> Vec<Point> {
    let width = random.random_range(NARROWEST + 0.5..NARROWEST + 10.0);
    let (mut x, mut corners) = (-150.0, vec![Point::new(-150.0, -width)]);
    for _ in 0..random.random_range(2..4) {
        let depth = random.random_range(60.0..220.0);
        corners
            .extend([(x, 0.0), (x, depth), (x + width, depth), (x + width, 0.0)].map(Point::from));
        x += width + random.random_range(5.0..70.0);
    }
    // A basin at the end has room for an island.
    corners.extend(
        [
            (x, 0.0),
            (x, 120.0),
            (x + 160.0, 120.0),
            (x + 160.0, -width),
        ]
        .map(Point::from),
    );
    corners
}
