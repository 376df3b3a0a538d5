//! The simulated Lutra.

use super::Model;
use crate::hull::Hull;
use crate::{
    Actuators, Battery, Commands, Conditions, Dynamics, Launch, Plant, Profile, TICK, Truth,
};

pub(super) struct LutraPlant {
    model: Model,
    hull: Hull,
    thrusters: Actuators,
    battery: Battery,
    work: f64,
}

impl LutraPlant {
    pub fn new(model: Model, profile: &Profile, launch: &Launch) -> Self {
        Self {
            model,
            hull: Hull::new(launch),
            thrusters: Actuators::default(),
            battery: Battery::new(profile.battery_capacity, launch.battery),
            work: 0.0,
        }
    }
}

impl Plant for LutraPlant {
    fn step(&mut self, commands: &Commands, conditions: &Conditions) {
        self.thrusters = if conditions.has_lost_thrust || self.battery.is_flat() {
            Actuators::default()
        } else {
            Actuators(commands.actuators.0.map(|share| share.clamp(-1.0, 1.0)))
        };
        let (model, thrusters, before) = (&self.model, self.thrusters, self.hull.speeds);
        self.hull.step(conditions, |speeds, wind, _| {
            model.load(speeds, thrusters, wind)
        });
        let (thrust, after) = (model.forces(thrusters), self.hull.speeds);
        let power = thrust.surge * before.surge.midpoint(after.surge)
            + thrust.yaw * before.yaw.midpoint(after.yaw);
        self.work += power.max(0.0) * TICK;
        let Actuators([port, starboard, ..]) = self.thrusters;
        self.battery
            .run(self.model.electrical_power(port, starboard), 0.0);
    }

    fn truth(&self) -> Truth {
        Truth {
            propulsion_energy: self.work,
            ..self.hull.truth(self.thrusters, self.battery)
        }
    }
}
