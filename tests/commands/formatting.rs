//! `missionc fmt`.

use missionc_compiler::{compile, format};
use missionc_grammar::{Token, tokens};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::workdir::{Workdir, project_file};

fn stripped(text: &str) -> Option<Vec<u8>> {
    let mut mission = compile(text, None).mission?;
    mission.symbols = None;
    Some(mission.to_image())
}

fn comments(text: &str) -> Vec<&str> {
    let comments = tokens(text).into_iter().filter(|it| it.0.is_comment());
    comments
        .map(|(_, span)| text[span.range()].trim_end())
        .collect()
}

#[test]
fn however_a_mission_is_spaced_it_keeps_its_image_and_comments_and_settles_at_once() {
    const GAPS: [&str; 9] = [
        "\n",
        "\n\n\n",
        "\t",
        " \\\n",
        " /* a */ ",
        " // b\n",
        "\n// c\n",
        "\n/* d\n e */",
        " // allow(W054)\n",
    ];
    let random = &mut Pcg64Mcg::seed_from_u64(1);
    let branches = "defabswpt(0, 41, -8); @initial { if (!g0) { wait(-1 + 2) } else if (g1.gt.-5) {} else { repeat(2) { if(g2, 0) } }; while (c0 < 1) { inccounter(c0) } }";
    let sources =
        ["regatta", "sampling-survey"].map(|name| project_file(format!("missions/{name}.mission")));
    for (source, rounds) in sources
        .iter()
        .map(|it| (it.as_str(), 60))
        .chain([(branches, 1500)])
    {
        let image = stripped(source).unwrap();
        for round in 0..rounds {
            let mut text = String::new();
            for (token, span) in tokens(source) {
                let gap = GAPS
                    .get(random.random_range(0..GAPS.len() * (1 + round % 12)))
                    .unwrap_or(&" ");
                text.extend([
                    &source[span.range()],
                    if token == Token::LineComment {
                        "\n"
                    } else {
                        gap
                    },
                ]);
            }
            let formatted = format(&text).unwrap();
            assert!(
                formatted != text && comments(&formatted) == comments(&text),
                "{text}"
            );
            assert!(stripped(&formatted).as_ref() == Some(&image), "{text}");
            let again = format(&formatted).unwrap();
            assert!(
                again == formatted,
                "{text}\n=====\n{formatted}\n=====\n{again}"
            );
        }
    }
}

#[test]
fn a_file_keeps_its_encoding_and_a_broken_one_is_left_alone() {
    let workdir = Workdir::new();
    let (untidy, broken) = (
        b"defabswpt(1,41\xb0N,8\xb0W)\r\n@initial{goto(1)}",
        "@initial{goto(1}",
    );
    workdir.write("a.mission", untidy);
    workdir.write("b.mission", broken);
    let checked = workdir.run("fmt --check a.mission");
    assert_eq!(
        (
            checked.code,
            checked.out.as_str(),
            &workdir.read("a.mission")[..]
        ),
        (1, "a.mission\n", &untidy[..])
    );
    let run = workdir.run("fmt b.mission a.mission");
    assert!(run.code == 1 && run.err.contains("E001") && workdir.text("b.mission") == broken);
    assert_eq!(
        workdir.read("a.mission"),
        b"defabswpt(1, 41\xb0N, 8\xb0W);\r\n@initial { goto(1); }\r\n"
    );
    assert_eq!(workdir.run("fmt --check a.mission").code, 0);
}
