//! `missionc import` and `missionc export`.

use std::io::{Cursor, Write};

use missionc_compiler::{compile, format, layout};
use serde_json::json;

use crate::workdir::{Workdir, project_file};

/// The source, after checking that each warning is a comment in it too.
fn import(bytes: impl AsRef<[u8]>, options: &str) -> Result<String, String> {
    let workdir = Workdir::new();
    workdir.write("in", bytes);
    let run = workdir.run(&format!("import in {options}"));
    if run.code != 0 {
        assert_eq!(run.code, 1, "{}", run.err);
        return Err(run.err);
    }
    assert!(compile(&run.out, None).mission.is_some(), "{}", run.out);
    assert_eq!(format(&run.out).unwrap(), run.out);
    assert_eq!(
        run.err.lines().count(),
        run.out.matches("// Warning: ").count()
    );
    Ok(run.out)
}

/// The positions of the `goto`s, as written.
fn visited(source: &str) -> String {
    let layout = layout(source, None);
    let gotos = layout.uses.iter().filter(|it| it.0.name.text == "goto");
    let rounded = |degrees: f64| (degrees * 1e7).round() / 1e7;
    let places = gotos
        .map(|it| layout.waypoints[it.1].position)
        .map(|it| format!("{} {}", rounded(it.lat), rounded(it.lon)));
    places.collect::<Vec<_>>().join(", ")
}

#[test]
fn export_then_import_keeps_every_position_and_label() {
    let across = "defabswpt(7, -16.5, 179.9999999, \"<a> & \\\"b\\\"\"); defindwpt(2, 7, 300, 90); autosafearea(80); @initial { goto(2); }";
    let [reservoir, pier] = ["reservoir", "pier-inspection"]
        .map(|name| project_file(format!("missions/{name}.mission")));
    for (source, vehicle) in [
        (&*reservoir, "lutra"),
        (&*pier, "huauv"),
        (across, "sailboat"),
    ] {
        let (workdir, before) = (Workdir::new(), compile(source, None).mission.unwrap());
        workdir.write("m.mission", source);
        for extension in ["geojson", "gpx", "kml"] {
            assert_eq!(
                workdir
                    .run(&format!("export m.mission -o out.{extension}"))
                    .code,
                0
            );
            let text = import(
                workdir.read(&format!("out.{extension}")),
                &format!("--vehicle {vehicle}"),
            )
            .unwrap();
            let after = compile(&text, None).mission.unwrap();
            let names = |it: &missionc_vm::Mission| {
                it.symbols
                    .as_ref()
                    .map(|it| (it.waypoints.clone(), it.keep_outs.clone()))
            };
            assert_eq!(
                (&after.waypoints, &after.altitudes, names(&after)),
                (&before.waypoints, &before.altitudes, names(&before)),
                "{text}"
            );
            let [old, new] = [source, &text].map(|it| layout(it, None));
            assert_eq!(
                (new.keep_outs.len(), new.scans.len()),
                (old.keep_outs.len(), old.scans.len())
            );
            let is_kept = |corner: &missionc_compiler::Mark| {
                new.corners
                    .iter()
                    .any(|it| it.position.to_e7() == corner.position.to_e7())
            };
            assert!(
                old.corners.iter().all(is_kept) && new.corners.len() >= 4,
                "{text}"
            );
        }
    }
}

#[test]
fn a_sheet_is_read_as_people_save_it() {
    for (sheet, options) in [
        ("name,lat,lon\nA,41.15,-8.7\nB,41.16,-8.75\n", ""),
        (
            "Stations, March\n\nLongitude (°);Latitude (°);Station\n-8,7;41,15;A\n\n-8,75;41,16;B\n",
            "",
        ),
        (
            "Site\tLatitude\tLongitude\nA\tN41°09'\tW008°42'\nB\t41 09 36 N\t8:45W\nC\t\t\n",
            "",
        ),
        ("Lat,N/S,Lon,E/W\n41.15,N,8.7,W\n41.16,N,8.75,W\n", ""),
        (
            "lat deg,lat min,lon deg (W),lon min\n41,9,8,42\n41,9.6,8,45\n",
            "",
        ),
        (
            "name,position\nA,\"41.15, -8.7\"\nB,\"41.16, -8.75\"\n",
            "--order lat-lon",
        ),
        ("1,-8.7,41.15,A\n2,-8.75,41.16,B\n", "--order lon-lat"),
        ("X,Y\n-8.7,41.15\n-8.75,41.16\n", "--order lon-lat"),
        ("41,15;-8,7\n41,16;-8,75\n", "--order lat-lon"),
        ("8.7W 41.15N\n8.75W 41.16N\n", ""),
    ] {
        assert_eq!(
            import(sheet, options).map(|it| visited(&it)).as_deref(),
            Ok("41.15 -8.7, 41.16 -8.75"),
            "{sheet}"
        );
    }
}

#[test]
fn what_cannot_be_imported_is_refused_with_its_reason() {
    for (file, reason) in [
        ("41.15,-8.7\n41.16,-8.75\n", "--order lat-lon"),
        (
            "lat,lon\n41.15,-8.7\n41,16,-8,75\n",
            "line 3 has more cells",
        ),
        ("lat,lon\n41.15,-8.7\n41.16,\n", "line 3 has only one"),
        (
            "lat,lon\n4556000,525000\n",
            "line 2: `4556000` is no latitude",
        ),
        ("start lat,end lat,lon\n41.1,41.2,-8.7\n", "could be meant"),
        ("<gpx><wpt lat='41' lon='-8'>", "not sound XML"),
        (
            "<gpx>\n<wpt lat='141' lon='-8'/></gpx>",
            "line 2: latitude 141",
        ),
        (
            "<gpx><wpt lat='41' lon='-8'/><wpt lat='-41' lon='80'/></gpx>",
            "km from the",
        ),
        (
            r#"{"type":"Feature","properties":{},"geometry":null}"#,
            "has no geometry",
        ),
        (
            r#"{"type":"Polygon","coordinates":[[[0,1],[1,2],[1,1],[0,2],[0,1]]]}"#,
            "crosses itself",
        ),
        ("QGC WPL 110\n1 0 1 16 0 0 0 0 20 30 0 1\n", "its frame, 1"),
        ("", "empty"),
    ] {
        let refusal = import(file, "").unwrap_err();
        assert!(refusal.contains(reason), "{file}: {refusal}");
    }
}

#[test]
fn any_name_in_any_encoding_gives_a_valid_source() {
    let names = [
        "initial",
        "if",
        "If",
        "7",
        "007",
        "n1e5",
        "3 km",
        "a\"b\\",
        "*/ }",
        "x\n@initial{}",
        "",
        "湖 ⛵",
        "\u{202e}",
        "$16",
        "²",
        "p1",
        "İ",
    ];
    let point = |(name, index): (&&str, i32)| json!({ "type": "Feature", "properties": { "name": name }, "geometry": { "type": "Point", "coordinates": [-8.7, 41.0 + f64::from(index) / 1000.0] } });
    let features: Vec<_> = names.iter().zip(0..).map(point).collect();
    let source = import(
        json!({ "type": "FeatureCollection", "features": features }).to_string(),
        "",
    )
    .unwrap();
    assert_eq!(source.matches("    goto(").count(), names.len());
    assert!(
        layout(&source, None)
            .waypoints
            .iter()
            .any(|it| it.label == "a\"b\\")
    );
    let cyrillic = b"<?xml version='1.0' encoding='windows-1251'?><gpx><wpt lat='60' lon='30'><name>\xc1\xf3\xe9</name></wpt></gpx>";
    assert!(import(cyrillic, "").unwrap().contains("goto(Буй);"));
}

#[test]
fn a_track_is_simplified_and_a_polygons_holes_are_keep_outs() {
    let points = (0..=200).map(|step| {
        format!(
            "<gx:coord>{} {} 0</gx:coord>",
            10.0 + f64::from(step.min(100)) / 1e4,
            50.0 + f64::from(step.max(100) - 100) / 1e4
        )
    });
    let ring = |side, corners| {
        format!(
            "<{side}BoundaryIs><LinearRing><coordinates>{corners}</coordinates></LinearRing></{side}BoundaryIs>"
        )
    };
    let kml = format!(
        "<kml xmlns:gx='urn:gx'><Placemark><gx:Track>{}</gx:Track></Placemark><Placemark><Polygon>{}{}</Polygon></Placemark><NetworkLink/></kml>",
        points.collect::<String>(),
        ring("outer", "9.9,49.9 10.1, 49.9 10.1,50.1 9.9,50.1 9.9,49.9"),
        ring("inner", "10.05,50 10.06,50 10.06,50.01"),
    );
    let mut kmz = zip::ZipWriter::new(Cursor::new(Vec::new()));
    kmz.start_file("doc.kml", zip::write::SimpleFileOptions::default())
        .unwrap();
    kmz.write_all(kml.as_bytes()).unwrap();
    let source = import(kmz.finish().unwrap().into_inner(), "").unwrap();
    assert_eq!(visited(&source), "50 10, 50 10.01, 50.01 10.01");
    for expected in [
        "defkeepout(island, k1, k2, k3);",
        "defabssa(4, 50.1000000, 9.9000000);",
        "201 points are simplified to 3",
        "NetworkLink",
    ] {
        assert!(source.contains(expected), "{source}");
    }
    assert_eq!(
        import(&kml, "--tolerance 0 --area none")
            .unwrap()
            .matches("goto(")
            .count(),
        201
    );
}

#[test]
fn a_plan_keeps_its_loops_waits_speeds_and_fences_and_names_the_rest() {
    let item = |number: u32, command: u32, [first, second, lat]: [f64; 3]| json!({ "type": "SimpleItem", "doJumpId": number, "command": command, "frame": 3, "params": [first, second, 0, null, lat, if lat == 0.0 { 0.0 } else { -8.7 }, 0] });
    let survey = json!({ "complexItemType": "survey", "angle": 30, "polygon": [[41.15, -8.701], [41.151, -8.701], [41.151, -8.702]], "TransectStyleComplexItem": { "CameraCalc": { "AdjustedFootprintSide": 12.5 }, "Items": [item(7, 16, [0.0, 0.0, 41.1505])] } });
    let items = [
        item(1, 22, [0.0; 3]),
        item(2, 178, [1.0, 0.8, 0.0]),
        item(3, 16, [30.0, 0.0, 41.151]),
        item(4, 16, [0.0, 0.0, 41.152]),
        item(5, 177, [3.0, 2.0, 0.0]),
        item(6, 203, [0.0; 3]),
        survey,
        item(8, 20, [0.0; 3]),
    ];
    let circle = |inclusion: bool, lon: f64, radius: u32| json!({ "inclusion": inclusion, "circle": { "center": [41.151, lon], "radius": radius } });
    let mut plan = json!({ "fileType": "Plan", "mission": { "plannedHomePosition": [41.15, -8.7, 3], "items": items }, "geoFence": { "circles": [circle(true, -8.7, 500), circle(false, -8.698, 30)] } });
    let workdir = Workdir::new();
    workdir.write(
        "m.mission",
        import(plan.to_string(), "--vehicle lutra").unwrap(),
    );
    let arrivals = json!(["wp3", "wp4", "wp3", "wp4", "wp3", "wp4", "wp7", "launch"]);
    assert_eq!(
        workdir.run("sim m.mission --json").json()["arrivals"],
        arrivals
    );
    for expected in [
        "NAV_TAKEOFF",
        "a camera command",
        "cruise_speed, 0.8m/s",
        "wait(30s)",
        "defkeepout(fence",
        "defabssa(24,",
        "setvar(home, launch)",
    ] {
        assert!(workdir.text("m.mission").contains(expected), "{expected}");
    }
    assert!(
        import(plan.to_string(), "--scan")
            .unwrap()
            .contains("scanarea(12.5m, scan1, scan2, scan3);")
    );
    plan["geoFence"]["circles"][0] = circle(true, -8.7, 50);
    assert!(
        import(plan.to_string(), "")
            .unwrap_err()
            .contains("outside the safe area")
    );
}

#[test]
fn a_keep_out_makes_no_more_water_safe_unless_a_warning_says_so() {
    let with_reef = |south: f64| {
        let route = json!({ "type": "LineString", "coordinates": [[1.0, 50.0], [1.01, 50.0]] });
        let ring = [
            [1.004, south],
            [1.006, south],
            [1.006, 50.02],
            [1.004, 50.02],
            [1.004, south],
        ];
        let reef = json!({ "type": "Polygon", "coordinates": [ring] });
        let features = [("route", route), ("reef", reef)].map(|(name, geometry)| {
            json!({ "type": "Feature", "properties": { "name": name }, "geometry": geometry })
        });
        let file = json!({ "type": "FeatureCollection", "features": features });
        let source = import(file.to_string(), "--keep-out reef --vehicle lutra").unwrap();
        let corners = layout(&source, None).corners;
        let north = corners.iter().map(|it| it.position.lat).reduce(f64::max);
        (
            north.unwrap(),
            source.contains("Warning: a keep-out lies across the route"),
        )
    };
    let (beside, across) = (with_reef(50.01), with_reef(49.99));
    assert!(beside.0 < 50.001 && !beside.1, "{beside:?}");
    assert!(across.0 > 50.02 && across.1, "{across:?}");
}
