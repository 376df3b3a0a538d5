//! The loader and the verifier: what they refuse, and that what they accept cannot panic the machine.

use missionc_vm::Instruction::*;
use missionc_vm::{
    ActionId, Boundary, Comparison, Coordinates, Ending, Expr, Fault, Flaw, Host, ImageError,
    Instruction, LoadError, Machine, Mission, Notice, Program, Progress, Register, Request,
    RestoreError, Routine, Setting, State, Term, Trigger, Waypoint, limits,
};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

/// A world in which everything is over at once.
struct Prompt;

impl Host for Prompt {
    fn start(&mut self, _: ActionId, _: Request<'_>) -> Result<(), Fault> {
        Ok(())
    }

    fn poll(&mut self, _: ActionId) -> Progress {
        Progress::Arrived
    }

    fn end(&mut self, _: ActionId, _: Ending) {}

    fn notice(&mut self, _: Notice) {}
}

const C0: Register = Register(32);

fn routine(trigger: Trigger, code: Vec<Instruction>) -> Routine {
    Routine { trigger, code }
}

/// A mission with every instruction and every term in it.
fn sample() -> Mission {
    let (one, test) = (|| Expr::Whole(1), || Expr::Test(C0, Comparison::Less, 3));
    let terms = Expr::Terms(vec![
        Term::Load(C0),
        Term::Millionths(2_500_000),
        Term::Divide,
        Term::Truncate,
        Term::AndThen(10),
        Term::LoadScaled(Register(75)),
        Term::Whole(2),
        Term::Multiply,
        Term::Whole(3),
        Term::Add,
        Term::Whole(4),
        Term::Subtract,
        Term::Whole(0),
        Term::Compare(Comparison::Equal),
        Term::Not,
        Term::OrElse(1),
        Term::Whole(0),
    ]);
    let (lat, lon) = (Register(192), Register(193));
    let manoeuvres = vec![
        GotoRelative {
            distance: one(),
            bearing: one(),
        },
        GotoWhile {
            condition: test(),
            waypoint: 1,
        },
        Follow {
            lat,
            lon,
            condition: test(),
        },
        StationKeep {
            radius: one(),
            condition: test(),
        },
        Scan {
            spacing: one(),
            corners: vec![0, 1, 2],
        },
        Steer {
            course: one(),
            speed: one(),
            condition: test(),
        },
        Drift,
        Hold(test()),
        Wait(one()),
        Spawn(0),
        Run(0),
    ];
    let initial = vec![
        EnableAll,
        Repeat {
            count: Expr::Whole(2),
            exit: 6,
        },
        JumpUnless(terms, 4),
        Increment(C0),
        Call(0),
        EndRepeat { body: 2 },
        Jump(8),
        DisableAll,
        Goto(0),
    ];
    let handler = vec![
        Abort,
        Set(Register(0), one()),
        Decrement(C0),
        Disable(0),
        Enable(0),
        SetVariable(2, Setting::Waypoint(1)),
        AbortAll,
        Goto(2),
    ];
    let waypoint = |number, lat, lon| Waypoint {
        number,
        at: Coordinates { lat, lon },
    };
    let waypoints = vec![
        waypoint(Some(0), 1, 1_799_999_999),
        waypoint(None, -900_000_000, -1_800_000_000),
        waypoint(Some(u32::MAX), 5, 5),
    ];
    Mission {
        vehicle: 1,
        boundary: Boundary::Polygon(waypoints.clone()),
        waypoints,
        keep_outs: vec![vec![2, 1, 0]],
        altitudes: vec![(1, -500)],
        settings: vec![(1, Setting::Word(1)), (0, Setting::Number(one()))],
        commands: vec!["a b".into()],
        routines: vec![
            routine(Trigger::Procedure, manoeuvres),
            routine(Trigger::Initial, initial),
            routine(Trigger::Arrival(2), vec![Goto(0), Goto(1)]),
            routine(
                Trigger::When(Some(7), Expr::Test(Register(16), Comparison::Equal, 2)),
                handler,
            ),
        ],
        symbols: None,
    }
}

fn with_checksum(mut bytes: Vec<u8>) -> Vec<u8> {
    bytes.extend(
        crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC)
            .checksum(&bytes)
            .to_le_bytes(),
    );
    bytes
}

fn without_checksum(bytes: &[u8]) -> Vec<u8> {
    bytes[..bytes.len() - 4].to_vec()
}

fn flaw_of(code: Vec<Instruction>) -> Option<Flaw> {
    let mut mission = sample();
    mission.routines[1].code = code;
    match Program::load(&mission.to_image()) {
        Err(LoadError::Unsound(error)) => Some(error.flaw),
        other => other.map(|_| None).unwrap(),
    }
}

fn ticked(program: &Program, mut machine: Machine, ticks: u32) -> Machine {
    (0..ticks).for_each(|_| machine.tick(program, &mut Prompt));
    machine
}

/// Boats hold images and snapshots that later releases must still read.
#[test]
fn stored_files_of_format_1_still_load() {
    let image = include_bytes!("format-1.mbc");
    let program = Program::load(image).unwrap();
    assert_eq!(program.mission(), &sample());
    let restored = Machine::restore(
        &program,
        &missionc_formats::v1::machine(include_bytes!("format-1.snapshot")).unwrap(),
    );
    assert_eq!(restored, Ok(ticked(&program, Machine::default(), 15)));
}

/// Field failure: one bit flipped in storage.
#[test]
fn every_flipped_bit_and_every_cut_is_refused() {
    let image = sample().to_image();
    for bit in 0..image.len() * 8 {
        let mut flipped = image.clone();
        flipped[bit / 8] ^= 1 << (bit % 8);
        assert!(Program::load(&flipped).is_err() && Program::load(&image[..bit / 8]).is_err());
    }
}

#[test]
fn another_version_and_trailing_bytes_are_refused() {
    let mut body = without_checksum(&sample().to_image());
    assert_eq!(
        Program::load(&with_checksum([&body[..], &[0]].concat())).err(),
        Some(LoadError::Image(ImageError::Malformed))
    );
    body[3] = 2;
    assert_eq!(
        Program::load(&with_checksum(body)).err(),
        Some(LoadError::Image(ImageError::Version(2)))
    );
}

#[test]
fn unsound_code_is_refused() {
    let wait = |terms: &[Term]| vec![Wait(Expr::Terms(terms.to_vec()))];
    let repeat = |exit| Repeat {
        count: Expr::Whole(1),
        exit,
    };
    let one = Term::Whole(1);
    let cases = [
        (vec![Jump(1)], None),
        (vec![Jump(2)], Some(Flaw::Jump)),
        (
            vec![Jump(2), repeat(3), EndRepeat { body: 2 }],
            Some(Flaw::Jump),
        ),
        (
            vec![repeat(3), Jump(3), EndRepeat { body: 1 }],
            Some(Flaw::Jump),
        ),
        (vec![repeat(1)], Some(Flaw::Repeat)),
        (vec![EndRepeat { body: 0 }], Some(Flaw::Repeat)),
        (vec![Call(1)], Some(Flaw::Call)),
        (vec![Goto(3)], Some(Flaw::Missing("waypoint"))),
        (vec![Run(1)], Some(Flaw::Missing("command"))),
        (vec![Enable(1)], Some(Flaw::Missing("event"))),
        (
            vec![Set(Register(64), Expr::Whole(0))],
            Some(Flaw::Register),
        ),
        (vec![Increment(Register(0))], Some(Flaw::Register)),
        (wait(&[]), Some(Flaw::Operands)),
        (wait(&[one, one]), Some(Flaw::Operands)),
        (wait(&[one, Term::Add]), Some(Flaw::Operands)),
        (wait(&[one, Term::AndThen(2), one]), Some(Flaw::Operands)),
        (
            wait(&[one, Term::OrElse(2), one, one, Term::Add]),
            Some(Flaw::Operands),
        ),
    ];
    for (code, flaw) in cases {
        assert_eq!(flaw_of(code.clone()), flaw, "{code:?}");
    }
    let deep = |depth: usize| {
        flaw_of(wait(
            &[vec![one; depth], vec![Term::Add; depth - 1]].concat(),
        ))
    };
    assert!(
        deep(limits::OPERANDS).is_none()
            && matches!(deep(limits::OPERANDS + 1), Some(Flaw::TooMany { .. }))
    );
}

#[test]
fn a_snapshot_belongs_to_one_image_and_holds_the_fullest_stack() {
    let mut mission = sample();
    let depth = limits::NESTING as u32;
    let opens = (0..depth).map(|level| Repeat {
        count: Expr::Whole(i32::MAX),
        exit: 2 * depth + 1 - level,
    });
    let closes = (0..depth).rev().map(|level| EndRepeat { body: level + 1 });
    mission.routines[2].code = opens.chain([Goto(2)]).chain(closes).collect();
    mission.routines[1].code = vec![Goto(2)];
    let program = Program::load(&mission.to_image()).unwrap();
    let full = ticked(&program, Machine::default(), limits::LISTS as u32 + 1);
    let snapshot = full.save(&program);
    assert_eq!(Machine::restore(&program, &snapshot).as_ref(), Ok(&full));
    assert_eq!(
        ticked(&program, full, 1).state(),
        State::Faulted(Fault::StackOverflow)
    );
    let other = Program::load(&sample().to_image()).unwrap();
    assert_eq!(
        Machine::restore(&other, &snapshot),
        Err(RestoreError::OtherMission)
    );
}

/// `bytes` with a few overwritten, under a checksum that lets them past the first check.
fn tampered(bytes: &[u8], edits: &[(Index, u8)]) -> Vec<u8> {
    let mut body = without_checksum(bytes);
    edits
        .iter()
        .for_each(|(at, byte)| *at.get_mut(&mut body) = *byte);
    with_checksum(body)
}

fn edits() -> impl Strategy<Value = Vec<(Index, u8)>> {
    prop::collection::vec((any::<Index>(), prop_oneof![0..28_u8, any::<u8>()]), 1..4)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 20_000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn no_bytes_panic_the_loader(bytes in prop::collection::vec(any::<u8>(), 0..60)) {
        prop_assert!(Program::load(&bytes).is_err());
        let sealed = with_checksum([b"\x89MC\x01", &bytes[..]].concat());
        prop_assert!(!matches!(Program::load(&sealed), Err(LoadError::Image(ImageError::Checksum))));
    }

    #[test]
    fn what_the_verifier_accepts_never_corrupts_the_machine(edits in edits()) {
        if let Ok(program) = Program::load(&tampered(&sample().to_image(), &edits)) {
            prop_assert_ne!(ticked(&program, Machine::default(), 40).state(), State::Faulted(Fault::Corrupt));
        }
    }

    #[test]
    fn no_snapshot_panics_the_machine(edits in edits()) {
        let program = Program::load(&sample().to_image()).unwrap();
        let saved = missionc_formats::v1::machine(&tampered(include_bytes!("format-1.snapshot"), &edits));
        if let Ok(Ok(machine)) = saved.map(|saved| Machine::restore(&program, &saved)) {
            prop_assert_ne!(ticked(&program, machine, 20).state(), State::Ready);
        }
    }
}
