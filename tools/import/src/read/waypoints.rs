//! Mission Planner's `.waypoints`: a line of twelve numbers for each item.

use missionc_input::typography::plain_number;

use super::commands::{Item, Translator};
use crate::Options;
use crate::found::Found;

pub(super) fn read(text: &str, options: &Options, found: &mut Found) -> Result<(), String> {
    let mut translator = Translator::new(found, options.vehicle.profile());
    let lines = text
        .lines()
        .map(str::trim)
        .zip(1..)
        .filter(|(line, _)| !line.is_empty() && !line.starts_with('#'));
    for (line, number) in lines.skip(1) {
        let item = item(line).ok_or(format!("line {number} is not twelve numbers"))?;
        // ArduPilot keeps home as item 0: a waypoint, above sea level.
        if (item.number, item.frame) == (0, 0) && [0, 16].contains(&item.command) {
            translator.set_home(item.spot()?.unwrap_or_default().position);
        } else {
            translator.add(&item)?;
        }
    }
    translator.finish()
}

fn item(line: &str) -> Option<Item> {
    let is_spaced = line.contains(char::is_whitespace) && !line.contains(", ");
    let fields = line
        .split(|c: char| c.is_whitespace() || c == ',' && !is_spaced)
        .filter(|it| !it.is_empty());
    let numbers =
        fields.map(|it| plain_number(it).or(it.eq_ignore_ascii_case("nan").then_some(0.0)));
    let [number, _, frame, command, parameters @ .., _]: [f64; 12] =
        numbers.collect::<Option<Vec<_>>>()?.try_into().ok()?;
    Some(Item {
        number: number as u64,
        command: command as u32,
        frame: frame as u32,
        parameters,
    })
}
