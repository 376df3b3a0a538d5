//! A mission's points and safe area, laid out in its frame. The checker and the boat both use this.

use crate::polygon::{self, Defect};
use crate::{Frame, Point, Position, SafeArea};

/// The outer edge of a safe area, as a mission gives it.
#[derive(Clone, Copy, Debug)]
pub enum Fence {
    /// There is none.
    None,
    /// The waypoints' bounding box, grown by so many metres.
    AroundWaypoints(f64),
    /// The polygon through the corners.
    Corners,
}

/// What is wrong with a site. Whatever it names is left out of the safe area.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SiteFlaw {
    /// The point with this index, counting the waypoints and then the corners, is beyond the frame's range.
    TooFar(usize),
    /// The fence is no simple polygon.
    Fence(Defect),
    /// Nor is the keep-out with this index.
    KeepOut(usize, Defect),
}

/// Where a mission takes place.
#[derive(Default)]
pub struct Site {
    /// The frame about the first point, if there is any point.
    pub frame: Option<Frame>,
    /// The waypoints in that frame.
    pub waypoints: Vec<Option<Point>>,
    /// The corners of the fence in that frame.
    pub corners: Vec<Option<Point>>,
    /// The water inside the fence and outside the keep-outs.
    pub area: SafeArea,
    /// Empty if the site can be used.
    pub flaws: Vec<SiteFlaw>,
}

impl Site {
    /// Keep-outs are indices of waypoints. A mission with mistakes may lack a position or a
    /// whole keep-out, and a polygon that needs it is then left out with no flaw of its own.
    pub fn new<'a>(
        waypoints: &[Option<Position>],
        corners: &[Option<Position>],
        fence: Fence,
        keep_outs: impl IntoIterator<Item = Option<&'a [u16]>>,
    ) -> Self {
        let frame = waypoints
            .iter()
            .chain(corners)
            .find_map(|it| it.map(Frame::new));
        let lay_out = |positions: &[Option<Position>]| -> Vec<_> {
            let point = |&position: &Option<Position>| Some(frame.as_ref()?.point(position?));
            positions.iter().map(point).collect()
        };
        let mut site = Self {
            waypoints: lay_out(waypoints),
            corners: lay_out(corners),
            frame,
            ..Self::default()
        };
        let is_too_far = |point: &Option<Point>| point.is_some_and(|it| it.length() > Frame::RANGE);
        if let Some(index) = site
            .waypoints
            .iter()
            .chain(&site.corners)
            .position(is_too_far)
        {
            site.flaws.push(SiteFlaw::TooFar(index));
            return site;
        }

        let all = |points: &[Option<Point>]| points.iter().copied().collect::<Option<Vec<_>>>();
        let boundary = match fence {
            Fence::None => None,
            Fence::AroundWaypoints(margin) => {
                all(&site.waypoints).map(|points| polygon::bounding_box(&points, margin))
            }
            Fence::Corners => all(&site.corners),
        };
        let boundary = site.sound(boundary, SiteFlaw::Fence);
        let keep_out = |(index, corners): (usize, Option<&[u16]>)| {
            site.sound(site.points(corners?), |defect| {
                SiteFlaw::KeepOut(index, defect)
            })
        };
        let keep_outs = keep_outs
            .into_iter()
            .enumerate()
            .filter_map(keep_out)
            .collect();
        site.area = SafeArea::new(boundary, keep_outs);
        site
    }

    /// The waypoints with these indices, if all of them have a position.
    pub fn points(&self, indices: &[u16]) -> Option<Vec<Point>> {
        let point = |&index: &u16| *self.waypoints.get(usize::from(index))?;
        indices.iter().map(point).collect()
    }

    fn sound(
        &mut self,
        ring: Option<Vec<Point>>,
        flaw: impl Fn(Defect) -> SiteFlaw,
    ) -> Option<Vec<Point>> {
        let defect = polygon::defect(ring.as_ref()?);
        self.flaws.extend(defect.map(flaw));
        ring.filter(|_| defect.is_none())
    }
}
