//! MAVLink mission items, which both ground stations' files hold.

use mavlink::dialects::ardupilotmega::MavCmd::{self, *};
use missionc_geometry::Position;
use missionc_vehicles::{Capability, Profile};
use num_traits::FromPrimitive;

use crate::choose::visits;
use crate::found::{Found, Role, Route, Spot, Step, position};
use crate::shapes;

/// The frames whose altitudes are above sea level, and those whose are above home or the ground.
const ABSOLUTE: [u32; 2] = [0, 5];
const RELATIVE: [u32; 4] = [3, 6, 10, 11];

pub(super) struct Item {
    /// What a jump calls it.
    pub number: u64,
    pub command: u32,
    pub frame: u32,
    /// Four of the command's own, then latitude, longitude and altitude. One that is not given is 0.
    pub parameters: [f64; 7],
}

impl Item {
    /// A position of 0, 0 means "where the vehicle is".
    pub fn spot(&self) -> Result<Option<Spot>, String> {
        let [.., lat, lon, altitude] = self.parameters;
        let is_relative = RELATIVE.contains(&self.frame);
        if (lat, lon) == (0.0, 0.0) {
            return Ok(None);
        } else if !is_relative && !ABSOLUTE.contains(&self.frame) {
            return Err(format!(
                "its frame, {}, is not one of latitude and longitude",
                self.frame
            ));
        }
        let spot = Spot::at(position(lat, lon)?).named(format_args!("wp{}", self.number));
        Ok(Some(Spot {
            altitude: if is_relative { altitude } else { 0.0 },
            ..spot
        }))
    }

    fn title(&self) -> String {
        let name =
            MavCmd::from_u32(self.command).map(|it| format!("{it:?}").replace("MAV_CMD_", ""));
        let kind = match &name {
            Some(name) if name.contains("TAKEOFF") => ", a take-off",
            Some(name) if name.contains("LAND") => ", a landing",
            Some(name) if ["CAM", "IMAGE", "VIDEO"].iter().any(|it| name.contains(it)) => {
                ", a camera command"
            }
            _ => "",
        };
        format!(
            "item {} ({}{kind})",
            self.number,
            name.unwrap_or(format!("command {}", self.command))
        )
    }
}

/// Builds a route from items in their order.
pub(super) struct Translator<'a> {
    pub found: &'a mut Found,
    profile: &'a Profile,
    pub steps: Vec<Step>,
    /// Each item that a jump can reach, with the index of its first step.
    starts: Vec<(u64, usize)>,
    fence: Vec<Position>,
}

impl<'a> Translator<'a> {
    pub fn new(found: &'a mut Found, profile: &'a Profile) -> Self {
        Self {
            found,
            profile,
            steps: Vec::new(),
            starts: Vec::new(),
            fence: Vec::new(),
        }
    }

    pub fn set_home(&mut self, position: Position) {
        self.found.home =
            Some(Spot::at(position).named("launch")).filter(|_| position != Position::default());
    }

    pub fn add(&mut self, item: &Item) -> Result<(), String> {
        self.starts.push((item.number, self.steps.len()));
        let lack = self
            .translate(item)
            .map_err(|reason| format!("{}: {reason}", item.title()))?;
        self.steps
            .extend(lack.map(|lack| Step::Warning(format!("{} {lack}", item.title()))));
        Ok(())
    }

    pub fn finish(self) -> Result<(), String> {
        if !self.fence.is_empty() {
            return Err("a fence has fewer corners than it says".to_owned());
        }
        let route = Route {
            name: "the plan".to_owned(),
            steps: self.steps,
            is_track: false,
        };
        self.found
            .routes
            .extend(Some(route).filter(|it| !it.steps.is_empty()));
        Ok(())
    }

    fn act(&mut self, action: String) {
        self.steps.push(Step::Action(action));
    }

    /// Gives what the mission lacks of the item.
    fn translate(&mut self, item: &Item) -> Result<Option<&'static str>, String> {
        const NO_EQUIVALENT: Option<&str> = Some("has no equivalent, and is left out");
        let [first, second, third, ..] = item.parameters;
        let Some(command) = MavCmd::from_u32(item.command) else {
            return Ok(NO_EQUIVALENT);
        };
        let lack = match command {
            MAV_CMD_NAV_WAYPOINT if second > 0.0 || third != 0.0 => {
                Some("has a radius of its own, and `arrival_radius` holds instead")
            }
            MAV_CMD_NAV_WAYPOINT | MAV_CMD_NAV_LOITER_TIME | MAV_CMD_NAV_LOITER_UNLIM => None,
            MAV_CMD_NAV_SPLINE_WAYPOINT => Some("is reached in a straight line"),
            MAV_CMD_NAV_LOITER_TURNS | MAV_CMD_NAV_LOITER_TO_ALT => {
                Some("is visited, without its circles")
            }
            MAV_CMD_NAV_LAND | MAV_CMD_NAV_VTOL_LAND => {
                Some("has no equivalent; the vehicle keeps station there")
            }
            MAV_CMD_NAV_DELAY | MAV_CMD_CONDITION_DELAY if first >= 0.0 => {
                self.act(format!("wait({first}s)"));
                return Ok(None);
            }
            MAV_CMD_NAV_RETURN_TO_LAUNCH => {
                let home = self.found.home.clone();
                let target = home
                    .clone()
                    .or_else(|| visits(&self.steps).first().copied().cloned());
                self.steps.extend(target.map(Step::Visit));
                return Ok(home
                    .is_none()
                    .then_some("has no home to go to, so it goes to the first waypoint"));
            }
            MAV_CMD_DO_CHANGE_SPEED
                if (0.001..=50.0).contains(&second)
                    && first < 2.0
                    && self.profile.can(Capability::Powered) =>
            {
                self.act(format!("setvar(cruise_speed, {second}m/s)"));
                return Ok(None);
            }
            MAV_CMD_DO_JUMP => return Ok(self.jump(first, second)),
            MAV_CMD_NAV_FENCE_POLYGON_VERTEX_INCLUSION | MAV_CMD_NAV_FENCE_CIRCLE_INCLUSION => {
                return self.fence(item, command, Role::SafeArea);
            }
            MAV_CMD_NAV_FENCE_POLYGON_VERTEX_EXCLUSION | MAV_CMD_NAV_FENCE_CIRCLE_EXCLUSION => {
                return self.fence(item, command, Role::KeepOut);
            }
            _ => return Ok(NO_EQUIVALENT),
        };
        let spot = item.spot()?;
        let is_nowhere = spot.is_none() && command == MAV_CMD_NAV_WAYPOINT && first == 0.0;
        let is_high = spot
            .as_ref()
            .is_some_and(|it| it.altitude != item.parameters[6]);
        if is_high {
            self.found.warn("altitudes above sea level are left out");
        }
        let is_landing = matches!(command, MAV_CMD_NAV_LAND | MAV_CMD_NAV_VTOL_LAND);
        self.steps.extend(spot.map(|it| {
            Step::Visit(Spot {
                altitude: if is_landing { 0.0 } else { it.altitude },
                ..it
            })
        }));
        match command {
            MAV_CMD_NAV_LOITER_UNLIM => self.act(format!(
                "stationkeep({}m, true)",
                third.abs().max(self.profile.idle_radius)
            )),
            MAV_CMD_NAV_WAYPOINT | MAV_CMD_NAV_SPLINE_WAYPOINT | MAV_CMD_NAV_LOITER_TIME
                if first > 0.0 =>
            {
                self.act(format!("wait({first}s)"))
            }
            _ => {}
        }
        Ok(lack.or(is_nowhere.then_some("has no position, and is left out")))
    }

    /// A jump back is a loop, unless it lands inside another.
    fn jump(&mut self, target: f64, times: f64) -> Option<&'static str> {
        let index = self.starts.iter().position(|it| it.0 as f64 == target);
        let Some(index) = index.filter(|&it| it + 1 < self.starts.len()) else {
            return Some("goes forward, or into another loop, and is left out");
        };
        let body = self.steps.split_off(self.starts[index].1);
        self.starts.truncate(index + 1);
        self.steps.push(Step::Repeat(
            (times >= 0.0).then(|| (times as u32).saturating_add(1)),
            body,
        ));
        None
    }

    fn fence(
        &mut self,
        item: &Item,
        command: MavCmd,
        role: Role,
    ) -> Result<Option<&'static str>, String> {
        let (position, size) = (
            item.spot()?.ok_or("it has no position")?.position,
            item.parameters[0],
        );
        if matches!(
            command,
            MAV_CMD_NAV_FENCE_CIRCLE_INCLUSION | MAV_CMD_NAV_FENCE_CIRCLE_EXCLUSION
        ) {
            self.found.add_polygon(
                "fence",
                role,
                vec![shapes::circle(position, size, role == Role::SafeArea)],
            );
            return Ok(None);
        }
        self.fence.push(position);
        if self.fence.len() as f64 >= size {
            self.found
                .add_polygon("fence", role, vec![std::mem::take(&mut self.fence)]);
        }
        Ok(None)
    }
}
