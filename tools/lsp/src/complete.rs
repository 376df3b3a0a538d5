//! The words that may stand at the cursor.

use missionc_compiler::outline::{Context, Kind, Outline, Slot};
use missionc_compiler::vocabulary::{Action, Definition, Form};
use missionc_compiler::{Span, layout};
use missionc_input::UNITS;
use missionc_vehicles::{Variable, Vehicle, vehicles};
use missionc_vm::{Bank, StatusRegister};

/// One word to offer.
pub struct Completion {
    /// The word.
    pub label: String,
    /// `function`, `variable`, `constant` or `keyword`.
    pub kind: &'static str,
    /// A few words about it.
    pub detail: String,
}

fn choice(label: impl ToString, kind: &'static str, detail: impl ToString) -> Completion {
    Completion {
        label: label.to_string(),
        kind,
        detail: detail.to_string(),
    }
}

/// What has been typed of a word before `offset`, and all that may take its place.
pub fn completions(
    text: &str,
    offset: usize,
    vehicle: Option<&Vehicle>,
) -> (Span, Vec<Completion>) {
    let start = text[..offset]
        .trim_end_matches(|c: char| c.is_alphanumeric() || c == '_')
        .len();
    let (typed, mut span) = (&text[start..offset], Span::new(start, offset));
    let Some(context) = Context::after(&text[..start]) else {
        return (span, Vec::new());
    };
    let (outline, layout) = (Outline::new(text), layout(text, vehicle));
    let own = |kind, shown: &'static str| {
        outline
            .defined(kind)
            .map(|word| {
                let mark = layout
                    .waypoints
                    .binary_search_by_key(&word.span, |it| it.span());
                let label = mark.map_or("", |index| &layout.waypoints[index].label);
                choice(&text[word.span.range()], shown, label)
            })
            .collect::<Vec<_>>()
    };
    let keywords = |words: &[&str]| {
        words
            .iter()
            .map(|word| choice(word, "keyword", ""))
            .collect::<Vec<_>>()
    };
    let form = |form: Form| choice(form.name, "function", form.usage);
    let values = || {
        [
            own(Kind::Value, "variable"),
            registers(),
            keywords(&["true", "false"]),
        ]
    };
    let groups = match context.slot() {
        Slot::Known(Kind::Value) | Slot::Choice(_)
            if typed.starts_with(|c: char| c.is_ascii_digit()) =>
        {
            span.start = offset - typed.trim_start_matches(|c: char| c.is_ascii_digit()).len();
            // Enter after a bare number must not give it a unit.
            let units = UNITS.iter().filter(|_| span.start < offset);
            vec![
                units
                    .map(|unit| choice(unit.symbol, "constant", unit.dimension))
                    .collect(),
            ]
        }
        Slot::Definition => vec![
            Definition::ALL.iter().map(|it| form(it.form())).collect(),
            keywords(&["proc"]),
        ],
        Slot::Action => vec![
            Action::ALL.iter().map(|it| form(it.form())).collect(),
            own(Kind::Procedure, "function"),
            keywords(&["else", "while", "repeat"]),
        ],
        Slot::ListHead => vec![
            keywords(&["initial", "when"]),
            own(Kind::Waypoint, "constant"),
        ],
        Slot::Known(Kind::Value) => values().into(),
        Slot::Known(Kind::Event) => vec![own(Kind::Event, "constant"), keywords(&["all"])],
        Slot::Known(kind) => vec![own(kind, "constant")],
        Slot::Vehicle => vec![
            vehicles()
                .map(|it| choice(it.profile().name, "constant", it.profile().summary))
                .collect(),
        ],
        Slot::Variable => {
            let suitable = Variable::ALL
                .iter()
                .filter(|it| it.suits(layout.vehicle.profile()));
            vec![
                suitable
                    .map(|it| choice(it.info().name, "variable", it.choices()))
                    .collect(),
            ]
        }
        Slot::Choice(variable) if variable.info().amounts.is_none() => {
            vec![keywords(variable.info().words)]
        }
        Slot::Choice(variable) => std::iter::once(keywords(variable.info().words))
            .chain(values())
            .collect(),
        Slot::New(_) | Slot::Other => Vec::new(),
    };
    (span, groups.into_iter().flatten().collect())
}

/// The status registers by name, and the first of each other bank.
fn registers() -> Vec<Completion> {
    let named = StatusRegister::all()
        .map(|it| choice(it.channel.name(), "variable", it.channel.info().meaning));
    let banks = Bank::ALL.into_iter().filter(|&bank| bank != Bank::Status);
    named
        .chain(banks.map(|bank| choice(format!("{}0", bank.letter()), "variable", bank.noun())))
        .collect()
}
