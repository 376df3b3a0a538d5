//! A log replays exactly, and shows when it does not.

use missionc_autopilot::Protocol;
use missionc_formats::frame::{Deframer, frame};
use missionc_formats::log::{BlockWriter, Origin, Record, read_block};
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

/// The same blocks, with `change` made to their records.
pub fn rewritten(blocks: &[Block], mut change: impl FnMut(Record) -> Record) -> Vec<Vec<u8>> {
    let rewrite = |block: &Block| {
        let payload = Deframer::new(1 << 20).feed(&block.bytes).remove(0);
        let (header, mut records) = read_block(&payload).unwrap().unwrap();
        let mut writer = BlockWriter::new(header);
        while let Some(record) = records.read() {
            writer.add(&change(record.unwrap().unwrap()));
        }
        writer.finish()
    };
    blocks.iter().map(rewrite).collect()
}

#[test]
fn the_log_of_another_build_is_read_whole_from_its_middle_although_it_cannot_be_replayed() {
    let (blocks, _) = eventful_run("lutra", LINKS[3]);
    let foreign = rewritten(&blocks[35..], |mut record| {
        if let Record::Begin(begin) = &mut record {
            begin.build = Some("9.0.0+0".into());
            if let Origin::Midway { replay_state, .. } = &mut begin.origin {
                *replay_state = b"the working types of another build".to_vec();
            }
        }
        record
    });
    let (ours, theirs) = (
        replay(bytes(&blocks[35..])).unwrap(),
        replay(foreign.iter().map(|it| &it[..])).unwrap(),
    );
    assert_eq!(
        (ours.replay.checked_ticks(), theirs.replay.checked_ticks()),
        (2500, 0)
    );
    assert!(theirs.track == ours.track && theirs.events == ours.events && !ours.events.is_empty());
}

#[test]
fn a_record_of_a_later_release_is_passed_over() {
    let (blocks, events) = eventful_run("lutra", LINKS[0]);
    // In CBOR: a string of 6 bytes, which hold variant 99 with the field 7.
    let unknown = [0x46, 0x82, 0x18, 99, 0x81, 0x18, 7];
    let with_unknown = |block: &Block| {
        frame(&[&Deframer::new(1 << 20).feed(&block.bytes)[0][..], &unknown].concat())
    };
    let later: Vec<_> = blocks.iter().map(with_unknown).collect();
    let read = replay(later.iter().map(|it| &it[..])).unwrap();
    assert_eq!(
        (read.totals.unknown_records, read.totals.ticks, read.events),
        (blocks.len() as u64, 6000, events)
    );
}

#[test]
fn a_lost_block_costs_only_its_own_ticks() {
    let (mut blocks, _) = eventful_run("lutra", LINKS[0]);
    let mut expected = replay(bytes(&blocks)).unwrap().track;
    blocks.remove(1);
    expected.drain(100..200);
    assert!(replay(bytes(&blocks)).unwrap().track == expected);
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
