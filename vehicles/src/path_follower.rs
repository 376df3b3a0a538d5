//! The two layers of a surface vehicle's guidance: path following, and a controller under it.

use missionc_geometry::{Point, Segment};

use crate::{
    Commands, Context, ControlLevel, DesiredPath, Guidance, MeasuredCurrent, Order, ReplayState,
    SailTurn, Setpoint, Steering,
};

/// Guidance that follows a path in the same way at every level. Only the controller differs: it
/// is ours at the actuators' level, and the autopilot's at the others.
pub(crate) trait PathFollower: ReplayState + Send {
    /// Which way to go now and how fast, in the terms that suit the vehicle.
    type Reference;

    /// Path following. `None` is a stop.
    fn follow(&mut self, path: &DesiredPath, context: Context<'_>) -> Option<Self::Reference>;

    /// Our controller.
    fn control(
        &mut self,
        reference: Option<Self::Reference>,
        path: &DesiredPath,
        context: Context<'_>,
    ) -> Commands;

    /// The reference as the heading and speed that an autopilot's controller holds.
    fn setpoint(
        &mut self,
        reference: Option<Self::Reference>,
        context: Context<'_>,
    ) -> Option<Setpoint>;

    /// A tack or a gybe that the last call of `follow` saw completed.
    fn poll_turn(&mut self) -> Option<SailTurn> {
        None
    }

    /// As [`Guidance::energy_for`].
    fn watt_hours_for(&self, line: Segment, current: Point, context: Context<'_>) -> f64;

    /// As [`Guidance::current`].
    fn measured_current(&self) -> MeasuredCurrent {
        MeasuredCurrent::default()
    }

    /// As [`Guidance::wanted_turn`].
    fn heading_error(&self) -> f64 {
        0.0
    }
}

impl<T: PathFollower> Guidance for T {
    fn steer(&mut self, Order { path, .. }: &Order, context: Context<'_>) -> Steering {
        let reference = self.follow(path, context);
        let (commands, setpoint) = match context.level {
            ControlLevel::Actuators => (self.control(reference, path, context), None),
            ControlLevel::HeadingAndSpeed | ControlLevel::Heading => {
                (Commands::default(), self.setpoint(reference, context))
            }
        };
        Steering {
            commands,
            setpoint,
            turn: self.poll_turn(),
        }
    }

    fn energy_for(&self, line: Segment, current: Point, context: Context<'_>) -> f64 {
        self.watt_hours_for(line, current, context)
    }

    fn current(&self) -> MeasuredCurrent {
        self.measured_current()
    }

    fn wanted_turn(&self) -> f64 {
        self.heading_error()
    }
}
