//! An output that would replace a file.

use crate::workdir::Workdir;

/// Each command that writes a file, with `?` for that file, and the extension that it takes.
const WRITERS: [(&str, &str); 11] = [
    ("build m.mission -o ?", "mbc"),
    ("export m.mission -o ?", "gpx"),
    ("export m.mission -o ?", "kml"),
    ("export m.mission -o ?", "geojson"),
    ("sim m.mission --trace ?", "jsonl"),
    ("sim m.mission --track ?", "csv"),
    ("sim m.mission --track ?", "geojson"),
    ("sim m.mission --readings ?", "csv"),
    ("sim m.mission --report ?", "html"),
    ("sim m.mission --chart ?", "svg"),
    ("sim m.mission --runs 2 --each ?", "jsonl"),
];

fn write_mission(workdir: &Workdir, metres: u32) {
    let source = format!(
        "vehicle(lutra); defabswpt(a, 50, 1); defindwpt(b, a, {metres}, 0); autosafearea(50); @initial {{ goto(b); }}"
    );
    workdir.write("m.mission", source);
}

fn backups(workdir: &Workdir) -> usize {
    let names = std::fs::read_dir(workdir.path("")).unwrap().flatten();
    names
        .filter(|it| it.file_name().to_string_lossy().contains(".bak"))
        .count()
}

#[test]
fn import_keeps_each_mission_that_it_replaces_once() {
    let workdir = Workdir::new();
    let import = |lat: f64| {
        workdir.write("p.csv", format!("lat,lon\n{lat},1.0\n50.002,1.0\n"));
        let run = workdir.run("import p.csv -o x.mission");
        assert_eq!(run.code, 0, "{}", run.err);
        run.err
    };
    workdir.write("x.mission", "// by hand");
    assert!(import(50.0).contains("x.mission.bak\n"));
    let first = workdir.text("x.mission");
    assert!(!import(50.0).contains(".bak") && backups(&workdir) == 1);
    assert!(import(50.001).contains("x.mission.bak2\n"));
    import(50.0);
    assert!(import(50.001).contains("x.mission.bak2\n") && backups(&workdir) == 3);
    assert_eq!(workdir.text("x.mission.bak"), "// by hand");
    assert_eq!(workdir.text("x.mission.bak2"), first);
}

#[test]
fn a_file_of_another_kind_is_kept_and_an_earlier_output_is_not() {
    for (command, extension) in WRITERS {
        let (workdir, name) = (Workdir::new(), format!("out.{extension}"));
        workdir.write(&name, "@initial { }");
        for metres in [20, 30] {
            write_mission(&workdir, metres);
            let run = workdir.run(&command.replace('?', &name));
            assert_eq!(
                (run.code, run.err.contains("is kept in"), backups(&workdir)),
                (0, metres == 20, 1),
                "{command} {name}: {}",
                run.err
            );
        }
        assert_eq!(workdir.text(&format!("{name}.bak")), "@initial { }");
    }
}

#[test]
fn export_keeps_what_another_program_wrote_in_the_same_format() {
    let workdir = Workdir::new();
    write_mission(&workdir, 20);
    let theirs = "<?xml version=\"1.0\"?>\n<gpx version=\"1.1\" creator=\"plotter\"></gpx>";
    workdir.write("route.gpx", theirs);
    assert_eq!(workdir.run("export m.mission -o route.gpx").code, 0);
    assert_eq!(workdir.text("route.gpx.bak"), theirs);
}

#[test]
fn no_output_replaces_a_key_whatever_its_name() {
    let workdir = Workdir::new();
    write_mission(&workdir, 20);
    workdir.write("p.csv", "lat,lon\n50.0,1.0\n50.002,1.0\n");
    workdir.run("keygen -o boat.key");
    let key = workdir.text("boat.key");
    let others = [
        ("import p.csv -o ?", "mission"),
        ("logs -o ? --to tcp:127.0.0.1:0 --key boat.key", "log"),
    ];
    let forms = [
        key.clone(),
        format!("\u{feff}{key}\r\n"),
        "missionc key 2\n".to_owned(),
    ];
    for (command, extension) in WRITERS.into_iter().chain(others) {
        for form in &forms {
            let name = format!("out.{extension}");
            workdir.write(&name, form);
            let run = workdir.run(&command.replace('?', &name));
            assert!(
                run.code == 2 && run.err.contains("holds a key"),
                "{command}: {}",
                run.err
            );
            assert_eq!(&workdir.text(&name), form);
        }
    }
}
