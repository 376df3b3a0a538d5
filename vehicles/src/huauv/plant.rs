//! The simulated HUAUV.

use super::Model;
use super::body::{Body, Flow};
use crate::{Actuators, Battery, Commands, Conditions, Launch, Plant, Profile, TICK, Truth};

pub(super) struct HuauvPlant {
    model: Model,
    body: Body,
    battery: Battery,
    propulsion_energy: f64,
}

impl HuauvPlant {
    pub fn new(model: Model, profile: &Profile, launch: &Launch) -> Self {
        Self {
            model,
            body: Body {
                halvings: launch.halvings,
                ..Body::at_rest(launch.position.extend(launch.altitude), launch.heading)
            },
            battery: Battery::new(profile.battery_capacity, launch.battery),
            propulsion_energy: 0.0,
        }
    }
}

impl Plant for HuauvPlant {
    fn step(&mut self, commands: &Commands, conditions: &Conditions) {
        let is_alive = !conditions.has_lost_thrust && !self.battery.is_flat();
        let flow = Flow {
            wind: conditions.wind.0,
            current: conditions.current,
        };
        let power = self
            .body
            .step(is_alive.then_some(commands.actuators), flow, &self.model);
        self.propulsion_energy += power * TICK;
        self.battery.run(self.model.static_load + power, 0.0);
    }

    fn truth(&self) -> Truth {
        let (body, model, up) = (&self.body, &self.model, self.body.up());
        let most = [[model.rotor_thrust; 4], [model.water_thrust; 4]];
        let shares = body.thrusts.iter().zip(most.as_flattened());
        Truth {
            position: body.position.truncate(),
            altitude: body.position.z,
            velocity: body.velocity.truncate(),
            climb: body.velocity.z,
            heading: body.heading(),
            axes: crate::BodyAxes::new(body.heading()),
            roll: libm::atan2(-up.x, up.z).to_degrees(),
            pitch: libm::asin(up.y.clamp(-1.0, 1.0)).to_degrees(),
            rudder: 0.0,
            boom: 0.0,
            actuators: Actuators::new(shares.map(|(thrust, most)| thrust / most)),
            battery: self.battery,
            propulsion_energy: self.propulsion_energy,
            collisions: 0,
        }
    }
}
