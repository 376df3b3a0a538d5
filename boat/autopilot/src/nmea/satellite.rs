//! A receiver's sentences. The `nmea` crate parses them, once older forms are filled out.

use missionc_geometry::{Bearing, Point, Position};
use nmea::sentences::rmc::RmcStatusOfFix;
use nmea::sentences::{FaaMode, FixType, parse_gga, parse_gll, parse_gns, parse_rmc, parse_vtg};
use nmea::{NmeaSentence, SentenceType};

use super::{Fields, KNOT};
use crate::{Observation, ReceiverMode};

/// Below this many knots a receiver may leave the course blank.
const AT_REST: f32 = 1.0;

type Observe<'a> = &'a mut dyn FnMut(Observation);

pub(super) fn for_crate(message_id: SentenceType, data: &str) -> NmeaSentence<'_> {
    NmeaSentence {
        talker_id: "",
        message_id,
        data,
        checksum: 0,
    }
}

/// The fields up to `last`, so that a sentence which ends early has blanks.
pub(super) fn filled_out(fields: &Fields<'_>, last: usize) -> Vec<String> {
    (1..=last)
        .map(|index| fields.text(index).to_owned())
        .collect()
}

/// The same for a sentence with a latitude at `at`. The crate takes a fixed
/// number of digits for degrees, and any number as minutes.
fn with_position(fields: &Fields<'_>, last: usize, at: usize) -> Option<Vec<String>> {
    let mut filled = filled_out(fields, last);
    for (index, digits) in [(at, 4), (at + 2, 5)] {
        let field = filled.get_mut(index - 1)?;
        let (whole, fraction) = field.split_once('.').unwrap_or((field, "0"));
        let is_plain = whole
            .bytes()
            .chain(fraction.bytes())
            .all(|byte| byte.is_ascii_digit());
        if !is_plain || whole.len() > digits || whole.parse::<u32>().ok()? % 100 >= 60 {
            return None;
        }
        *field = format!("{whole:0>digits$}.{fraction}");
    }
    Some(filled)
}

/// Blanks what is of no use here, so that a fault in it does not cost the fix.
fn keeping(mut filled: Vec<String>, is_kept: impl Fn(usize) -> bool) -> String {
    (1..)
        .zip(&mut filled)
        .filter(|(index, _)| !is_kept(*index))
        .for_each(|(_, field)| field.clear());
    filled.join(",")
}

fn is_measured(mode: Option<FaaMode>) -> bool {
    !matches!(
        mode,
        Some(FaaMode::DataNotValid | FaaMode::Estimated | FaaMode::Manual)
    )
}

/// What a sentence says of a position that is not measured, whether or not it gives one.
pub(super) fn unmeasured(fields: &Fields<'_>) -> Option<ReceiverMode> {
    let modes = match (fields.kind(), fields.number(6)) {
        ("GGA", Some(7.0)) => "M",
        ("GGA", Some(8.0)) => "S",
        ("RMC", _) => fields.text(12),
        ("GLL", _) => fields.text(7),
        ("GNS", _) => fields.text(6),
        ("VTG", _) => fields.text(9),
        _ => return None,
    };
    if modes.contains('M') {
        Some(ReceiverMode::ManualInput)
    } else {
        modes.contains('S').then_some(ReceiverMode::Simulator)
    }
}

fn report(
    lat: Option<f64>,
    lon: Option<f64>,
    stamp: Option<f64>,
    observe: Observe<'_>,
) -> Option<()> {
    observe(Observation::Position {
        position: Position {
            lat: lat?,
            lon: lon?,
        },
        stamp,
    });
    Some(())
}

fn velocity(knots: Option<f32>, course: Option<f32>) -> Option<Observation> {
    Some(Observation::Velocity(
        match (knots.filter(|&knots| knots >= 0.0)?, course) {
            (knots, Some(course @ 0.0..=360.0)) => {
                Bearing::from_degrees(course.into()).unit() * f64::from(knots) * KNOT
            }
            (..AT_REST, None) => Point::ZERO,
            _ => return None,
        },
    ))
}

pub(super) fn rmc(fields: &Fields<'_>, observe: Observe<'_>) -> Option<()> {
    let data = keeping(with_position(fields, 12, 3)?, |index| {
        matches!(index, 2..=8 | 12)
    });
    let rmc = parse_rmc(for_crate(SentenceType::RMC, &data)).ok()?;
    (rmc.status_of_fix != RmcStatusOfFix::Invalid && is_measured(rmc.faa_mode)).then_some(())?;
    let variation = fields.signed(10, "E", "W").map(Observation::Variation);
    variation
        .into_iter()
        .chain(velocity(rmc.speed_over_ground, rmc.true_course))
        .for_each(&mut *observe);
    report(rmc.lat, rmc.lon, fields.number(1), observe)
}

pub(super) fn gga(fields: &Fields<'_>, observe: Observe<'_>) -> Option<()> {
    let data = keeping(with_position(fields, 14, 2)?, |index| {
        matches!(index, 2..=6)
    });
    let gga = parse_gga(for_crate(SentenceType::GGA, &data)).ok()?;
    (!matches!(
        gga.fix_type?,
        FixType::Invalid | FixType::Estimated | FixType::Manual
    ))
    .then_some(())?;
    report(gga.latitude, gga.longitude, fields.number(1), observe)
}

pub(super) fn gll(fields: &Fields<'_>, observe: Observe<'_>) -> Option<()> {
    let mut filled = with_position(fields, 7, 1)?;
    // The oldest form ends before the status.
    if fields.count() < 6 {
        filled.get_mut(5)?.push('A');
    }
    let data = keeping(filled, |index| index != 5);
    let gll = parse_gll(for_crate(SentenceType::GLL, &data)).ok()?;
    (gll.valid && is_measured(gll.faa_mode)).then_some(())?;
    report(gll.latitude, gll.longitude, fields.number(5), observe)
}

pub(super) fn gns(fields: &Fields<'_>, observe: Observe<'_>) -> Option<()> {
    // There is a mode for each satellite system, of which the crate reads two.
    let mode = fields
        .text(6)
        .chars()
        .find(|mode| "ADFPRS".contains(*mode))?;
    let place = with_position(fields, 5, 2)?.get(1..)?.join(",");
    let data = format!(",{place},{mode},00,,,,,");
    let gns = parse_gns(for_crate(SentenceType::GNS, &data)).ok()?;
    report(gns.lat, gns.lon, fields.number(1), observe)
}

pub(super) fn vtg(fields: &Fields<'_>, observe: Observe<'_>) -> Option<()> {
    (!matches!(fields.text(9), "N" | "E" | "M")).then_some(())?;
    // The oldest form has four numbers and no letters.
    let [course, knots, kph] = if fields.count() == 4 {
        [1, 3, 4]
    } else {
        [1, 5, 7]
    }
    .map(|index| fields.text(index));
    let data = format!("{course},T,,M,{knots},N,{kph},K");
    let vtg = parse_vtg(for_crate(SentenceType::VTG, &data)).ok()?;
    velocity(vtg.speed_over_ground, vtg.true_course).map(observe)
}
