//! A month of changing weather, with faults.

use std::fmt::Write;

use rand::RngExt;
use rand_pcg::Pcg64Mcg;

pub const HOUR: f64 = 3600.0;
pub const DAY: f64 = 24.0 * HOUR;

/// Laps, a station, a scan and a drift, for ever. It shelters at home in a gale, or when the shore is lost.
pub const MISSION: &str = "vehicle(sailboat);
defabswpt(mooring, 41.15, -8.75);
defindwpt(north, mooring, 900m, 10); defindwpt(west, mooring, 800m, 280); defindwpt(south, mooring, 700m, 200);
defindwpt(s1, west, 150m, 60); defindwpt(s2, s1, 200m, 0); defindwpt(s3, s2, 200m, 90); defindwpt(s4, s1, 200m, 90);
defindwpt(r1, mooring, 350m, 230); defindwpt(r2, r1, 120m, 270); defindwpt(r3, r1, 120m, 200);
defkeepout(reef, r1, r2, r3);
autosafearea(400m);
setvar(home, mooring);
@when(gale, wind_speed > 28kn) { inccounter(c1); goto(mooring); stationkeep(60m, wind_speed > 12kn); }
@when(alone, link_age > 2h) { inccounter(c2); goto(mooring); stationkeep(60m, link_age > 1min); }
@initial {
    enablecond(all);
    while (true) {
        goto(north); settimer(t0, 20min); stationkeep(40m, t0 > 0);
        scanarea(40m, s1, s2, s3, s4);
        goto(west); goto(south); settimer(t0, 30min); hold(t0 > 0);
        goto(mooring); inccounter(c0);
    }
}";

/// Nothing can hold a boat with no position, sheet or helm, so routes leave room for the longest such
/// fault: 25 m of running on, and two minutes adrift in a gale (0.36 m/s) and the tide (0.25 m/s).
pub const PROFILE: &str = "base = 'sailboat'\nclearance = 100";

/// Each fault, the mean hours between two, and the seconds that one may last.
const FAULTS: [(&str, f64, (f64, f64)); 5] = [
    ("gps_loss", 6.0, (5.0, 120.0)),
    ("gps_jump", 6.0, (0.1, 30.0)),
    ("link_loss", 24.0, (600.0, 4.0 * HOUR)),
    ("thrust_loss", 72.0, (10.0, 120.0)),
    ("manual", 72.0, (10.0, 120.0)),
];

/// Half-hourly rows for July: a wind that wanders between light airs and a gale, over a tide.
pub fn weather(random: &mut Pcg64Mcg) -> String {
    let mut text =
        "Time,Wind speed (m/s),Wind direction,Gusts (m/s),Current speed (m/s),Current direction\n"
            .to_owned();
    let (mut speed, mut from) = (6.0_f64, 300.0_f64);
    for row in 0..31 * 48 {
        speed = (speed + 0.04 * (6.5 - speed) + random.random_range(-1.5..1.5)).clamp(1.0, 15.0);
        from = (from + random.random_range(-25.0..25.0)).rem_euclid(360.0);
        let tide = 0.25 * libm::sin(f64::from(row) / 24.84 * std::f64::consts::TAU);
        let (day, hour, minute) = (1 + row / 48, row / 2 % 24, row % 2 * 30);
        let (gust, toward) = (1.4 * speed, if tide > 0.0 { 20 } else { 200 });
        writeln!(
            text,
            "2027-07-{day:02} {hour:02}:{minute:02},{speed:.1},{from:.0},{gust:.1},{:.2},{toward}",
            tide.abs()
        )
        .unwrap();
    }
    text
}

/// The scenario's text, and the number of its faults.
pub fn scenario(days: f64, random: &mut Pcg64Mcg) -> (String, usize) {
    let mut text =
        "weather = 'weather.csv'\n[wind]\nshift = 8\n[gps]\nsigma = 1.5\n[sun]\nstrength = 0.8\n"
            .to_owned();
    let mut count = 0;
    for (fault, hours, (shortest, longest)) in FAULTS {
        for _ in 0..(days * 24.0 / hours).ceil() as u32 {
            let (time, lasts) = (
                random.random_range(60.0..days * DAY),
                random.random_range(shortest..longest),
            );
            writeln!(
                text,
                "[[at]]\ntime = {time:.0}\nfault = '{fault}'\nfor = {lasts:.1}"
            )
            .unwrap();
            count += 1;
        }
    }
    (text, count)
}
