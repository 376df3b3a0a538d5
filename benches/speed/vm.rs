//! A tick of the VM with 32 enabled events, beside the same comparisons in Lua 5.4.

use std::hint::black_box;
use std::process::Command;

use missionc_vm::{
    ActionId, Ending, Fault, Host, Machine, Notice, Progress, RegisterFile, Request, State,
};

use crate::{Outcome, median, plan, timed};

const TICKS: u32 = 1_000_000;
const ROUNDS: usize = 9;

/// A vehicle that is always on its way.
struct UnderWay;

impl Host for UnderWay {
    fn start(&mut self, _: ActionId, _: Request<'_>) -> Result<(), Fault> {
        Ok(())
    }

    fn poll(&mut self, _: ActionId) -> Progress {
        black_box(Progress::Running)
    }

    fn end(&mut self, _: ActionId, _: Ending) {}

    fn notice(&mut self, _: Notice) {}

    fn refresh(&mut self, registers: &mut RegisterFile) {
        black_box(registers);
    }
}

/// Sensors, counters, general registers and timers, against limits that they do not reach: a name, a test and its unit.
fn comparisons() -> Vec<(String, &'static str, &'static str)> {
    let sensors = [
        ("wind_speed", "m/s"),
        ("battery", "%"),
        ("speed", "m/s"),
        ("depth", "m"),
        ("roll", "deg"),
        ("voltage", "V"),
        ("fix_age", "s"),
        ("link_age", "s"),
    ];
    let sensors = sensors.map(|(name, unit)| (name.to_owned(), unit));
    let bank =
        |letter: char, count: u32| (0..count).map(move |index| (format!("{letter}{index}"), ""));
    let names = sensors
        .into_iter()
        .chain(bank('c', 8))
        .chain(bank('g', 12))
        .chain(bank('t', 4));
    let tests = ["> 25", ">= 30", "== 7", "> 2"].into_iter().cycle();
    names
        .zip(tests)
        .map(|((name, unit), test)| (name, test, unit))
        .collect()
}

fn lua_nanoseconds() -> Outcome<f64> {
    let numbered = comparisons().into_iter().zip(1..);
    let tests: String = numbered
        .map(|((_, test, _), index)| format!("if r[{index}] {test} then fired = fired + 1 end\n"))
        .collect();
    let script = format!(
        "local registers = {{}} for i = 1, 32 do registers[i] = 0 end
         local function tick(r) local fired = 0 {tests} return fired end
         local started = os.clock() for _ = 1, {TICKS} do tick(registers) end print(os.clock() - started)"
    );
    let output = Command::new("lua5.4").args(["-e", &script]).output();
    let printed = output
        .map_err(|error| format!("cannot run lua5.4: {error}"))?
        .stdout;
    Ok(String::from_utf8(printed)?.trim().parse::<f64>()? / f64::from(TICKS) * 1e9)
}

pub fn beside_lua() -> Outcome {
    let numbered = comparisons().into_iter().zip(0..);
    let events: String = numbered
        .map(|((name, test, unit), id)| {
            format!("@when({id}, {name} {test}{unit}) {{ abortall(); }}\n")
        })
        .collect();
    let plan = plan(&format!(
        "defabswpt(0, 41, -8); {events} @initial {{ enablecond(all); goto(0); }}"
    ))?;
    let (mut ours, mut lua, mut machine) = (Vec::new(), Vec::new(), Machine::default());
    for _ in 0..ROUNDS {
        let ((), seconds) =
            timed(|| (0..TICKS).for_each(|_| machine.tick(plan.program(), &mut UnderWay)));
        (machine.state() == State::Running)
            .then_some(())
            .ok_or("the mission has ended")?;
        ours.push(seconds / f64::from(TICKS) * 1e9);
        lua.push(lua_nanoseconds()?);
    }
    let (ours, lua) = (median(ours), median(lua));
    println!(
        "a tick with 32 events: {ours:.0} ns; Lua 5.4: {lua:.0} ns; ratio {:.3}",
        ours / lua
    );
    Ok(())
}
