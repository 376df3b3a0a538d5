//! `--set NAME=VALUE`.

use missionc_input::{Dimension, nearest, parse_quantity};
use missionc_runtime::Plan;
use missionc_vehicles::{Choice, Variable};

use crate::failure::Failure;

pub fn apply(plan: &mut Plan, assignment: &str) -> Result<(), Failure> {
    let (variable, choice) = parse(plan, assignment)
        .map_err(|reason| Failure::usage(format_args!("--set {assignment}: {reason}")))?;
    plan.set(variable, choice);
    Ok(())
}

fn parse(plan: &Plan, assignment: &str) -> Result<(Variable, Choice), String> {
    let (name, value) = assignment.split_once('=').ok_or("write NAME=VALUE")?;
    let (name, value, profile) = (name.trim(), value.trim(), plan.profile());
    let Some(variable) = Variable::named(name).filter(|variable| variable.suits(profile)) else {
        let suitable = Variable::ALL
            .iter()
            .filter(|variable| variable.suits(profile));
        let names: Vec<_> = suitable.map(|variable| variable.info().name).collect();
        let help = nearest(name, names.iter().copied())
            .map_or(format!("it has {}", names.join(", ")), |meant| {
                format!("did you mean `{meant}`?")
            });
        return Err(format!(
            "the {} has no variable `{name}`; {help}",
            profile.name
        ));
    };
    let choice = if variable.takes_waypoint() {
        let index = plan
            .mission()
            .waypoint_with_id(value)
            .ok_or("the mission has no such waypoint")?;
        let is_safe = plan.area().margin(plan.waypoint(index)) > 0.0;
        is_safe
            .then_some(Choice::Waypoint(index))
            .ok_or("that waypoint is not in safe water")?
    } else if let Some(word) = variable.word(value) {
        Choice::Word(word)
    } else {
        Choice::Amount(amount(variable, value)?)
    };
    Ok((variable, choice))
}

fn amount(variable: Variable, text: &str) -> Result<f64, String> {
    let refusal = || format!("it takes {}", variable.choices());
    let (dimension, range) = variable.info().amounts.ok_or_else(refusal)?;
    let amount =
        parse_quantity(text, dimension).map_err(|error| format!("{error}; {}", refusal()))?;
    if dimension == Dimension::SHARE && amount > 0.0 && amount < 1.0 && !text.contains('%') {
        return Err("that could be a fraction or a percentage; write it with `%`".to_owned());
    }
    range
        .contains(&amount)
        .then_some(amount)
        .ok_or_else(refusal)
}
