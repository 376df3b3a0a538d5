//! `build`, `check`, `dis` and `export`: their output, exit codes and files.

use serde_json::{Value, json};

use crate::workdir::Workdir;

const TRIP: &str = "@initial { goto(buoy); }\n";

#[test]
fn a_file_alone_is_built_beside_itself_and_strip_drops_the_names() {
    let workdir = Workdir::with(TRIP);
    assert_eq!(
        (
            workdir.run("m.mission").code,
            workdir.run("--strip m.mission -o small.mbc").code
        ),
        (0, 0)
    );
    let has_name = |file| workdir.read(file).windows(4).any(|bytes| bytes == b"buoy");
    assert!(has_name("m.mbc") && !has_name("small.mbc"));
    assert_eq!(
        workdir.run("dis m.mbc").out,
        workdir.run("dis m.mission").out
    );
    assert_eq!(
        workdir.run("sim small.mbc --json").json()["arrivals"],
        json!(["#1"])
    );
}

#[test]
fn dis_lists_tables_and_code() {
    let workdir = Workdir::with(
        "setvar(home, dock);\nproc cast { external(\"winch -depth 10\", 1); }\n\
         @when(low, battery < 30% && !(k0 > 1h || g0 / 2 == 1)) { abortall(); }\n\
         @initial { enablecond(low); repeat(2) { cast(); } if(c0.lt.6, buoy, dock); steer(71.6, 0.0316, true); }",
    );
    insta::assert_snapshot!(workdir.run("dis m.mission").out);
}

#[test]
fn check_gives_json_and_can_deny_warnings() {
    let workdir = Workdir::with("@initial {\n  goto(buoy); /* é */ hold();\n}");
    let (run, denied) = (
        workdir.run("check m.mission --json"),
        workdir.run("check m.mission --deny-warnings"),
    );
    assert_eq!((run.code, denied.code, denied.out.as_str()), (0, 1, ""));
    let found = &run.json()[0];
    assert_eq!(
        [
            &found["severity"],
            &found["code"],
            &found["line"],
            &found["column"]
        ],
        [&json!("warning"), &json!("W056"), &json!(3), &json!(23)]
    );
    workdir.write("bad.mission", "@initial { goto(1); }");
    let both = workdir.run("check bad.mission m.mission --json");
    assert_eq!((both.code, both.json().as_array().unwrap().len()), (1, 3));
}

#[test]
fn wrong_usage_and_missing_files_exit_with_2() {
    let workdir = Workdir::with(TRIP);
    let cases = [
        ("simm m.mission", "sim"),
        ("check absent.mission", "cannot read absent.mission"),
        ("absent.mission", "cannot read"),
        (
            "sim m.mission --scenario absent.toml",
            "cannot read absent.toml",
        ),
        ("sim m.mission --vehicle lutre", "did you mean `lutra`"),
        ("sim m.mission --for 5m", "expected a time"),
        ("sim m.mission --set coridor=5", "did you mean `corridor`"),
        ("sim m.mission --set corridor=-5", "a distance from 1m"),
        ("sim m.mission --trace m.mission", "already uses that file"),
        (
            "build m.mission -o absent/m.mbc",
            "cannot write absent/m.mbc",
        ),
        ("build m.mission -o m.mission", "the name of a source"),
        ("export m.mission -o m.shp", ".geojson"),
    ];
    for (arguments, cause) in cases {
        let run = workdir.run(arguments);
        assert!(
            run.code == 2 && run.err.contains(cause) && run.out.is_empty(),
            "{arguments}: {}",
            run.err
        );
    }
}

#[test]
fn a_bad_source_scenario_or_image_exits_with_1_and_leaves_outputs_alone() {
    let workdir = Workdir::with(TRIP);
    workdir.run("m.mission");
    let image = workdir.read("m.mbc");
    workdir.write("bad.mission", "@initial { goto(1); }");
    workdir.write("cut.mbc", &image[..image.len() - 1]);
    workdir.write("empty.mbc", "");
    workdir.write("photo.mission", b"\xff\xd8\xff\xe0\0\x10JFIF\0\x01\x01");
    workdir.write("key.toml", "[wind]\nsped = 5\nfrom = \"north\"");
    workdir.write("start.toml", "[start]\nwaypoint = \"bouy\"");
    let outputs = ["o.mbc", "o.geojson", "o.csv", "o.jsonl"];
    outputs
        .iter()
        .for_each(|name| workdir.write(name, "precious"));
    let cases = [
        ("build bad.mission -o o.mbc", "unknown waypoint `1`"),
        ("build photo.mission -o o.mbc", "not a text file"),
        ("export cut.mbc -o o.geojson", "damaged or cut short"),
        ("sim empty.mbc --track o.csv", "not a mission image"),
        (
            "sim m.mbc --scenario key.toml --track o.csv --trace o.jsonl",
            "did you mean `speed`",
        ),
        ("sim m.mbc --scenario key.toml", "`north` is not a number"),
        (
            "sim m.mbc --scenario start.toml --track o.csv --trace o.jsonl",
            "did you mean `buoy`",
        ),
    ];
    for (arguments, cause) in cases {
        let run = workdir.run(arguments);
        assert!(
            run.code == 1 && run.err.contains(cause),
            "{arguments}: {}",
            run.err
        );
    }
    assert!(outputs.iter().all(|name| workdir.text(name) == "precious"));
}

#[test]
fn an_image_is_refused_by_a_vehicle_that_lacks_its_variables() {
    let workdir = Workdir::with(&format!("setvar(corridor, 30); {TRIP}"));
    workdir.run("m.mission");
    let run = workdir.run("sim m.mbc --vehicle lutra");
    assert!(
        run.code == 1
            && run
                .err
                .contains("sets `corridor`, which the lutra does not have")
    );
}

#[test]
fn text_from_a_mission_cannot_command_the_terminal() {
    let workdir = Workdir::with(
        "defindwpt(1, buoy, 9, 0, \"\x1b[2J\"); @initial { goto(1); external(\"a \x1b[2J\", 0); hold(); }",
    );
    for command in ["sim m.mission", "dis m.mission"] {
        let run = workdir.run(command);
        assert!(
            run.out.contains("[2J")
                && run.err.contains("[2J")
                && !(run.out + &run.err).contains('\x1b')
        );
    }
}

fn exported(source: &str) -> Vec<Value> {
    let workdir = Workdir::new();
    workdir.write("m.mission", source);
    assert_eq!(workdir.run("export m.mission -o m.geojson").code, 0);
    let collection: Value = serde_json::from_str(&workdir.text("m.geojson")).unwrap();
    collection["features"].as_array().unwrap().clone()
}

/// Field failure: latitude and longitude the wrong way round in an export.
#[test]
fn export_puts_longitude_first_and_projects_as_geographiclib_does() {
    let features = exported(
        "defabswpt(7, 41.15, -8.7, \"a \\\"b\\\"\"); defindwpt(far, 7, 1200, 250); autosafearea(50); @initial{ goto(far); }",
    );
    assert_eq!(
        features[0]["properties"],
        json!({ "kind": "waypoint", "id": "7", "label": "a \"b\"" })
    );
    assert_eq!(
        features[0]["geometry"],
        json!({ "type": "Point", "coordinates": [-8.7, 41.15] })
    );
    assert_eq!(
        features[1]["geometry"]["coordinates"],
        json!([-8.7134324, 41.1463036])
    );
    assert_eq!(
        features[2]["geometry"]["coordinates"][0]
            .as_array()
            .unwrap()
            .len(),
        5
    );
}

#[test]
fn export_cuts_an_area_at_the_antimeridian() {
    let features = exported("defabswpt(0, -16.5, 179.9999999); autosafearea(100); @initial{}");
    assert_eq!(features[0]["geometry"]["coordinates"][0], 179.999_999_9);
    let sides: Vec<_> = (features[1]["geometry"]["coordinates"]
        .as_array()
        .unwrap()
        .iter())
    .map(|part| {
        part[0]
            .as_array()
            .unwrap()
            .iter()
            .map(|corner| corner[0].as_f64().unwrap())
            .collect::<Vec<_>>()
    })
    .collect();
    assert!(
        sides[0].iter().all(|lon| (179.99..=180.0).contains(lon))
            && sides[1].iter().all(|lon| (-180.0..-179.99).contains(lon))
    );
}
