//! Files as people save or paste them give the same result.

use crate::workdir::Workdir;

const MISSION: &str = "defabswpt(dock, 41°09'30\"N, -8.7, \"Quay\"); // it's 10°C\n\
    defindwpt(buoy, dock, 1.2 km, 250°);\nautosafearea(100);\nsetvar(home, dock);\n\
    @when(w, wind_speed > 25kn || g0.lt.-5) { goto(dock); }\n\
    @initial { enablecond(all); if (k0 < 1min) { goto(buoy); } external(\"7 -10\", 1); }\n";

const SCENARIO: &str = "[start]\nlat = \"41°09.5'N\" # it's here\nlon = -8.7\n[wind]\nspeed = \"12 kn\"\nfrom = \"200°\"\n\
    [[at]]\ntime = 5\nfault = \"gps_loss\"\nfor = 9\nregisters = { g1 = -5 }\n";

/// What a word processor does to straight marks.
fn typeset(text: &str) -> String {
    let mut previous = ' ';
    let mark = |c: char| {
        let before = std::mem::replace(&mut previous, c);
        match c {
            '"' if " (".contains(before) => '“',
            '"' => '”',
            '\'' => '’',
            '-' => '–',
            '°' => 'º',
            ' ' => '\u{a0}',
            _ => c,
        }
    };
    text.chars().map(mark).collect()
}

fn windows_1252(text: &str) -> Vec<u8> {
    let byte = |c: char| match c {
        '’' => 0x92,
        '“' => 0x93,
        '”' => 0x94,
        '–' => 0x96,
        _ => u8::try_from(c).unwrap(),
    };
    text.chars().map(byte).collect()
}

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    vec![
        ("byte-order mark", marked.clone().into()),
        (
            "UTF-16 LE",
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        ),
        (
            "UTF-16 BE, unmarked",
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        ),
        ("Windows-1252", windows_1252(text)),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("upper case", text.to_uppercase().into()),
        ("lower case", text.to_lowercase().into()),
        ("typeset", typeset(text).into()),
        ("typeset in Windows-1252", windows_1252(&typeset(text))),
        (
            "minus signs and primes",
            text.replace('-', "−")
                .replace('\'', "′")
                .replace("30\"", "30″")
                .into(),
        ),
        ("zero-width spaces", text.replace('\n', "\u{200b}\n").into()),
    ]
}

#[test]
fn a_mission_gives_the_same_stripped_image() {
    let workdir = Workdir::new();
    let image = |source: &[u8]| {
        workdir.write("m.mission", source);
        let run = workdir.run("build m.mission --strip");
        assert_eq!(run.code, 0, "{}", run.err);
        workdir.read("m.mbc")
    };
    let plain = image(MISSION.as_bytes());
    for (name, bytes) in variants(MISSION) {
        assert_eq!(image(&bytes), plain, "{name}");
    }
}

#[test]
fn a_scenario_gives_the_same_run() {
    let workdir = Workdir::new();
    workdir.write("m.mission", MISSION);
    let summary = |scenario: &[u8]| {
        workdir.write("s.toml", scenario);
        workdir
            .run("sim m.mission --scenario s.toml --for 60 --json")
            .json()
    };
    let plain = summary(SCENARIO.as_bytes());
    assert_eq!(plain["registers"]["g1"], -5);
    for (name, bytes) in variants(SCENARIO) {
        assert_eq!(summary(&bytes), plain, "{name}");
    }
}

/// Field failure: files that differ between machines.
#[test]
fn output_is_the_same_in_a_locale_with_decimal_commas() {
    let workdir = Workdir::new();
    workdir.write("m.mission", MISSION);
    let outputs = |locale| {
        (
            workdir
                .run_in_locale("sim m.mission --for 60 --track t.csv", locale)
                .out,
            workdir.read("t.csv"),
        )
    };
    assert_eq!(outputs("de_DE.UTF-8"), outputs("C"));
}
