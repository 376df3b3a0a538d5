//! What a word means, in Markdown.

use missionc_compiler::outline::{Kind, Outline, Slot, Word};
use missionc_compiler::vocabulary::{Form, LISTS, bank_meaning};
use missionc_compiler::{Edit, Mark, layout};
use missionc_input::{Dimension, Literal};
use missionc_vehicles::{Variable, Vehicle, vehicle_named};
use missionc_vm::{Register, StatusRegister};

/// What a quick fix is called.
pub fn fix_title(edit: &Edit) -> String {
    let verb = if edit.span.range().is_empty() {
        "Add"
    } else {
        "Change to"
    };
    let words: Vec<_> = edit.text.split_whitespace().collect();
    format!("{verb} `{}`", words.join(" "))
}

pub(crate) fn word(
    text: &str,
    outline: &Outline,
    word: &Word,
    vehicle: Option<&Vehicle>,
) -> Option<String> {
    if let Some(defined) = outline.definition(word) {
        return Some(own(text, defined, vehicle));
    }
    let key = word.key.as_str();
    match word.slot {
        Slot::Definition | Slot::Action => {
            let form = Form::named(key, word.slot == Slot::Action)?;
            Some(code(form.usage) + form.meaning)
        }
        Slot::ListHead => {
            let (usage, meaning) = LISTS
                .iter()
                .find(|it| it.0.starts_with(&format!("@{key}")))?;
            Some(code(usage) + meaning)
        }
        Slot::Vehicle => Some(vehicle_named(key)?.profile().summary.to_owned()),
        Slot::Variable => Variable::named(key).map(variable),
        Slot::Choice(chosen) if chosen.word(key).is_some() => Some(variable(chosen)),
        Slot::Known(Kind::Value) | Slot::Choice(_) => {
            register(key).or_else(|| number(&text[word.span.range()]))
        }
        _ => None,
    }
}

fn variable(variable: Variable) -> String {
    let info = variable.info();
    let holders = info
        .needs
        .map_or(String::new(), |it| format!(" It is for {}.", it.holders()));
    format!(
        "{}{holders}\n\nIt takes {}.\n\n**Default:** {}",
        info.meaning,
        variable.choices(),
        info.default
    )
}

/// Something that the mission defines.
fn own(text: &str, defined: &Word, vehicle: Option<&Vehicle>) -> String {
    let layout = layout(text, vehicle);
    let mut marks = layout.waypoints.iter().chain(&layout.corners);
    if let Some(mark) = marks.find(|it| it.span() == defined.span) {
        return code(&text[mark.call.span.range()]) + &whereabouts(mark, layout.waypoints.first());
    }
    let start = text[..defined.span.start]
        .rfind(['\n', ';', '}'])
        .map_or(0, |it| it + 1);
    let line = text[start..]
        .split(['\n', ';', '{'])
        .next()
        .unwrap_or_default();
    code(line.trim())
}

fn whereabouts(mark: &Mark, first: Option<&Mark>) -> String {
    let in_minutes = |degrees: f64, [positive, negative]: [char; 2]| {
        let thousandths = (degrees.abs() * 60_000.0).round();
        let letter = if degrees < 0.0 { negative } else { positive };
        format!(
            "{}°{:06.3}'{letter}",
            (thousandths / 60_000.0).floor(),
            thousandths % 60_000.0 / 1000.0
        )
    };
    let position = mark.position;
    let mut text = format!(
        "{position} ({} {})",
        in_minutes(position.lat, ['N', 'S']),
        in_minutes(position.lon, ['E', 'W'])
    );
    if let Some(first) = first.filter(|it| it.span() != mark.span()) {
        let (metres, bearing) = first.position.course_to(position);
        text += &format!(
            "\n\n{metres:.1} m from `{}`, on a bearing of {:.0}°",
            first.id,
            bearing.degrees()
        );
    }
    text
}

/// Its fence is longer than any in a label, which so stays text.
fn code(text: &str) -> String {
    let longest = text
        .split(|c| c != '`')
        .map(str::len)
        .max()
        .unwrap_or_default();
    let fence = "`".repeat(3.max(longest + 1));
    format!("{fence}mission\n{text}\n{fence}\n")
}

fn register(name: &str) -> Option<String> {
    let register = StatusRegister::named(name)
        .map(|it| it.register)
        .or(Register::named(name))?;
    Some(match StatusRegister::of(register) {
        Some(StatusRegister {
            channel,
            scale,
            unit,
            ..
        }) => {
            let info = channel.info();
            match info.register {
                Some(whole) if whole.is_whole => format!(
                    "{}, in counts of which {} make 1 {}. Register `{register}`.",
                    info.meaning, whole.scale, info.unit
                ),
                _ if unit.is_empty() => format!("{}. Register `{register}`.", info.meaning),
                _ => format!(
                    "{}, in {unit}. As `{register}` it counts {scale} to 1 {unit}.",
                    info.meaning
                ),
            }
        }
        None => format!(
            "`{register}` is `${}`. {}",
            register.0,
            bank_meaning(register.bank())
        ),
    })
}

/// An amount in each of its units, or a coordinate in degrees.
fn number(text: &str) -> Option<String> {
    let (literal, _) = Literal::scan(text)?;
    let Ok(quantity) = literal.quantity() else {
        return literal
            .looks_like_coordinate()
            .then(|| format!("{:.7}°", literal.magnitude));
    };
    let in_unit = |unit: &missionc_input::Unit| {
        format!(
            "{} {}",
            (quantity.value / unit.size * 1000.0).round() / 1000.0,
            unit.symbol
        )
    };
    let amounts: Vec<_> = quantity.dimension.units().map(in_unit).collect();
    (quantity.dimension != Dimension::NONE).then(|| amounts.join(" = "))
}

#[cfg(test)]
mod tests {
    use missionc_compiler::vocabulary::{Action, Definition};

    use super::*;

    #[test]
    fn every_word_of_the_language_has_help() {
        let definitions = Definition::ALL
            .iter()
            .map(|it| format!("{}(", it.form().name));
        let actions = Action::ALL
            .iter()
            .map(|it| format!("@initial {{ {}(", it.form().name));
        let variables = Variable::ALL
            .iter()
            .map(|it| format!("setvar({}", it.info().name));
        let registers = StatusRegister::all()
            .map(|it| it.channel.name())
            .chain(["t3", "k1", "c0", "$200", "i99"]);
        let rest = registers
            .map(|it| format!("@when(1, {it}"))
            .chain(["@initial", "@when"].map(String::from));
        for text in definitions.chain(actions).chain(variables).chain(rest) {
            let outline = Outline::new(&text);
            let help = word(&text, &outline, outline.words.last().unwrap(), None);
            assert!(help.is_some_and(|it| it.len() > 15), "{text}");
        }
    }
}
