//! A controller that takes `$PMSNA`, and a marine autopilot that takes APB.

use std::sync::Arc;

use missionc_autopilot::nmea::{
    Coordinates, Direction, Fields, Framer, Gatherer, KNOT, Mode, Reply, read_actuators,
    write_height, write_sentence, write_tails,
};
use missionc_geometry::Bearing;
use missionc_vehicles::{
    Actuators, Capability, Commands, ControlAuthority, Cycle, Profile, Readings, Setpoint,
};

use crate::AutopilotProtocol;
use crate::autopilot_model::AutopilotModel;

const WATCHDOG_TICKS: u64 = 10;
const REPORT_TICKS: u64 = 5;

pub(crate) struct Controller {
    profile: Arc<Profile>,
    framer: Framer,
    autopilot_model: AutopilotModel,
    tick: u64,
    actuators: Actuators,
    commanded_at: Option<u64>,
    gatherer: Gatherer,
    cycle: Option<Arc<Cycle>>,
    /// The tails' angles at rest, the number of that report, and the tick until which it holds.
    tails: Option<(Arc<[f64]>, u16, u64)>,
    /// Held for good, as a marine autopilot holds it.
    heading: Option<Bearing>,
}

impl Controller {
    pub fn new(profile: &Arc<Profile>) -> Self {
        Self {
            profile: profile.clone(),
            framer: Framer::new(true),
            autopilot_model: AutopilotModel::new(profile),
            tick: 0,
            actuators: Actuators::default(),
            commanded_at: None,
            gatherer: Gatherer::new(profile.tails()),
            cycle: None,
            tails: None,
            heading: None,
        }
    }

    fn report_tails(&mut self, readings: &Readings, out: &mut Vec<u8>) {
        if let Some(angles) = &readings.tails {
            let number = match &self.tails {
                Some((before, number, _)) if before == angles => *number,
                last => Cycle::number_after(last.as_ref().map_or(0, |last| last.1)),
            };
            self.tails = Some((angles.clone(), number, self.tick + REPORT_TICKS));
        }
        if let Some((angles, number, _)) = self.tails.as_ref().filter(|it| self.tick < it.2) {
            write_tails(out, *number, angles, self.tick as usize);
        }
    }

    fn report(&self, readings: &Readings, mode: Mode, out: &mut Vec<u8>) {
        let (tenths, seconds) = (self.tick % 10, self.tick / 10);
        let time = format!(
            "{:02}{:02}{:02}.{tenths}0",
            seconds / 3600 % 24,
            seconds / 60 % 60,
            seconds % 60
        );
        write_sentence(
            out,
            &match readings.fix {
                Some(fix) => {
                    let (place, course) = (
                        Coordinates(fix.position),
                        Direction(Bearing::of(fix.velocity)),
                    );
                    format!(
                        "GPRMC,{time},A,{place},{:.3},{course},010126,,,A",
                        fix.velocity.length() / KNOT
                    )
                }
                None => format!("GPRMC,{time},V,,,,,,,010126,,,N"),
            },
        );
        write_sentence(
            out,
            &format!(
                "HEHDT,{},T",
                Direction(readings.heading.unwrap_or_default())
            ),
        );
        let wind = readings.wind.unwrap_or_default();
        write_sentence(
            out,
            &format!(
                "WIMWV,{},R,{:.2},M,A",
                Direction(Bearing::default().turned(wind.angle())),
                wind.speed()
            ),
        );
        let [roll, pitch, rudder, depth] = [
            readings.roll,
            readings.pitch,
            readings.rudder,
            readings.depth,
        ]
        .map(Option::unwrap_or_default);
        if self.profile.can(Capability::Dives) {
            write_height(out, readings);
        }
        if self.profile.can(Capability::Sails) || self.profile.can(Capability::Dives) || tenths == 0
        {
            write_sentence(
                out,
                &format!("IIXDR,A,{roll:.1},D,ROLL,A,{pitch:.1},D,PTCH"),
            );
            write_sentence(out, &format!("IIRSA,{rudder:.1},A,,V"));
        }
        if tenths == 0 {
            write_sentence(out, &format!("SDDPT,{depth:.1},0.0"));
        }
        let &Readings {
            battery,
            voltage,
            energy_used,
            boom,
            ..
        } = readings;
        Reply {
            mode,
            battery,
            voltage,
            energy_used,
            boom,
        }
        .write(out);
    }
}

impl AutopilotProtocol for Controller {
    fn handle_bytes(&mut self, bytes: &[u8], _: &mut Vec<u8>) {
        self.framer.feed(bytes, |body| {
            let fields = Fields::new(body);
            if fields.kind() == "APB" && fields.text(14) == "T" {
                self.heading = fields
                    .number(13)
                    .map(Bearing::from_degrees)
                    .or(self.heading);
            }
            self.cycle = self.gatherer.cycle(&fields).or(self.cycle.take());
            for (name, value) in read_actuators(&fields) {
                let mut channels = self.profile.actuators.iter().zip(&mut self.actuators.0);
                if let Some((_, channel)) = channels.find(|(known, _)| **known == name) {
                    (*channel, self.commanded_at, self.heading) = (value, Some(self.tick), None);
                }
            }
        });
    }

    fn tick(&mut self, readings: &Readings, out: &mut Vec<u8>) -> Commands {
        self.tick += 1;
        let is_fed = self
            .commanded_at
            .is_some_and(|at| self.tick - at <= WATCHDOG_TICKS);
        let setpoint = self.heading.map(|heading| Setpoint {
            heading,
            speed: 0.8 * self.profile.top_speed,
        });
        let steered = self.autopilot_model.steer(setpoint, readings);
        let (actuators, cycle) = (self.actuators, self.cycle.take());
        let (mode, commands) = match readings.authority {
            ControlAuthority::Pilot => (Mode::Manual, Commands::default()),
            _ if setpoint.is_some() => (Mode::Automatic, steered),
            _ if is_fed => (Mode::Automatic, Commands { actuators, cycle }),
            _ => (Mode::Watchdog, Commands::default()),
        };
        if commands.actuators == Actuators::NEUTRAL {
            self.gatherer.clear();
        }
        self.report(readings, mode, out);
        self.report_tails(readings, out);
        commands
    }

    fn is_engaged(&self) -> bool {
        self.heading.is_some() || self.actuators != Actuators::default()
    }

    fn reboot(&mut self) {
        *self = Self {
            tick: self.tick,
            ..Self::new(&self.profile)
        };
    }
}
