//! Reports, charts and tracks as files. `tests/browser` and `tests/peers` open them as their readers do.

use serde_json::Value;

use crate::desk::{Desk, project_file};

#[test]
fn a_day_of_laps_in_rough_weather_is_under_2_mb() {
    let desk =
        Desk::with("@initial { while (true) { goto(buoy); external(\"ctd\", 1); goto(dock); } }");
    desk.write("s.toml", "[wind]\ngust = 1\nshift = 10\n[current]\nrandom = { max = 0.1, every = 5 }\n[gps]\nsigma = 2");
    let run = desk.run("sim m.mission --scenario s.toml --json --report r.html");
    assert_eq!(run.json()["time_s"], 86_400.0);
    assert!((100_000..2_000_000).contains(&desk.read("r.html").len()));
}

#[test]
fn a_missions_text_stays_text_in_every_format() {
    let desk = Desk::new();
    let hostile = "</script></svg>]]><img src=x onerror=alert(1)>&amp;\u{1}";
    desk.write("m.mission", format!("defabswpt(0, 41, -8, \"{hostile}\"); // {hostile}\n@initial {{ goto(0); external(\"a '{hostile}'\", 1); }}"));
    for (option, file) in [
        ("report", "r.html"),
        ("chart", "c.svg"),
        ("track", "t.gpx"),
        ("track", "t.kml"),
    ] {
        let run = desk.run(&format!("sim m.mission --{option} {file}"));
        assert_eq!(run.code, 0, "{}", run.err);
        let text = desk.text(file);
        assert!(
            text.contains("]]&gt;&lt;img src=x onerror=alert(1)&gt;&amp;amp;"),
            "{file}"
        );
        assert!(!text.contains("<img") && !text.contains('\u{1}'), "{file}");
    }
}

#[test]
fn a_track_across_the_antimeridian_is_cut_there() {
    let desk = Desk::new();
    desk.write("m.mission", "vehicle(lutra); defabswpt(0, -17, 179.9995); defabswpt(1, -17, -179.9995); @initial { goto(1); }");
    desk.run("sim m.mission --track t.geojson");
    let collection: Value = serde_json::from_str(&desk.text("t.geojson")).unwrap();
    let [west, east] = [0, 1].map(|index| {
        collection["features"][index]["geometry"]["coordinates"]
            .as_array()
            .unwrap()
    });
    assert!(west[0][0] == 179.9995 && west[west.len() - 1][0] == 180.0 && east[0][0] == -180.0);
    assert_eq!(collection["features"][2]["properties"]["id"], "0");
}

#[test]
fn an_image_and_a_run_of_no_length_are_drawn_too() {
    let desk = Desk::new();
    desk.write("m.mission", "@initial { gotorel(50, 90); }");
    desk.run("build m.mission --strip");
    for options in ["", "--for 0", "--runs 2"] {
        assert_eq!(
            desk.run(&format!(
                "sim m.mbc --report r.html --chart c.svg {options}"
            ))
            .code,
            0
        );
        let chart = desk.text("c.svg");
        assert!(
            desk.text("r.html").contains("Bytecode")
                && !chart.contains("NaN")
                && !chart.contains("inf"),
            "{options}"
        );
    }
}

#[test]
fn a_wrong_name_is_refused_before_anything_is_written() {
    let desk = Desk::with("@initial { goto(buoy); }");
    for options in [
        "--report m.mission",
        "--chart c.png",
        "--track t.shp",
        "--report nowhere/r.html",
    ] {
        assert_eq!(
            desk.run(&format!("sim m.mission --trace t.jsonl {options}"))
                .code,
            2,
            "{options}"
        );
        assert!(!desk.path("t.jsonl").exists());
    }
}

#[test]
fn the_readmes_picture_is_what_its_command_draws() {
    let desk = Desk::new();
    for name in ["cast.mission", "sea-breeze.toml"] {
        desk.write(name, project_file(format!("missions/{name}")));
    }
    assert_eq!(
        crate::manual::blocks("README.md", "mission"),
        [desk.text("cast.mission")]
    );
    let command = "sim cast.mission --scenario sea-breeze.toml --chart chart.svg";
    desk.run(command);
    assert!(
        desk.text("chart.svg") == project_file("docs/chart.svg"),
        "draw docs/chart.svg again, with `{command}`"
    );
}
