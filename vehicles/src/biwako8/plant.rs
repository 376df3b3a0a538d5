//! The simulated BIWAKO-8.

use super::Model;
use crate::hull::Hull;
use crate::{
    Actuators, Battery, Commands, Conditions, Dynamics, Launch, Plant, Profile, TICK, Truth,
};

pub(super) struct BiwakoPlant {
    model: Model,
    hull: Hull,
    propellers: [f64; 4],
    shape: f64,
    battery: Battery,
    propulsion_energy: f64,
}

impl BiwakoPlant {
    pub fn new(model: Model, profile: &Profile, launch: &Launch) -> Self {
        Self {
            model,
            hull: Hull::new(launch),
            propellers: [0.0; 4],
            shape: 0.0,
            battery: Battery::new(profile.battery_capacity, launch.battery).with_cells(3),
            propulsion_energy: 0.0,
        }
    }

    fn actuators(&self) -> Actuators {
        Actuators::new(self.propellers.into_iter().chain([self.shape]))
    }
}

impl Plant for BiwakoPlant {
    fn step(&mut self, commands: &Commands, conditions: &Conditions) {
        let Actuators([t1, t2, t3, t4, shape, ..]) = commands.actuators;
        let is_dead = conditions.has_lost_thrust || self.battery.is_flat();
        self.propellers = if is_dead {
            [0.0; 4]
        } else {
            [t1, t2, t3, t4].map(|speed| speed.clamp(-1.0, 1.0))
        };
        if !self.battery.is_flat() {
            self.shape = self.model.next_shape(self.shape, shape);
        }
        let (model, actuators) = (&self.model, self.actuators());
        self.hull.step(conditions, |speeds, wind, _| {
            model.load(speeds, actuators, wind)
        });
        let power = self.model.propulsion_power(self.propellers);
        self.propulsion_energy += power * TICK;
        self.battery.run(self.model.static_load + power, 0.0);
    }

    fn truth(&self) -> Truth {
        Truth {
            propulsion_energy: self.propulsion_energy,
            ..self.hull.truth(self.actuators(), self.battery)
        }
    }
}
