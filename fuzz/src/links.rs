//! What autopilots and instruments say. The first byte picks the vehicle and the level.

use missionc_autopilot::mavlink::messages::MavMessage;
use missionc_autopilot::nmea::write_sentence;
use missionc_autopilot::{Autopilot, Protocol, Request, Setup};
use missionc_emulator::Emulator;
use missionc_runtime::{Executive, Programs};
use missionc_sim::{Boat, Scenario};
use missionc_vm::ActionId;

use crate::Target;
use crate::project::PLANS;

/// Sentences that the emulator does not send.
const INSTRUMENTS: &str = "GPGGA,120000,4109.0,N,00842.0,W,1,08,0.9,5,M,,M,,
GPGLL,4109.0,N,00842.0,W,120001,A,A\nGNGNS,120002,4109.0,N,00842.0,W,AA,10,0.9,5,,,\nGPVTG,90,T,,M,2,N,,K,A
HCHDG,90,1,E,3,W\nHCHDM,90,M\nHETHS,90,A\nIIVHW,90,T,93,M,2,N,,K\nWIMWD,270,T,,M,9,N,,M\nIIVWR,30,L,9,N,,M,,K
SDDPT,5,0.3\nSDDBT,16,f,5,M,,F\nIIRSA,4,A,,\nIIXDR,A,5,D,ROLL,U,12,V,BATT1\nPMSNO,2,1,0,1\n";

/// Lines, each sent as it is and again with a sound checksum. An empty one ends a tick.
pub const NMEA: Target = Target {
    seeds: || {
        let bare = |(choice, ticks): (u8, Vec<Vec<u8>>)| {
            let text = String::from_utf8(ticks.join(&b'\n')).unwrap();
            let bodies = text
                .lines()
                .map(|line| line.trim_start_matches('$').split('*').next().unwrap());
            let bodies = bodies.collect::<Vec<_>>().join("\n");
            [&[choice], bodies.as_bytes(), b"\n", INSTRUMENTS.as_bytes()].concat()
        };
        emulated(Protocol::Nmea).map(bare).collect()
    },
    run: |bytes| {
        listen(Protocol::Nmea, bytes, |rest| {
            let line = rest.split(|&byte| byte == b'\n').next().unwrap_or_default();
            let mut sent = line.to_vec();
            if !line.is_empty() {
                write_sentence(&mut sent, &String::from_utf8_lossy(line));
            }
            (line.len() + 1, sent)
        })
    },
};

/// Frames, whose checksums are mended, among other bytes. A zero between frames ends a tick.
pub const MAVLINK: Target = Target {
    seeds: || {
        let seed = |(choice, ticks): (u8, Vec<Vec<u8>>)| [vec![choice], ticks.join(&0)].concat();
        emulated(Protocol::Mavlink).map(seed).collect()
    },
    run: |bytes| {
        listen(Protocol::Mavlink, bytes, |rest| match *rest {
            [0xfd, length, _, _, _, _, _, low, middle, high, ..]
                if rest.len() >= usize::from(length) + 12 =>
            {
                let body = &rest[..usize::from(length) + 10];
                let extra = <MavMessage as mavlink::Message>::extra_crc(u32::from_le_bytes([
                    low, middle, high, 0,
                ]));
                let checksum = mavlink::calculate_crc(&body[1..], extra);
                (body.len() + 2, [body, &checksum.to_le_bytes()].concat())
            }
            [0, ..] => (1, Vec::new()),
            _ => (1, rest[..1].to_vec()),
        })
    },
};

fn setup(protocol: Protocol, choice: u8) -> Setup {
    Setup::new(protocol, choice & 0x80 != 0)
}

/// The first ticks of each vehicle that can use the protocol.
fn emulated(protocol: Protocol) -> impl Iterator<Item = (u8, Vec<Vec<u8>>)> {
    let choices = (0..)
        .zip(PLANS.iter())
        .flat_map(|(number, plan)| [(number, plan), (number | 0x80, plan)]);
    choices.filter_map(move |(choice, plan)| {
        let mut autopilot = Autopilot::new(plan.profile(), &setup(protocol, choice), None).ok()?;
        let boat = Boat::launch(plan, &Scenario::default(), 0).unwrap();
        let mut emulator = Emulator::new(boat, plan.profile(), protocol);
        let tick = |_| {
            let request = Request {
                demand: missionc_runtime::Demand::Neutral,
                position: None,
                target: None,
            };
            emulator.handle_bytes(&autopilot.poll_transmit(&request));
            let said = emulator.tick();
            autopilot.handle_bytes(0, &said);
            said
        };
        Some((
            choice,
            (0..if protocol == Protocol::Nmea { 5 } else { 35 })
                .map(tick)
                .collect(),
        ))
    })
}

struct NoPrograms;

impl Programs for NoPrograms {
    fn spawn(&mut self, _: &[String]) {}

    fn run(&mut self, _: ActionId, _: &[String]) {}

    fn exit_code(&mut self, _: ActionId) -> Option<i32> {
        None
    }

    fn end(&mut self, _: ActionId) {}
}

/// `next` gives how many bytes it takes, and what to send for them. Nothing is a tick.
fn listen(protocol: Protocol, bytes: &[u8], next: fn(&[u8]) -> (usize, Vec<u8>)) -> bool {
    let Some((&choice, mut rest)) = bytes.split_first() else {
        return false;
    };
    let (plan, setup) = (
        &PLANS[usize::from(choice & 0x7f) % PLANS.len()],
        setup(protocol, choice),
    );
    let Ok(mut autopilot) = Autopilot::new(plan.profile(), &setup, None) else {
        return false;
    };
    let mut executive = Executive::new(plan.clone(), setup.level());
    while !rest.is_empty() {
        let (taken, sent) = next(rest);
        rest = rest.get(taken..).unwrap_or_default();
        autopilot.handle_bytes(0, &sent);
        if sent.is_empty() {
            let demand = executive.tick(&autopilot.poll_readings(), &mut NoPrograms, &mut drop);
            let actuators = demand.commands().actuators;
            assert!(actuators.0.iter().all(|it| it.is_finite()), "{actuators:?}");
            let (position, target) = (executive.position(), executive.target());
            autopilot.poll_transmit(&Request {
                demand,
                position,
                target,
            });
        }
    }
    executive.position().is_some()
}
