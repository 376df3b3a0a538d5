//! The reference tables of the manual, each made from the table in the code.

use missionc_channels::{Channel, Source};
use missionc_compiler::vocabulary::{Action, Definition, Form, LISTS, bank_meaning};
use missionc_input::{UNITS, Unit};
use missionc_runtime::{Cause, OmissionKind};
use missionc_vehicles::{Variable, vehicles};
use missionc_vm::{Bank, StatusRegister};

use crate::architecture::crates;
use crate::generated_table::{assert_current, table};

#[test]
fn the_reference_tables_are_current() {
    let actions = |can_block| {
        forms(
            "Action",
            Action::ALL
                .iter()
                .filter(|it| it.can_block() == can_block)
                .map(|it| it.form()),
        )
    };
    let notices = Cause::ALL
        .iter()
        .filter(|it| !Cause::MONITORED.contains(it));
    for (page, name, table) in [
        (
            "commands",
            "omissions",
            table(
                "`kind` | Means",
                OmissionKind::ALL
                    .iter()
                    .map(|it| format!("`{}` | {}", it.name(), it.meaning())),
            ),
        ),
        ("language", "units", units()),
        (
            "language",
            "definitions",
            forms("Definition", Definition::ALL.iter().map(|it| it.form())),
        ),
        (
            "language",
            "lists",
            table(
                "List | Meaning",
                LISTS.map(|(usage, meaning)| format!("`{usage}` | {meaning}")),
            ),
        ),
        ("language", "blocking actions", actions(true)),
        ("language", "instant actions", actions(false)),
        ("language", "register banks", banks()),
        ("language", "status registers", status_registers()),
        ("language", "variables", variables()),
        (
            "supervisor",
            "monitors",
            table(
                "Priority | `cause` | When | What happens",
                Cause::MONITORED
                    .iter()
                    .zip(1..)
                    .map(|(it, rank)| format!("{rank} | {}", cause(it))),
            ),
        ),
        (
            "supervisor",
            "notices",
            table("`cause` | When | What happens", notices.map(cause)),
        ),
        ("supervisor", "evidence", evidence()),
        ("sensors", "readings", readings()),
        ("scenarios", "surroundings", surroundings()),
        (
            "architecture",
            "crates",
            table(
                "Folder | Job | Uses",
                crates()
                    .iter()
                    .map(|it| format!("`{}/` | {} | {}", it.folder, it.job, it.uses.join(", "))),
            ),
        ),
    ] {
        assert_current(page, name, &table);
    }
    for vehicle in vehicles() {
        let rows = vehicle.parameters().into_iter().map(|it| {
            format!(
                "`{}` | {} {} | {} | {}",
                it.key,
                it.value,
                it.unit,
                it.meaning,
                it.source.name()
            )
        });
        assert_current(
            &format!("vehicles/{}", vehicle.profile().name),
            "parameters",
            &table("Key | Value | Meaning | Source", rows),
        );
    }
}

fn as_code<'a>(words: impl IntoIterator<Item = &'a str>) -> String {
    words
        .into_iter()
        .map(|it| format!("`{it}`"))
        .collect::<Vec<_>>()
        .join(", ")
}

fn units() -> String {
    let spelt = |unit: &Unit| match unit.aliases {
        [] => format!("`{}`", unit.symbol),
        aliases => format!("`{}` ({})", unit.symbol, as_code(aliases.iter().copied())),
    };
    let bare = UNITS
        .iter()
        .filter(|unit| unit.dimension.symbol() == unit.symbol);
    table(
        "For | Bare unit | Others",
        bare.map(|unit| {
            let others: Vec<_> = unit.dimension.units().skip(1).map(spelt).collect();
            format!(
                "{} | {} | {}",
                unit.dimension,
                spelt(unit),
                others.join(", ")
            )
        }),
    )
}

fn forms(kind: &str, forms: impl Iterator<Item = Form>) -> String {
    table(
        &format!("{kind} | Meaning"),
        forms.map(|it| format!("`{}` | {}", it.usage, it.meaning)),
    )
}

fn banks() -> String {
    table(
        "Names | Numbers | Meaning",
        Bank::ALL.map(|bank| {
            let (letter, first, last) = (bank.letter(), bank.first(), bank.size() - 1);
            format!(
                "`{letter}0`–`{letter}{last}` | `${first}`–`${}` | {}",
                first + last,
                bank_meaning(bank)
            )
        }),
    )
}

fn status_registers() -> String {
    table(
        "Name | Register | Unit | Scale | Meaning",
        StatusRegister::all().map(|it| {
            let info = it.channel.info();
            let whole = info.register.filter(|it| it.is_whole);
            let counts = whole.map_or(String::new(), |it| {
                format!(", in {:e} {}", 1.0 / f64::from(it.scale), info.unit)
            });
            format!(
                "`{}` | `{}` | {} | {} | {}{counts}",
                info.name, it.register, it.unit, it.scale, info.meaning
            )
        }),
    )
}

fn variables() -> String {
    table(
        "Variable | For | Default | Meaning",
        Variable::ALL.iter().map(|variable| {
            let info = variable.info();
            let holders = vehicles()
                .map(|it| it.profile().clone())
                .filter(|it| variable.suits(it))
                .map(|it| it.name);
            let holders = if info.needs.is_some() {
                as_code(holders)
            } else {
                "all".to_owned()
            };
            format!(
                "`{}` | {holders} | {} | {} It takes {}.",
                info.name,
                info.default,
                info.meaning,
                variable.choices()
            )
        }),
    )
}

fn cause(cause: &Cause) -> String {
    let info = cause.info();
    format!("`{}` | {} | {}", info.name, info.when, info.response)
}

fn evidence() -> String {
    table(
        "`cause` | `detail`, with the keys of `evidence` in place of the numbers",
        Cause::ALL.iter().map(|cause| {
            let phrases: Vec<_> = cause
                .info()
                .figures
                .iter()
                .map(|it| it.1.replace("{}", &format!("`{}`", it.0)))
                .collect();
            format!("`{}` | {}", cause.name(), phrases.join(", "))
        }),
    )
}

fn readings() -> String {
    table(
        "Channel | Unit | Meaning | Accepted | Stale after",
        Channel::all().filter(|it| it.is_reading()).map(|channel| {
            let info = channel.info();
            let accepted = match info.source {
                Source::Sensor(least, most) => format!("{least} to {most}"),
                _ => String::new(),
            };
            let stale = info
                .stale_after
                .map_or(String::new(), |it| format!("{it} s"));
            format!(
                "`{}` | {} | {} | {accepted} | {stale}",
                info.name, info.unit, info.meaning
            )
        }),
    )
}

fn surroundings() -> String {
    table(
        "Table | Key | Default | Sets the sensor",
        Channel::of_surroundings().map(|(channel, key)| {
            format!(
                "`{}` | `{}` | {} {} | `{}`",
                key.table,
                key.key,
                key.usual,
                channel.info().unit,
                channel.name()
            )
        }),
    )
}
