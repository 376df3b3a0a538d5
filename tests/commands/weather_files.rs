//! Wind and current from a CSV file, as spreadsheets and data services save it.

use missionc_compiler::compile;
use missionc_geometry::Bearing;
use missionc_input::toml::Document;
use missionc_runtime::Plan;
use missionc_sim::{Boat, Scenario, ticks};
use missionc_vehicles::Commands;

use crate::workdir::{SITE, Workdir};

/// At each of `hours`: the wind's speed and where it is from, and the current east and north.
fn weather(file: impl AsRef<[u8]>, keys: &str, hours: &[f64]) -> Result<Vec<[f64; 4]>, String> {
    let workdir = Workdir::new();
    workdir.write("w.csv", file);
    let document = Document::new(&format!("[weather]\nfile = 'w.csv'\n{keys}"));
    let scenario =
        Scenario::read_in(&document, &workdir.path("")).map_err(|it| it[0].to_string())?;
    let mission = compile(
        &format!("vehicle(lutra); {SITE} @initial {{ goto(buoy); }}"),
        None,
    )
    .mission;
    let plan = Plan::load(&mission.unwrap().to_image(), None).unwrap();
    let mut boat = Boat::launch(&plan, &scenario, 0).unwrap();
    let at = |hour: &f64| {
        while boat.tick() < ticks(hour * 3600.0) {
            boat.read(&mut |_, _| {});
            boat.step(&Commands::default());
        }
        boat.read(&mut |_, _| {});
        let (wind, current) = (boat.conditions().wind, boat.conditions().current);
        let from = wind.from().map_or(0.0, Bearing::degrees).round() % 360.0;
        [wind.speed(), from, current.x, current.y].map(|it| (it * 100.0).round() / 100.0 + 0.0)
    };
    Ok(hours.iter().map(at).collect())
}

#[test]
fn every_way_of_saving_a_forecast_gives_the_same_wind() {
    let files = [
        "t,wind_speed,wind_from\n0,5,270\n600,10,0",
        "time (min),Wind speed [km/h],Wind direction\n0,18,W\n10,36,north",
        "Windy Point\nIssued 3 March\n\nDate;Time;Wind (m/s);Wind dir.\n24.03.2026;23:55;5,0;270°\n25.03.2026;00:05;10,0;360°\n;;;\nMean;;7,5;\n",
        "latitude,longitude,timezone\n41.1,-8.7,GMT\n\ntime,wind_speed_10m (kn),wind_direction_10m (°)\n2026-03-04T10:00,9.72,270\n2026-03-04T10:10,19.44,0",
        "#YY  MM DD hh mm WDIR WSPD  WVHT\n#yr  mo dy hr mn degT m/s   m\n2026 03 04 10 10 360  10.0  MM\n2026 03 04 10 05 999  99.0  MM\n2026 03 04 10 00 270  5.0   1.2",
        "time,wind_speed,wind_from_direction\nUTC,m s-1,degrees_true\n2026-03-04T10:00:00Z,5,270\n2026-03-04T10:05:00Z,NaN,NaN\n2026-03-04T11:10:00+01:00,10,0",
        "Timestamp\tWindSpeed_mph\tWindDir\n3/4/26 11:55 AM\t11.185\t270\n3/4/26 12:05 PM\t22.37\t0",
        "time,u10 (m/s),v10 (m/s)\n1772634600,5,0\n1772635200,0,-10",
        "time,wind,wind toward\n23:55,5 m/s,90\n0:05,36 km/h,180",
        "Date (days),wind_speed,wind_from\n46085.5,5,270\n46085.506944444,10,0",
    ];
    let expected = [
        [5.0, 270.0, 0.0, 0.0],
        [7.5, 315.0, 0.0, 0.0],
        [10.0, 0.0, 0.0, 0.0],
    ];
    for file in files {
        let found = weather(file, "", &[0.0, 5.0 / 60.0, 0.2]);
        assert_eq!(found, Ok(expected.to_vec()), "{file}");
    }
    let utf16: Vec<_> = files[2].encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(weather(utf16, "", &[0.0]), Ok(vec![expected[0]]));
}

#[test]
fn a_tide_turns_through_slack_water_and_is_named_by_where_it_goes() {
    let file =
        "time,ocean_current_velocity (cm/s),ocean_current_direction (°)\n10:00,50,90\n10:12,50,270";
    let east: Vec<_> = weather(file, "", &[0.0, 0.1, 0.2])
        .unwrap()
        .iter()
        .map(|it| it[2])
        .collect();
    assert_eq!(east, [0.5, 0.0, -0.5]);
}

#[test]
fn the_scenario_says_when_to_start_and_how_wrong_the_file_may_be() {
    let file = "time,wind_speed,wind_from\n2026-03-04 22:00,2,0\n2026-03-05 02:00,6,40";
    let first = |keys: &str| weather(file, keys, &[0.0]).map(|it| [it[0][0], it[0][1]]);
    for start in [
        "'3h'",
        "'01:00'",
        "'2026-03-05 01:00'",
        "2026-03-05T01:00:00",
    ] {
        assert_eq!(
            first(&format!("start = {start}")),
            Ok([5.0, 30.0]),
            "{start}"
        );
    }
    assert_eq!(first("wind_scale = 1.5\nwind_turn = -10"), Ok([3.0, 350.0]));
    assert!(
        first("start = '12:00'")
            .unwrap_err()
            .contains("outside the file")
    );
    assert!(
        first("[wind]\nspeed = 3")
            .unwrap_err()
            .contains("both this file and [wind]")
    );
    let changed = weather(
        file,
        "[[at]]\ntime = 60\nwind = { speed = 9, from = 90 }",
        &[0.1],
    );
    assert_eq!(changed, Ok(vec![[9.0, 90.0, 0.0, 0.0]]));
}

#[test]
fn what_is_ambiguous_is_named_and_a_key_settles_it() {
    let cases = [
        (
            "time,windspeed,winddir\n0,36,270",
            "`windspeed` has no unit",
            "speed_unit = 'km/h'",
        ),
        (
            "date,wind_speed,wind_from\n03/04/2026 00:00,10,270\n03/05/2026 00:00,2,0",
            "line 3: `03/05/2026 00:00` may have its day or its month first",
            "date_order = 'mdy'",
        ),
        (
            "t,wind_speed_10m (m/s),wind_speed_80m (m/s),wind_from\n0,10,14,270",
            "both `wind_speed_10m (m/s)` and `wind_speed_80m (m/s)`",
            "columns = { wind_speed = 'wind_speed_10m' }",
        ),
        (
            "Hora;Vento (m/s);Rumo\n10:00;10;270",
            "no row names a time",
            "columns = { time = 'Hora', wind_speed = 'Vento', wind_from = 'Rumo' }",
        ),
    ];
    for (file, complaint, key) in cases {
        let refusal = weather(file, "", &[0.0]).unwrap_err();
        assert!(
            refusal.contains(complaint) && refusal.contains(key.split(' ').next().unwrap()),
            "{refusal}"
        );
        assert_eq!(
            weather(file, key, &[0.0]),
            Ok(vec![[10.0, 270.0, 0.0, 0.0]]),
            "{file}"
        );
    }
}

#[test]
fn a_bad_cell_is_refused_with_its_line() {
    for (row, complaint) in [
        ("60,5O,0", "`5O` under `wind_speed` is not a speed"),
        ("60,-5,0", "cannot be negative"),
        ("60,500,0", "check the unit"),
        ("60,5,400", "is not a direction"),
        ("0,6,0", "the same time"),
        ("1:00,5,0", "in the same way"),
    ] {
        let refusal =
            weather(format!("t,wind_speed,wind_from\n0,5,0\n\n{row}"), "", &[]).unwrap_err();
        assert!(
            refusal.contains("w.csv, line 4") && refusal.contains(complaint),
            "{refusal}"
        );
    }
}

#[test]
fn the_file_is_found_beside_the_scenario_and_its_end_is_told() {
    let workdir = Workdir::with("@initial { goto(buoy); }");
    std::fs::create_dir(workdir.path("day")).unwrap();
    workdir.write("day/s.toml", "weather = 'w.csv'");
    workdir.write(
        "day/w.csv",
        "t,wind_speed,wind_from,gust\n0,7,180,10\n10,7,180,10",
    );
    let printed = workdir.run("sim m.mission --scenario day/s.toml").out;
    assert!(
        printed.contains("wind 7.0 m/s from 180° and gusty")
            && printed.contains("outlasted the file"),
        "{printed}"
    );
    assert_eq!(
        workdir
            .run("sim m.mission --scenario day/s.toml --track day/w.csv")
            .code,
        2
    );
}
