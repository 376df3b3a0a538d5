//! Writes a new number as the old one was written.

use missionc_input::typography::plain;
use missionc_input::{Axis, Dimension, parse_coordinate, parse_quantity};

const METRES_A_DEGREE: f64 = 111_000.0;
/// Positions are kept no finer than this many metres.
const FINEST: f64 = 0.0112;

/// A text as its numbers, and what stands before, between and after them.
fn parts(text: &str) -> (Vec<&str>, Vec<&str>) {
    let is_numeric = |c: char| c.is_ascii_digit() || c == '.';
    let (mut numbers, mut marks, mut rest) = (Vec::new(), Vec::new(), text);
    while let Some(start) = rest.find(is_numeric) {
        let end = rest[start..]
            .find(|c| !is_numeric(c))
            .map_or(rest.len(), |it| it + start);
        marks.push(&rest[..start]);
        numbers.push(&rest[start..end]);
        rest = &rest[end..];
    }
    marks.push(rest);
    (numbers, marks)
}

/// As many as `old` has, or more if a step of `resolution` needs them.
fn decimals(old: &str, resolution: f64) -> usize {
    let own = old.split_once('.').map_or(0, |it| it.1.len());
    own.max((-libm::log10(resolution)).ceil().clamp(0.0, 7.0) as usize)
        .min(9)
}

/// `resolution` is in metres. Where `old` is no plain coordinate, the new one is in decimal degrees.
pub(super) fn coordinate(old: &str, degrees: f64, axis: Axis, resolution: f64) -> String {
    let is_plain = parse_coordinate(old, axis).is_ok()
        && (old.chars().any(|c| plain(c) == '°') || parts(old).0.len() == 1);
    let (numbers, marks) = parts(if is_plain { old } else { "0" });
    let parts_a_degree = 60_u64.pow(numbers.len() as u32 - 1);
    let last = numbers[numbers.len() - 1];
    let decimals = decimals(
        last,
        resolution.max(FINEST) / METRES_A_DEGREE * parts_a_degree as f64,
    );
    // Rounding the whole first keeps 59.9996' from being written as 60.000'.
    let scale = 10_u64.pow(decimals as u32);
    let mut left = (degrees.abs() * (parts_a_degree * scale) as f64).round() as u64;
    let (mut text, mut unit) = (String::new(), parts_a_degree * scale);
    for (index, (number, mark)) in numbers.iter().zip(&marks[1..]).enumerate() {
        let whole = number.split('.').next().unwrap_or_default();
        let width = if index > 0 || whole.starts_with('0') {
            whole.len()
        } else {
            0
        };
        text += &format!("{:0width$}", left / unit);
        left %= unit;
        if unit == scale && decimals > 0 {
            text += &format!(".{left:0decimals$}");
        }
        (text, unit) = (text + mark, unit / 60);
    }
    let letters = if axis == Axis::Latitude {
        ['N', 'S']
    } else {
        ['E', 'W']
    };
    let (is_letter, letter) = (
        |c: char| letters.contains(&c.to_ascii_uppercase()),
        letters[usize::from(degrees < 0.0)],
    );
    let whole = format!("{}{text}", marks[0]);
    match whole
        .chars()
        .find(|&c| is_letter(c))
        .filter(|_| !whole.to_lowercase().ends_with("deg"))
    {
        Some(own) => whole.replace(
            own,
            &String::from(if own.is_lowercase() {
                letter.to_ascii_lowercase()
            } else {
                letter
            }),
        ),
        None if (degrees < 0.0) == marks[0].starts_with(|c| plain(c) == '-') => whole,
        None if degrees < 0.0 => format!("-{text}"),
        None => text,
    }
}

/// `value` and `resolution` are in the bare unit. The new amount has the unit of the old.
pub(super) fn amount(old: &str, value: f64, dimension: Dimension, resolution: f64) -> String {
    let (number, unit) = match parts(old) {
        (numbers, marks) if numbers.len() == 1 && parse_quantity(old, dimension).is_ok() => {
            (numbers[0], marks[1])
        }
        _ => ("0", ""),
    };
    let size = parse_quantity(&format!("1{unit}"), dimension).unwrap_or(1.0);
    let (least, most) = (decimals(number, 1.0), decimals(number, resolution / size));
    let mut text = format!("{:.most$}", value / size);
    for _ in least..most {
        text.truncate(text.strip_suffix('0').map_or(text.len(), str::len));
    }
    format!("{}{unit}", text.trim_end_matches('.'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_coordinate_keeps_its_style_across_a_meridian_and_a_carry() {
        for (old, east, west) in [
            ("-8.700000", "0.512345", "-9.000000"),
            ("8.7W", "0.51235E", "9.00000W"),
            ("w 008° 41.25'", "e 000° 30.741'", "w 009° 00.000'"),
            ("8°41′15.00″E", "0°30′44.44″E", "9°00′00.00″W"),
            ("−8.7deg", "0.51235deg", "−9.00000deg"),
            ("base + 0.1", "0.51235", "-9.00000"),
            ("8.7e0", "0.51235", "-9.00000"),
        ] {
            let spelt = [0.512_345_1, -8.999_999_9]
                .map(|degrees| coordinate(old, degrees, Axis::Longitude, 2.0));
            assert_eq!(spelt, [east, west]);
        }
    }

    #[test]
    fn an_amount_keeps_its_unit_and_gains_only_the_decimals_that_it_needs() {
        let spelt = ["1.2km", "300", "0.50 nmi", "side"]
            .map(|old| amount(old, 1852.2, Dimension::LENGTH, 2.0));
        assert_eq!(spelt, ["1.852km", "1852", "1.00 nmi", "1852"]);
    }
}
