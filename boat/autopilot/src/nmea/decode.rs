//! Turns a sentence into observations.

use missionc_channels::Channel;
use nmea::SentenceType;
use nmea::sentences::mwv::{MwvReference, MwvWindSpeedUnits};
use nmea::sentences::{parse_hdt, parse_mwv, parse_vhw};

use super::satellite::{self, filled_out, for_crate};
use super::{Fields, KNOT, Reply};
use crate::Observation;

const KILOMETRE_AN_HOUR: f64 = 1.0 / 3.6;
const MILE_AN_HOUR: f64 = 0.447_04;
const FOOT: f64 = 0.3048;

/// Gives `observe` whatever the text between `$` and `*` says. A blank field says nothing.
pub fn decode(body: &str, observe: &mut dyn FnMut(Observation)) {
    let fields = &Fields::new(body);
    let mut observe = |observation: Observation| {
        if observation.is_plausible() {
            observe(observation);
        }
    };
    let observe: &mut dyn FnMut(Observation) = &mut observe;
    if let Some(mode) = satellite::unmeasured(fields) {
        observe(Observation::Unmeasured(mode));
    }
    let _: Option<()> = match fields.kind() {
        "RMC" => satellite::rmc(fields, observe),
        "GGA" => satellite::gga(fields, observe),
        "GLL" => satellite::gll(fields, observe),
        "GNS" => satellite::gns(fields, observe),
        "VTG" => satellite::vtg(fields, observe),
        "HDT" => hdt(fields).map(observe),
        "THS" => ths(fields).map(observe),
        "HDM" => fields
            .number(1)
            .map(Observation::MagneticHeading)
            .map(observe),
        "HDG" => hdg(fields, observe),
        "VHW" => vhw(fields).map(observe),
        "MWV" => mwv(fields).map(observe),
        "VWR" => wind_by_side(fields)
            .map(|(speed, angle)| observe(Observation::ApparentWind { speed, angle })),
        "VWT" => wind_by_side(fields)
            .map(|(speed, angle)| observe(Observation::WindOffBow { speed, angle })),
        "MWD" => mwd(fields).map(observe),
        "DPT" => dpt(fields).map(observe),
        "DBS" => depth(fields).map(sensor(Channel::Depth)).map(observe),
        "DBT" => depth(fields).map(Observation::Sounding).map(observe),
        "MTW" => fields
            .number(1)
            .filter(|_| matches!(fields.text(2), "C" | ""))
            .map(sensor(Channel::WaterTemperature))
            .map(observe),
        "RSA" => fields
            .number(1)
            .filter(|_| fields.text(2) != "V")
            .map(sensor(Channel::Rudder))
            .map(observe),
        "XDR" => {
            return (4..=fields.count())
                .filter_map(|name| transducer(fields, name))
                .for_each(observe);
        }
        _ => Reply::read(fields).map(|reply| reply.observations().for_each(observe)),
    };
}

fn sensor(channel: Channel) -> impl Fn(f64) -> Observation {
    move |value| Observation::Sensor(channel, value)
}

fn hdt(fields: &Fields<'_>) -> Option<Observation> {
    let data = format!("{},T", fields.text(1));
    let heading = parse_hdt(for_crate(SentenceType::HDT, &data))
        .ok()?
        .heading?;
    Some(Observation::Heading(heading.into()))
}

fn ths(fields: &Fields<'_>) -> Option<Observation> {
    match fields.text(2) {
        "A" => fields.number(1).map(Observation::Heading),
        "S" => fields.number(1).map(Observation::SimulatedHeading),
        _ => None,
    }
}

fn hdg(fields: &Fields<'_>, observe: &mut dyn FnMut(Observation)) -> Option<()> {
    fields
        .signed(4, "E", "W")
        .map(Observation::Variation)
        .map(&mut *observe);
    let compass = fields
        .number(1)
        .filter(|degrees| (0.0..=360.0).contains(degrees))?;
    let deviation = fields.signed(2, "E", "W").unwrap_or_default();
    (deviation.abs() <= 90.0).then(|| {
        observe(Observation::MagneticHeading(
            (compass + deviation).rem_euclid(360.0),
        ))
    })
}

fn vhw(fields: &Fields<'_>) -> Option<Observation> {
    let data = format!("{},T,{},M,,N,,K", fields.text(1), fields.text(3));
    let vhw = parse_vhw(for_crate(SentenceType::VHW, &data)).ok()?;
    (vhw.heading_true.map(Observation::Heading))
        .or(vhw.heading_magnetic.map(Observation::MagneticHeading))
}

fn mwv(fields: &Fields<'_>) -> Option<Observation> {
    // The older form has no status.
    let status = if fields.text(5) == "V" { "V" } else { "A" };
    let data = format!("{},{status}", filled_out(fields, 4).join(","));
    let mwv = parse_mwv(for_crate(SentenceType::MWV, &data))
        .ok()
        .filter(|mwv| mwv.data_valid)?;
    let unit = match mwv.wind_speed_units? {
        MwvWindSpeedUnits::KilometersPerHour => KILOMETRE_AN_HOUR,
        MwvWindSpeedUnits::MetersPerSecond => 1.0,
        MwvWindSpeedUnits::Knots => KNOT,
        MwvWindSpeedUnits::MilesPerHour => MILE_AN_HOUR,
    };
    let (speed, angle) = (
        f64::from(mwv.wind_speed?) * unit,
        mwv.wind_direction?.into(),
    );
    Some(match mwv.reference? {
        MwvReference::Relative => Observation::ApparentWind { speed, angle },
        MwvReference::Theoretical => Observation::WindOffBow { speed, angle },
    })
}

/// The first of several fields that give one amount in different units.
fn in_any_unit(fields: &Fields<'_>, choices: &[(usize, f64)]) -> Option<f64> {
    choices
        .iter()
        .find_map(|&(index, unit)| Some(fields.number(index)? * unit))
}

fn wind_by_side(fields: &Fields<'_>) -> Option<(f64, f64)> {
    let speed = in_any_unit(fields, &[(5, 1.0), (3, KNOT), (7, KILOMETRE_AN_HOUR)])?;
    Some((speed, fields.signed(1, "R", "L")?))
}

fn mwd(fields: &Fields<'_>) -> Option<Observation> {
    let speed = in_any_unit(fields, &[(7, 1.0), (5, KNOT)])?;
    let magnetic = fields
        .number(3)
        .map(|from| Observation::MagneticWind { speed, from });
    fields
        .number(1)
        .map(|from| Observation::TrueWind { speed, from })
        .or(magnetic)
}

/// A negative offset leads down to the keel, and says nothing of the surface.
fn dpt(fields: &Fields<'_>) -> Option<Observation> {
    let sounding = fields.number(1).filter(|&metres| metres >= 0.0)?;
    Some(Observation::Sensor(
        Channel::Depth,
        sounding + fields.number(2).unwrap_or_default().max(0.0),
    ))
}

fn depth(fields: &Fields<'_>) -> Option<f64> {
    in_any_unit(fields, &[(3, 1.0), (1, FOOT), (5, 6.0 * FOOT)])
}

/// Real instruments break the groups of four, so each is found back from its name.
fn transducer(fields: &Fields<'_>, name: usize) -> Option<Observation> {
    let (value, unit) = (fields.number(name - 2)?, fields.text(name - 1));
    Some(
        match (fields.text(name).to_ascii_uppercase().as_str(), unit) {
            ("ROLL" | "HEEL", "D") => Observation::Sensor(Channel::Roll, value),
            ("PTCH" | "PITCH" | "TRIM", "D") => Observation::Sensor(Channel::Pitch, value),
            ("RUDDER", "D") => Observation::Sensor(Channel::Rudder, value),
            ("BOOM", "D") => Observation::Sensor(Channel::Boom, value.abs()),
            (name, "V") if name.starts_with("BATT") => Observation::Sensor(Channel::Voltage, value),
            _ => return None,
        },
    )
}
