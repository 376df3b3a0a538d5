//! What an order, which is flat, comes to in three dimensions.

use glam::DVec3;
use missionc_geometry::{Point, Segment};

use super::space::keepable;
use crate::{Context, DesiredPath, Order, Planner, Purpose};

/// Metres: the longest passage that is taken straight, and how far ahead on a line it must be clear.
const SHORT: f64 = 20.0;
const LINE_AHEAD: f64 = 6.0;
/// The paper's trees are for tens of metres. On a longer leg they make for a point this far on.
const HORIZON: f64 = 25.0;

pub(super) struct Aim {
    /// A line to keep to, and the stretch of it that must be clear for that.
    pub line: Option<([DVec3; 2], [DVec3; 2])>,
    /// What to plan for otherwise.
    pub goal: DVec3,
    /// Whether the goal moves on with the vehicle. One that is being planned for is then kept.
    pub is_receding: bool,
    /// Whether any altitude will do there.
    pub is_end_free: bool,
    /// How far it may drift from the end.
    pub slack: f64,
    pub speed: Option<f64>,
}

impl Aim {
    pub fn at(goal: DVec3) -> Self {
        Self {
            line: None,
            goal,
            is_receding: false,
            is_end_free: false,
            slack: 0.15,
            speed: None,
        }
    }

    /// An order to drift has none.
    pub fn of(order: &Order, context: Context<'_>) -> Option<Self> {
        let position = context.motion.position;
        // The bottom is no place to go, whatever the mission says.
        let altitude = keepable(order.altitude.max(context.motion.lowest()));
        let raised = |point: Point| point.extend(altitude);
        let along = |line: Segment| {
            let abreast = line.along(position).max(0.0).min(line.length());
            let stretch =
                [abreast, (abreast + LINE_AHEAD).min(line.length())].map(|it| raised(line.at(it)));
            let beyond = context.area.nearest_safe(
                line.at(abreast + LINE_AHEAD + 2.0),
                context.profile.clearance / 2.0,
            );
            Self {
                line: Some(([line.from, line.to].map(raised), stretch)),
                is_receding: true,
                ..Self::at(raised(beyond))
            }
        };
        Some(match order.path {
            DesiredPath::Drift => return None,
            DesiredPath::Station { centre, radius } => Self {
                line: Some(([raised(centre); 2], [raised(centre); 2])),
                slack: 0.6 * radius + context.motion.uncertainty,
                ..Self::at(raised(centre))
            },
            DesiredPath::Course { course, speed } => Self {
                speed: Some(speed.max(0.001)),
                ..along(Segment::new(position, position + course.unit() * 100.0))
            },
            DesiredPath::Leg(leg) if leg.is_survey() => along(leg.line),
            DesiredPath::Leg(leg)
                if leg.purpose == Purpose::Passage && leg.line.length() < SHORT =>
            {
                Self {
                    line: along(leg.line).line,
                    ..Self::at(raised(leg.line.to))
                }
            }
            DesiredPath::Leg(leg) => {
                let (to_go, is_best) = (
                    position.distance(leg.line.to),
                    context.settings.planner == Planner::Best,
                );
                let is_receding = !is_best && to_go > HORIZON + 10.0;
                let on = leg
                    .line
                    .at((leg.line.along(position).max(0.0) + HORIZON).min(leg.line.length()));
                Self {
                    is_receding,
                    is_end_free: is_best && leg.purpose == Purpose::Passage && to_go > 1.0,
                    ..Self::at(raised(if is_receding { on } else { leg.line.to }))
                }
            }
        })
    }
}
