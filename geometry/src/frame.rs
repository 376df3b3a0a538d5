//! The flat frame that a mission is steered in.

use glam::DVec3;
use serde::{Deserialize, Serialize};

use crate::{Bearing, Point, Position};

const EQUATORIAL_RADIUS: f64 = 6_378_137.0;
const FLATTENING: f64 = 1.0 / 298.257_223_563;
const ECCENTRICITY_SQUARED: f64 = FLATTENING * (2.0 - FLATTENING);

/// A stereographic projection about an origin.
///
/// It keeps angles, has no seam at the antimeridian, and stretches distances
/// by 4 parts in a million at 25 km and by 0.6 % at 1,000 km.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Frame {
    origin: Position,
    /// Earth-centred vectors, in axes turned so that the origin's longitude is 0.
    /// The eye is one diameter of curvature below the origin.
    eye: DVec3,
    north: DVec3,
    up: DVec3,
    diameter: f64,
}

impl Frame {
    /// How far from the origin a mission may reach, in metres.
    pub const RANGE: f64 = 2_000_000.0;

    /// The frame whose (0, 0) is `origin`.
    pub fn new(origin: Position) -> Self {
        let (sin, cos) = libm::sincos(origin.lat.to_radians());
        let diameter = 2.0 * EQUATORIAL_RADIUS * (1.0 - ECCENTRICITY_SQUARED).sqrt()
            / (1.0 - ECCENTRICITY_SQUARED * sin * sin);
        let up = DVec3::new(cos, 0.0, sin);
        Self {
            origin,
            eye: earth_centred(origin.lat, 0.0) - up * diameter,
            north: DVec3::new(-sin, 0.0, cos),
            up,
            diameter,
        }
    }

    /// The position at (0, 0).
    pub fn origin(&self) -> Position {
        self.origin
    }

    /// Where `position` lies in the frame.
    pub fn point(&self, position: Position) -> Point {
        let ray = earth_centred(position.lat, position.lon - self.origin.lon) - self.eye;
        // The floor keeps the antipode finite, and far away.
        let scale = self.diameter / ray.dot(self.up).max(1.0);
        Point::new(ray.y, ray.dot(self.north)) * scale
    }

    /// The position of a point in the frame.
    pub fn position(&self, point: Point) -> Position {
        let ray = self.up * self.diameter + self.north * point.y + DVec3::Y * point.x;
        // Stretching the polar axis makes the ellipsoid a sphere, which the ray leaves once.
        let stretch = DVec3::new(1.0, 1.0, 1.0 / (1.0 - FLATTENING)) / EQUATORIAL_RADIUS;
        let (from, along) = (self.eye * stretch, ray * stretch);
        let (a, b) = (along.length_squared(), from.dot(along));
        let root = (b * b - a * (from.length_squared() - 1.0)).max(0.0).sqrt();
        let on_surface = self.eye + ray * ((root - b) / a);
        let from_axis = on_surface.truncate().length() * (1.0 - ECCENTRICITY_SQUARED);
        let lon = self.origin.lon + libm::atan2(on_surface.y, on_surface.x).to_degrees();
        Position {
            lat: libm::atan2(on_surface.z, from_axis).to_degrees(),
            lon: if lon.abs() > 180.0 {
                lon - 360_f64.copysign(lon)
            } else {
                lon
            },
        }
    }
}

fn earth_centred(lat: f64, lon: f64) -> DVec3 {
    let (sin_lat, cos_lat) = libm::sincos(lat.to_radians());
    let (sin_lon, cos_lon) = libm::sincos(lon.to_radians());
    let normal = EQUATORIAL_RADIUS / (1.0 - ECCENTRICITY_SQUARED * sin_lat * sin_lat).sqrt();
    let polar = (1.0 - ECCENTRICITY_SQUARED) * sin_lat;
    DVec3::new(cos_lat * cos_lon, cos_lat * sin_lon, polar) * normal
}

/// Where true north points in a frame, near a moving vehicle.
///
/// Meridians converge: 25 km east of the origin at 78° north, true north is a
/// degree off the frame's.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct TrueNorth {
    near: Point,
    bearing: Bearing,
    /// The rotation that takes a true vector into the frame.
    rotation: Point,
}

impl Default for TrueNorth {
    fn default() -> Self {
        Self {
            near: Point::ZERO,
            bearing: Bearing::default(),
            rotation: Point::X,
        }
    }
}

impl TrueNorth {
    /// Follows the vehicle to `point`.
    pub fn move_to(&mut self, frame: &Frame, point: Point) {
        const GOOD_WITHIN: f64 = 100.0;
        if point.distance_squared(self.near) > GOOD_WITHIN * GOOD_WITHIN {
            let mut poleward = frame.position(point);
            poleward.lat += 1e-4;
            let north = (frame.point(poleward) - point).normalize_or(Point::Y);
            (self.near, self.bearing) = (point, Bearing::of(north));
            self.rotation = -north.perp();
        }
    }

    /// A true bearing as a bearing in the frame.
    pub fn bearing_in_frame(&self, bearing: Bearing) -> Bearing {
        bearing.turned(Bearing::default().turn_to(self.bearing))
    }

    /// A bearing in the frame as a true bearing.
    pub fn true_bearing(&self, bearing: Bearing) -> Bearing {
        bearing.turned(self.bearing.turn_to(Bearing::default()))
    }

    /// A vector in true east and north as a vector in the frame.
    pub fn vector_in_frame(&self, vector: Point) -> Point {
        self.rotation.rotate(vector)
    }

    /// A vector in the frame as one in true east and north.
    pub fn true_vector(&self, vector: Point) -> Point {
        Point::new(self.rotation.x, -self.rotation.y).rotate(vector)
    }
}
