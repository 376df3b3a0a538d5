//! Random missions over a few registers, so that actions and conditions keep meeting.

use missionc_vm::Register;
use proptest::collection::vec;
use proptest::option;
use proptest::prelude::*;
use proptest::sample::select;

use crate::tree::{Action, Condition, EVENTS, Mission, Number, WAYPOINTS};

fn register(names: &'static [&str]) -> impl Strategy<Value = Register> + Clone {
    select(names).prop_map(|name| Register::named(name).unwrap())
}

fn number() -> impl Strategy<Value = Number> + Clone {
    let plain = register(&["c0", "c1", "g0"]);
    let leaf = prop_oneof![
        8 => select(&[-3, -1, 1, 2, 3, 1_500_000_000][..]).prop_map(Number::Constant),
        2 => plain.clone().prop_map(Number::Register),
    ];
    leaf.prop_recursive(2, 3, 1, move |inner| {
        (plain.clone(), select(&['+', '-', '*', '/'][..]), inner)
            .prop_map(|(left, operator, right)| Number::Arithmetic(left, operator, right.into()))
    })
}

/// Folding `c && false` drops a division by zero in `c`, so conditions do not divide.
fn condition() -> BoxedStrategy<Condition> {
    let operator = select(&["<", ".le.", ">", ">=", ".eq.", "!="][..]);
    let right = prop_oneof![4 => (0..4).prop_map(Number::Constant), 1 => register(&["c0", "g0"]).prop_map(Number::Register)];
    let leaf = prop_oneof![
        1 => any::<bool>().prop_map(Condition::Constant),
        8 => (register(&["t0", "k0", "k1", "c0", "c1", "g0"]), operator, right).prop_map(|(left, how, right)| Condition::Compare(left, how, right)),
    ];
    let nested = leaf.prop_recursive(2, 4, 2, |inner| {
        prop_oneof![
            inner.clone().prop_map(|it| Condition::Not(it.into())),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| Condition::And(a.into(), b.into())),
            (inner.clone(), inner).prop_map(|(a, b)| Condition::Or(a.into(), b.into())),
        ]
    });
    nested.boxed()
}

fn list(may_call: bool) -> impl Strategy<Value = Vec<Action>> {
    let leaf = prop_oneof![
        5 => (0..WAYPOINTS).prop_map(Action::Goto),
        2 => (condition(), 0..WAYPOINTS).prop_map(|(c, to)| Action::WhileGoto(c, to)),
        2 => (condition(), 0..WAYPOINTS, option::of(0..WAYPOINTS)).prop_map(|(c, a, b)| Action::Choose(c, a, b)),
        1 => condition().prop_map(Action::Hold),
        1 => (0..3_u8).prop_map(Action::Wait),
        1 => Just(Action::External),
        2 => (register(&["t0", "k1"]), 0..3).prop_map(|(it, seconds)| Action::Set(it, Number::Constant(seconds))),
        2 => (register(&["c1", "g0"]), number()).prop_map(|(it, value)| Action::Set(it, value)),
        3 => (register(&["c0", "c1"]), select(&[1, 1, -1][..])).prop_map(|(it, by)| Action::Count(it, by)),
        3 => (option::of(0..EVENTS), any::<bool>()).prop_map(|(event, on)| Action::Enable(event, on)),
        4 => Just(Action::Abort),
        1 => Just(Action::AbortAll),
        2 => Just(if may_call { Action::Call } else { Action::Wait(1) }),
    ];
    let action = leaf.prop_recursive(2, 4, 2, |inner| {
        let block = || vec(inner.clone(), 1..3);
        prop_oneof![
            3 => (condition(), block(), vec(inner.clone(), 0..2)).prop_map(|(c, a, b)| Action::If(c, a, b)),
            1 => (condition(), block()).prop_map(|(c, body)| Action::While(c, [body, vec![Action::Wait(1)]].concat())),
            2 => (0..3_u8, block()).prop_map(|(count, body)| Action::Repeat(count, body)),
        ]
    });
    vec(action, 0..4)
}

pub fn mission() -> impl Strategy<Value = Mission> {
    let events = vec((condition(), list(true)), EVENTS);
    (
        list(true),
        list(false),
        vec(list(true), usize::from(WAYPOINTS)),
        events,
    )
        .prop_map(|(initial, procedure, arrivals, events)| Mission {
            initial: [
                vec![Action::Enable(None, true)],
                initial,
                vec![Action::Goto(0)],
            ]
            .concat(),
            procedure,
            arrivals,
            events,
        })
}
