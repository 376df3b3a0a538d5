//! The simulated sailboat, as a balance of forces. Only its mass and panel are published.

use missionc_geometry::Point;

use super::{FULL_RUDDER, Model, rig};
use crate::hull::{AIR_DENSITY, Freedoms, Hull, Load};
use crate::{
    Actuators, ApparentWind, Battery, Commands, Conditions, Launch, Plant, Profile, TICK, Truth,
};

/// For each kilogram of boat: its mass with the water that moves with the hull and keel.
const MASS: Freedoms = Freedoms {
    surge: 1.16,
    sway: 2.2,
    yaw: 0.5,
};
const WATER_DENSITY: f64 = 1025.0;
/// Lift for each radian of attack.
const KEEL_SLOPE: f64 = 4.0;
const RUDDER_SLOPE: f64 = 3.5;
/// Metres from the keel back to the rudders.
const RUDDER_ARM: f64 = 1.05;
/// Metres from the keel's centre up to the sails', and N m of righting for a unit tangent of heel.
const HEELING_ARM: f64 = 1.6;
const STIFFNESS: f64 = 350.0;
/// Degrees a second for the rudders, and full travels a second for the sheet.
const RUDDER_RATE: f64 = 70.0;
const SHEET_RATE: f64 = 0.4;

/// A flat plate in water.
struct Foil {
    area: f64,
    lift_slope: f64,
}

impl Foil {
    /// The force square to the plate as it moves `along` and `across` itself,
    /// and how fast that force changes with `across`.
    fn force(&self, along: f64, across: f64) -> (f64, f64) {
        const STALL: f64 = 0.3;
        const BROADSIDE_DRAG: f64 = 1.2;
        let attached = across.max(-STALL * along.abs()).min(STALL * along.abs());
        let (lift, drag) = (self.lift_slope * along.abs(), BROADSIDE_DRAG * across.abs());
        let scale = WATER_DENSITY / 2.0 * self.area;
        (
            -scale * (lift * attached + drag * across),
            scale * (lift + 2.0 * drag),
        )
    }
}

pub(super) struct SailboatPlant {
    hull: Hull,
    gear: Gear,
    battery: Battery,
}

/// Everything that puts a force on the hull.
struct Gear {
    model: Model,
    rudder: f64,
    sheet: f64,
    boom: f64,
    /// The tangent of the heel, positive to starboard.
    heel: f64,
}

impl SailboatPlant {
    pub fn new(model: Model, profile: &Profile, launch: &Launch) -> Self {
        Self {
            hull: Hull::new(launch),
            gear: Gear {
                model,
                rudder: 0.0,
                sheet: 0.0,
                boom: 0.0,
                heel: 0.0,
            },
            battery: Battery::new(profile.battery_capacity, launch.battery),
        }
    }
}

impl Gear {
    /// Moves the drives toward their commands, and gives the watts that this takes.
    fn drive(&mut self, Actuators([rudder, sheet, ..]): Actuators) -> f64 {
        let load = self.model.drive_load;
        let slew = |value: &mut f64, command: f64, rate: f64| {
            let share = ((command - *value) / (rate * TICK)).clamp(-1.0, 1.0);
            *value += share * rate * TICK;
            share.abs() * load
        };
        slew(
            &mut self.rudder,
            rudder.clamp(-FULL_RUDDER, FULL_RUDDER),
            RUDDER_RATE,
        ) + slew(&mut self.sheet, sheet.clamp(0.0, 1.0), SHEET_RATE)
    }

    fn air_forces(&mut self, wind: ApparentWind, is_parted: bool, seconds: f64) -> Freedoms {
        let air = wind.0;
        let off_bow = wind.angle().abs().to_degrees();
        // A sheet that has parted lets the sails stream.
        let limit = if is_parted {
            off_bow
        } else {
            rig::boom_limit(self.sheet)
        };
        self.boom = off_bow.min(limit);
        let sails = rig::force(wind, off_bow - self.boom, self.model.sail_area)
            / (1.0 + self.heel * self.heel);
        self.heel += (sails.y * HEELING_ARM / STIFFNESS - self.heel) * seconds / 0.7;
        let windage = air * (air.length() * AIR_DENSITY / 2.0 * self.model.windage);
        // Windage acts toward the windward end, so a boat with no way on falls beam to the wind.
        let lever = -air.normalize_or_zero().x - 0.46;
        Freedoms {
            surge: sails.x + windage.x,
            sway: sails.y + windage.y,
            yaw: windage.y * lever,
        }
    }

    /// The water's forces, and their stiffness.
    fn water_forces(&self, Freedoms { surge, sway, yaw }: Freedoms) -> (Freedoms, Freedoms) {
        let (keel, keel_stiffness) = Foil {
            area: self.model.keel_area,
            lift_slope: KEEL_SLOPE,
        }
        .force(surge, sway);
        // The blade's leading edge points to port in a turn to starboard.
        let (sin, cos) = libm::sincos(self.rudder.to_radians());
        let (blade, at_stern) = (
            Point::new(cos, -sin),
            Point::new(surge, sway - yaw * RUDDER_ARM),
        );
        let (lift, rudder_stiffness) = Foil {
            area: self.model.rudder_area,
            lift_slope: RUDDER_SLOPE,
        }
        .force(at_stern.dot(blade), at_stern.dot(blade.perp()));
        let rudders = blade.perp() * lift;
        // The transom drags more than the bow.
        let friction = 1.5 + surge.abs() * if surge < 0.0 { 20.0 } else { 5.0 };
        let waves = 14.0 * (surge / self.model.hull_speed).powi(8);
        let yaw_drag = 2.0 + 15.0 * surge.abs() + 8.0 * yaw.abs();
        let force = Freedoms {
            surge: rudders.x - (friction + waves) * surge,
            sway: keel + rudders.y,
            yaw: -rudders.y * RUDDER_ARM - yaw_drag * yaw,
        };
        let stiffness = Freedoms {
            surge: 2.0 * friction + 9.0 * waves,
            sway: keel_stiffness + rudder_stiffness,
            yaw: yaw_drag + rudder_stiffness * RUDDER_ARM * RUDDER_ARM,
        };
        (force, stiffness)
    }

    fn load(
        &mut self,
        speeds: Freedoms,
        wind: ApparentWind,
        is_parted: bool,
        seconds: f64,
    ) -> Load {
        let air = self.air_forces(wind, is_parted, seconds);
        let (water, stiffness) = self.water_forces(speeds);
        let force = Freedoms {
            surge: air.surge + water.surge,
            sway: air.sway + water.sway,
            yaw: air.yaw + water.yaw,
        };
        let kilograms = self.model.mass;
        let mass = Freedoms {
            surge: MASS.surge * kilograms,
            sway: MASS.sway * kilograms,
            yaw: MASS.yaw * kilograms,
        };
        Load {
            mass,
            force,
            stiffness,
        }
    }
}

impl Plant for SailboatPlant {
    fn step(&mut self, commands: &Commands, conditions: &Conditions) {
        let commands = commands.actuators;
        let gear = &mut self.gear;
        let drives = if self.battery.is_flat() {
            0.0
        } else {
            gear.drive(commands)
        };
        self.battery.run(
            gear.model.static_load + drives,
            gear.model.solar_panel * conditions.sun,
        );
        self.hull.step(conditions, |speeds, wind, seconds| {
            gear.load(speeds, wind, conditions.has_lost_thrust, seconds)
        });
    }

    fn truth(&self) -> Truth {
        let Gear {
            rudder,
            sheet,
            boom,
            heel,
            ..
        } = self.gear;
        Truth {
            roll: libm::atan(heel).to_degrees(),
            rudder,
            boom,
            ..self
                .hull
                .truth(Actuators::new([rudder, sheet]), self.battery)
        }
    }
}
