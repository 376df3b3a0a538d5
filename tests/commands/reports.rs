//! Reports, charts and tracks as files. `tests/browser` and `tests/peers` open them as their readers do.

use serde_json::Value;

use crate::workdir::{Workdir, project_file};

#[test]
fn a_day_of_laps_in_rough_weather_is_under_2_mb() {
    let workdir = Workdir::with(
        "@initial { while (true) { goto(buoy); external(\"ctd\", 1); goto(dock); } }",
    );
    workdir.write("s.toml", "[wind]\ngust = 1\nshift = 10\n[current]\nrandom = { max = 0.1, every = 5 }\n[gps]\nsigma = 2");
    let run = workdir.run("sim m.mission --scenario s.toml --json --report r.html");
    assert_eq!(run.json()["time_s"], 86_400.0);
    assert!((100_000..2_000_000).contains(&workdir.read("r.html").len()));
}

#[test]
fn a_missions_text_stays_text_in_every_format() {
    let workdir = Workdir::new();
    let hostile = "</script></svg>]]><img src=x onerror=alert(1)>&amp;\u{1}";
    workdir.write("m.mission", format!("defabswpt(0, 41, -8, \"{hostile}\"); // {hostile}\n@initial {{ goto(0); external(\"a '{hostile}'\", 1); }}"));
    for (option, file) in [
        ("report", "r.html"),
        ("chart", "c.svg"),
        ("track", "t.gpx"),
        ("track", "t.kml"),
    ] {
        let run = workdir.run(&format!("sim m.mission --{option} {file}"));
        assert_eq!(run.code, 0, "{}", run.err);
        let text = workdir.text(file);
        assert!(
            text.contains("]]&gt;&lt;img src=x onerror=alert(1)&gt;&amp;amp;"),
            "{file}"
        );
        assert!(!text.contains("<img") && !text.contains('\u{1}'), "{file}");
    }
}

#[test]
fn a_track_across_the_antimeridian_is_cut_there() {
    let workdir = Workdir::new();
    workdir.write("m.mission", "vehicle(lutra); defabswpt(0, -17, 179.9995); defabswpt(1, -17, -179.9995); @initial { goto(1); }");
    workdir.run("sim m.mission --track t.geojson");
    let collection: Value = serde_json::from_str(&workdir.text("t.geojson")).unwrap();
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
    let workdir = Workdir::new();
    workdir.write("m.mission", "@initial { gotorel(50, 90); }");
    workdir.run("build m.mission --strip");
    for options in ["", "--for 0", "--runs 2"] {
        assert_eq!(
            workdir
                .run(&format!(
                    "sim m.mbc --report r.html --chart c.svg {options}"
                ))
                .code,
            0
        );
        let chart = workdir.text("c.svg");
        assert!(
            workdir.text("r.html").contains("Bytecode")
                && !chart.contains("NaN")
                && !chart.contains("inf"),
            "{options}"
        );
    }
}

#[test]
fn a_wrong_name_is_refused_before_anything_is_written() {
    let workdir = Workdir::with("@initial { goto(buoy); }");
    for options in [
        "--report m.mission",
        "--chart c.png",
        "--track t.shp",
        "--report nowhere/r.html",
    ] {
        assert_eq!(
            workdir
                .run(&format!("sim m.mission --trace t.jsonl {options}"))
                .code,
            2,
            "{options}"
        );
        assert!(!workdir.path("t.jsonl").exists());
    }
}

#[test]
fn the_readmes_picture_is_what_its_command_draws() {
    let workdir = Workdir::new();
    for name in ["cast.mission", "sea-breeze.toml"] {
        workdir.write(name, project_file(format!("missions/{name}")));
    }
    assert_eq!(
        crate::manual::blocks("README.md", "mission"),
        [workdir.text("cast.mission")]
    );
    let command = "sim cast.mission --scenario sea-breeze.toml --chart chart.svg";
    workdir.run(command);
    assert!(
        workdir.text("chart.svg") == project_file("docs/chart.svg"),
        "draw docs/chart.svg again, with `{command}`"
    );
}
