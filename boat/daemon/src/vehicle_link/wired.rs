//! A real autopilot, and further sensors, each on its port.

use std::io;

use missionc_autopilot::{AUTOPILOT_PORT, Autopilot, Request, SavedLinkState, Setup, SetupCheck};
use missionc_input::Address;
use missionc_vehicles::{ControlLevel, Readings};
use missionc_vm::Register;

use super::VehicleLink;
use crate::port::{Port, PortEvent};

struct Line {
    port: Port,
    must_speak: bool,
    /// Why it was last closed, until it is shown to work again.
    trouble: Option<String>,
}

pub(crate) struct Wired {
    autopilot: Autopilot,
    lines: Vec<Line>,
}

impl Wired {
    pub fn new(autopilot: Autopilot, setup: &Setup, addresses: &[Address]) -> io::Result<Self> {
        // A marine autopilot may have no output at all.
        let may_be_mute = setup.level() == ControlLevel::Heading && setup.sensor_ports > 0;
        let line = |(number, address): (usize, &Address)| {
            let must_speak = number != AUTOPILOT_PORT || !may_be_mute;
            Ok(Line {
                port: Port::new(address.clone(), must_speak)?,
                must_speak,
                trouble: None,
            })
        };
        let lines = addresses
            .iter()
            .enumerate()
            .map(line)
            .collect::<io::Result<_>>()?;
        Ok(Self { autopilot, lines })
    }

    fn port_troubles(&self) -> impl Iterator<Item = String> {
        self.lines.iter().filter_map(|line| {
            Some(format!(
                "{}: {}; trying again",
                line.port.address,
                line.trouble.as_ref()?
            ))
        })
    }
}

impl VehicleLink for Wired {
    fn read(&mut self, _: bool, _: &mut dyn FnMut(Register, i32)) -> Readings {
        for (number, line) in self.lines.iter_mut().enumerate() {
            for event in line.port.poll_events() {
                match event {
                    PortEvent::Opened => {
                        self.autopilot.handle_reopen(number);
                        line.trouble.take_if(|_| !line.must_speak);
                    }
                    PortEvent::Bytes(bytes) => {
                        self.autopilot.handle_bytes(number, &bytes);
                        line.trouble = None;
                    }
                    PortEvent::Closed(reason) => line.trouble = Some(reason),
                }
            }
        }
        self.autopilot.poll_readings()
    }

    fn send(&mut self, request: &Request) {
        let bytes = self.autopilot.poll_transmit(request);
        if let Some(line) = self.lines.get(AUTOPILOT_PORT) {
            line.port.send(bytes);
        }
    }

    fn handle_start(&mut self) {
        self.autopilot.handle_start();
    }

    fn recheck(&mut self) {
        self.autopilot.recheck();
    }

    fn setup_check(&self) -> SetupCheck {
        self.autopilot.setup_check()
    }

    fn troubles(&self) -> Vec<String> {
        self.port_troubles()
            .chain(self.autopilot.troubles())
            .collect()
    }

    fn link_troubles(&self) -> Vec<String> {
        self.port_troubles()
            .chain(self.autopilot.link_trouble())
            .collect()
    }

    fn poll_notes(&mut self) -> Vec<String> {
        self.autopilot
            .poll_notes()
            .iter()
            .map(|note| format!("autopilot: {note}"))
            .collect()
    }

    fn saved_state(&self) -> Option<SavedLinkState> {
        self.autopilot.saved_state()
    }
}
