//! Figures as the page and the terminal both write them.

use missionc_input::Dimension;
use missionc_sim::scenario::Range;

/// "1 run" or "2 runs".
pub fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Hours, minutes and seconds.
pub fn clock(seconds: f64) -> String {
    let whole = seconds.round() as u64;
    format!("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60)
}

/// An omission, with its time and its line.
pub fn omission(time: f64, line: Option<u32>, detail: &str) -> String {
    let line = line.map_or(String::new(), |line| format!(", line {line}"));
    format!("{}{line}: {detail}", clock(time))
}

/// In m or km.
pub fn distance(metres: f64) -> String {
    match metres {
        ..10.0 => format!("{metres:.1} m"),
        ..999.5 => format!("{metres:.0} m"),
        _ => format!("{:.2} km", metres / 1000.0),
    }
}

/// In Wh, which is how batteries are sold.
pub fn energy(joules: f64) -> String {
    let decimals = if joules < 3600.0 { 2 } else { 1 };
    format!("{:.decimals$} Wh", joules / 3600.0)
}

/// A share in per cent, which reads 0 or 100 only if it is so.
pub fn percent(share: f64) -> String {
    let value = 100.0 * share;
    let room = value.min(100.0 - value);
    let decimals = (0..4).find(|&places| room < 1e-9 || room * 10_f64.powi(places) >= 5.0);
    format!("{value:.0$} %", decimals.unwrap_or(4) as usize)
}

/// A scan's coverage, rounded down: it is measured no more finely.
pub fn coverage(share: f64) -> String {
    format!("{} %", (100.0 * share + 1e-6).floor())
}

/// With at most so many decimals, and no trailing zeros.
pub fn trimmed(value: f64, decimals: i32) -> String {
    let scale = 10_f64.powi(decimals);
    ((value * scale).round() / scale + 0.0).to_string()
}

/// A value from a scenario's range, as finely as the range is wide.
pub fn amount(value: f64, range: &Range) -> String {
    let width = (range.high - range.low).max(1e-3 * f64::from(u8::from(range.high == range.low)));
    let number = trimmed(
        value,
        (2.0 - libm::log10(width).floor()).clamp(0.0, 7.0) as i32,
    );
    match range.dimension {
        Dimension::TIME if range.clock + range.high >= 600.0 => clock(range.clock + value),
        Dimension::ANGLE => format!("{number}°"),
        Dimension::NONE => number,
        dimension => format!("{number} {}", dimension.symbol()),
    }
}

/// A part of a range.
pub fn span([from, to]: [f64; 2], range: &Range) -> String {
    format!("{} to {}", amount(from, range), amount(to, range))
}

/// The largest of 1, 2 and 5 times a power of ten that is no more than `most`.
pub(crate) fn round_below(most: f64) -> f64 {
    let decade = 10_f64.powi(libm::log10(most).floor() as i32);
    let fits = [5.0, 2.0].into_iter().find(|step| step * decade <= most);
    fits.unwrap_or(1.0) * decade
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_failure_in_many_does_not_round_away() {
        let shares = [1.0, 0.9999, 0.963, 0.5, 0.0];
        assert_eq!(
            shares.map(|it| percent(it).starts_with("100")),
            [true, false, false, false, false]
        );
        assert_eq!(
            [percent(0.963), percent(0.5), percent(0.0)],
            ["96.3 %", "50 %", "0 %"]
        );
    }
}
