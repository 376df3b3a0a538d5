//! A controller that takes `$PMSNA`, and a marine autopilot that takes APB.

use std::sync::Arc;

use missionc_autopilot::nmea::{
    Coordinates, Direction, Fields, Framer, KNOT, ListReader, Mode, Reply, read_actuators,
    write_height, write_list, write_sentence,
};
use missionc_channels::Channel;
use missionc_geometry::Bearing;
use missionc_sim::AutopilotModel;
use missionc_vehicles::{
    Actuators, Capability, Commands, ControlAuthority, ControlLevel, List, ListItems, Profile,
    Readings, Setpoint,
};

use crate::AutopilotProtocol;

const WATCHDOG_TICKS: u64 = 10;
const REPORT_TICKS: u64 = 5;

pub(crate) struct Controller {
    profile: Arc<Profile>,
    framer: Framer,
    autopilot_model: AutopilotModel,
    tick: u64,
    actuators: Actuators,
    commanded_at: Option<u64>,
    commanded_lists: ListReader,
    /// The latest list of each channel that goes round in parts, and the tick until which it is sent.
    reports: Vec<(List, u64)>,
    /// Held for good, as a marine autopilot holds it.
    heading: Option<Bearing>,
}

impl Controller {
    pub fn new(profile: &Arc<Profile>) -> Self {
        Self {
            profile: profile.clone(),
            framer: Framer::new(true),
            autopilot_model: AutopilotModel::new(profile, ControlLevel::Heading),
            tick: 0,
            actuators: Actuators::default(),
            commanded_at: None,
            commanded_lists: ListReader::new(profile.own_commands, profile.docked_boats()),
            reports: Vec::new(),
            heading: None,
        }
    }

    fn report_lists(&mut self, readings: &Readings, out: &mut Vec<u8>) {
        for list in readings.lists.iter() {
            if let ListItems::UpTo(_) = list.channel.items {
                write_list(out, list, 0);
                continue;
            }
            // Its number changes when its values do.
            let place = self
                .reports
                .iter()
                .position(|it| it.0.channel == list.channel);
            let number = match place.map(|place| self.reports.swap_remove(place).0) {
                Some(last) if last.values == list.values => last.number,
                last => List::number_after(last.map_or(0, |last| last.number)),
            };
            self.reports.push((
                List {
                    number,
                    ..list.clone()
                },
                self.tick + REPORT_TICKS,
            ));
        }
        for (list, _) in self.reports.iter().filter(|it| self.tick < it.1) {
            write_list(out, list, self.tick as usize);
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
        let [roll, pitch, rudder, depth, temperature] = [
            Channel::Roll,
            Channel::Pitch,
            Channel::Rudder,
            Channel::Depth,
            Channel::WaterTemperature,
        ]
        .map(|channel| readings.sensors.get(channel).unwrap_or_default());
        if self.profile.can(Capability::Dives) {
            write_height(out, &readings.sensors);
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
            write_sentence(out, &format!("SDMTW,{temperature:.1},C"));
        }
        let sensors = readings.sensors;
        Reply { mode, sensors }.write(out);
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
            self.commanded_lists.handle(&fields);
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
            speed: 0.0,
        });
        let steered = self.autopilot_model.steer(setpoint, readings);
        let (actuators, lists) = (self.actuators, self.commanded_lists.poll());
        let (mode, commands) = match readings.authority {
            ControlAuthority::Pilot => (Mode::Manual, Commands::default()),
            _ if setpoint.is_some() => (Mode::Automatic, steered),
            _ if is_fed => (Mode::Automatic, Commands { actuators, lists }),
            _ => (Mode::Watchdog, Commands::default()),
        };
        if commands.actuators == Actuators::NEUTRAL {
            self.commanded_lists.clear();
        }
        self.report(readings, mode, out);
        self.report_lists(readings, out);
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
