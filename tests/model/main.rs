//! Random missions, compiled and run on the VM, against a tree-walking model of the language.

mod generate;
mod oracle;
mod tree;
mod world;

use missionc_compiler::compile;
use missionc_vm::{Bank, Machine, Program, State};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use oracle::Oracle;
use world::{Happening, World};

const TICKS: usize = 150;

/// Runs both side by side, and gives what happened. At `restart` the VM is saved and restored.
fn compare(mission: &tree::Mission, restart: usize) -> Result<Vec<Happening>, TestCaseError> {
    let source = mission.to_string();
    let compilation = compile(&source, None);
    prop_assert!(
        compilation.mission.is_some(),
        "{source}\n{:#?}",
        compilation.diagnostics
    );
    let program = Program::load(&compilation.mission.unwrap().to_image()).unwrap();
    let (mut machine, mut world, mut oracle) =
        (Machine::default(), World::default(), Oracle::new(mission));
    for tick in 0..TICKS {
        if tick == restart {
            machine = Machine::restore(&program, &machine.save(&program)).unwrap();
        }
        world.tick = tick;
        machine.tick(&program, &mut world);
        // Where the budget cuts a tick short is the VM's own business.
        if machine.is_out_of_budget() {
            break;
        }
        oracle.tick(tick);
        prop_assert_eq!(
            &world.happenings,
            &oracle.happenings,
            "at tick {} of\n{}",
            tick,
            source
        );
        let state = (
            machine.state() == State::Finished,
            matches!(machine.state(), State::Faulted(_)),
        );
        prop_assert_eq!(
            state,
            (oracle.has_finished(), oracle.has_faulted),
            "at tick {} of\n{}",
            tick,
            source
        );
        if machine.state() != State::Running {
            break;
        }
        for register in [Bank::Timer, Bank::Clock, Bank::Counter, Bank::General]
            .iter()
            .flat_map(|bank| bank.registers().take(2))
        {
            prop_assert_eq!(
                machine.registers().read(register),
                oracle.read(register),
                "{} at tick {} of\n{}",
                register,
                tick,
                source
            );
        }
    }
    Ok(world.happenings)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 3000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn the_vm_does_what_the_model_does_across_a_save_and_restore(mission in generate::mission(), restart in 0..TICKS / 2) {
        compare(&mission, restart)?;
    }
}

/// The comparison above is worth only as much as its missions do.
#[test]
fn the_random_missions_exercise_the_hard_rules() {
    use proptest::strategy::ValueTree;
    let mut runner = proptest::test_runner::TestRunner::deterministic();
    let runs: Vec<_> = (0..300)
        .map(|_| {
            compare(
                &generate::mission().new_tree(&mut runner).unwrap().current(),
                0,
            )
            .unwrap()
        })
        .collect();
    let count =
        |wanted: fn(&Happening) -> bool| runs.iter().filter(|run| run.iter().any(wanted)).count();
    assert!(count(|it| matches!(it, Happening::Fired(_))) > 100);
    assert!(count(|it| matches!(it, Happening::Arrived(_))) > 100);
    assert!(count(|it| matches!(it, Happening::Aborted(_))) > 40);
}
