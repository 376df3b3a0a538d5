//! A log replays exactly, and shows when it does not.

use missionc_autopilot::Protocol;
use missionc_formats::frame::{Deframer, frame};
use missionc_geometry::Position;
use missionc_logbook::{Block, Entry, LogError, LogReader, Replay, Totals};
use missionc_runtime::{Cause, Command, Event, State};
use missionc_vm::Register;

use crate::harness::Trial;
use crate::rig::{LINKS, Rig, every_pairing, fault};

const MISSION: &str =
    "@when(called, g1 == 5) { disablecond(called); external(\"winch\", 1); wait(exit_status); }
    @initial { enablecond(called); goto(1); scanarea(30, 0, 2, 3); gotorel(30, 300); goto(0); }";

/// Ten minutes with every kind of input, in blocks of ten seconds. Every seventh begins anew.
fn eventful_run(vehicle: &str, link: (Protocol, bool)) -> (Vec<Block>, Vec<Event>) {
    let weather = "[wind]\nspeed = 5\ngust = 1\nshift = 8\n[gps]\nsigma = 1.5\n";
    let scenario = format!(
        "{weather}{}{}",
        fault("manual", 100, 20),
        fault("gps_loss", 300, 20)
    );
    let (mut rig, mut blocks) = (
        Rig::new(&Trial::on_cross(vehicle, MISSION).scenario(&scenario), link),
        Vec::new(),
    );
    for step in 1..=60 {
        match step {
            5 => assert!(rig.recorder.set_general(Register::named("g1").unwrap(), 5)),
            15 => rig.command(Command::Pause).unwrap(),
            18 => rig.command(Command::Resume).unwrap(),
            25 => rig.crash_for(3),
            _ => {}
        }
        rig.run_for(10);
        blocks.extend(rig.recorder.poll_block());
        if step % 7 == 0 {
            rig.recorder.begin_anew();
        }
    }
    (blocks, rig.events)
}

/// What a log comes to when it is read and replayed.
pub struct Replayed {
    pub totals: Totals,
    pub replay: Replay,
    pub events: Vec<Event>,
    /// Each tick's number, and where the boat took itself to be.
    pub track: Vec<(u64, Option<Position>)>,
}

pub fn replay<'a>(blocks: impl IntoIterator<Item = &'a [u8]>) -> Result<Replayed, LogError> {
    let (mut reader, mut replay) = (LogReader::default(), Replay::default());
    let (mut events, mut track) = (Vec::new(), Vec::new());
    for bytes in blocks {
        reader.feed(bytes, &mut |entry| {
            replay.handle(entry);
            match entry {
                Entry::Event(_, event) => events.push(event),
                Entry::Tick(tick) => track.push((tick.tick, tick.position)),
                _ => {}
            }
        })?;
    }
    Ok(Replayed {
        totals: reader.totals(),
        replay,
        events,
        track,
    })
}

fn bytes(blocks: &[Block]) -> impl Iterator<Item = &[u8]> {
    blocks.iter().map(|block| &block.bytes[..])
}

#[test]
fn a_log_replays_exactly_from_its_start_and_from_wherever_it_begins_anew() {
    for (vehicle, link) in every_pairing() {
        let (blocks, events) = eventful_run(vehicle, link);
        let whole = replay(bytes(&blocks)).unwrap();
        assert_eq!(
            (
                whole.replay.checked_ticks(),
                whole.replay.difference(),
                whole.events
            ),
            (6000, None, events),
            "{vehicle} {link:?}"
        );
        let tail = replay(bytes(&blocks[33..])).unwrap();
        assert_eq!(
            (
                tail.totals.stranded,
                tail.replay.checked_ticks(),
                tail.replay.difference()
            ),
            (2, 2500, None),
            "{vehicle} {link:?}"
        );
        println!(
            "{vehicle} {link:?}: {} bytes a tick",
            bytes(&blocks).map(<[u8]>::len).sum::<usize>() / 6000
        );
    }
}

#[test]
fn a_changed_log_is_noticed_and_never_panics() {
    let (blocks, _) = eventful_run("lutra", LINKS[0]);
    let payload = Deframer::new(1 << 20).feed(&blocks[7].bytes).remove(0);
    let mut differing = 0;
    for index in (2..payload.len()).step_by(3) {
        let mut changed = payload.clone();
        changed[index] ^= 0x04;
        let result = replay([&frame(&changed)[..]]);
        assert!(
            index != 2
                || result
                    .as_ref()
                    .is_err_and(|it| it.to_string().contains("format version 6"))
        );
        differing += u32::from(result.is_ok_and(|it| it.replay.difference().is_some()));
    }
    assert!(differing > 100, "{differing}");
}

#[test]
fn an_autopilot_that_obeys_and_never_moves_is_a_stall_in_the_log() {
    let lists = "setvar(stall_timeout, 30); @when(1, no_progress > 40s) { abort(); }
        @initial { enablecond(1); goto(1); }";
    for link in LINKS {
        let trial = Trial::on_cross("lutra", lists).scenario(&fault("thrust_loss", 0, 9999));
        let mut rig = Rig::new(&trial, link);
        rig.run_for(60);
        let block = rig.recorder.poll_block().unwrap();
        let is_told = |it: &Event| {
            it.failsafe() == Some(Cause::Stall) || matches!(it, Event::Abort | Event::Finish)
        };
        let told: Vec<_> = replay([&block.bytes[..]])
            .unwrap()
            .events
            .into_iter()
            .filter(is_told)
            .collect();
        let [Event::Failsafe(stall), Event::Abort, Event::Finish] = told[..] else {
            panic!("{link:?}: {told:?}")
        };
        assert_eq!(
            stall.detail(),
            "for 30 s, the target is 100 m away",
            "{link:?}"
        );
    }
}

#[test]
fn the_wire_and_the_log_cross_the_antimeridian() {
    let source = "defabswpt(0, -16.5, 179.9996); defindwpt(1, 0, 100, 90); autosafearea(60);
        @initial { goto(1); goto(0); }";
    for link in LINKS {
        let mut rig = Rig::new(&Trial::new("lutra", source), link);
        rig.run_until(State::Finished);
        let Replayed { replay, track, .. } =
            replay([&rig.recorder.poll_block().unwrap().bytes[..]]).unwrap();
        let mut longitudes: Vec<_> = track.iter().filter_map(|it| Some(it.1?.lon)).collect();
        assert!(longitudes.iter().all(|lon| lon.abs() > 179.999));
        longitudes.dedup_by_key(|lon| lon.signum());
        assert_eq!(
            (rig.arrivals(), longitudes.len(), replay.difference()),
            (vec![1, 0], 3, None),
            "{link:?}"
        );
    }
}
