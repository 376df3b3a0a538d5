//! Every diagnostic's example in the manual gives that diagnostic, worded as its snapshot shows.

use missionc_compiler::Code;

use crate::workdir::{Workdir, codes};

/// The example, with whatever the manual says is taken as defined.
fn whole_example(code: Code) -> String {
    let example = code
        .explanation()
        .split("```")
        .nth(1)
        .and_then(|fenced| fenced.strip_prefix("mission\n"));
    let mut source = example
        .unwrap_or_else(|| panic!("{} has no example", code.id()))
        .to_owned();
    if !source.contains("defindsw") && !source.contains("// no safe area") {
        source.insert_str(0, "autosafearea(100m);\n");
    }
    if !source.contains("defabswpt(dock") {
        source.insert_str(
            0,
            "defabswpt(dock, 41.15, -8.7);\ndefabswpt(buoy, 41.15, -8.6976);\n",
        );
    }
    source
}

#[test]
fn each_example_gives_its_own_diagnostic_and_no_other() {
    let found = Code::ALL
        .iter()
        .map(|&code| (code.id(), codes(&whole_example(code))));
    let wrong: Vec<_> = found.filter(|(id, found)| id != found).collect();
    assert!(wrong.is_empty(), "{wrong:?}");
}

#[test]
fn each_diagnostic_reads_as_its_snapshot() {
    let workdir = Workdir::new();
    for &code in Code::ALL {
        let source = whole_example(code);
        workdir.write("example.mission", &source);
        let printed = workdir.run("check example.mission").err;
        insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
            insta::assert_snapshot!(code.id(), format!("{source}\n{printed}"));
        });
    }
}

#[test]
fn explain_prints_the_reason_and_the_example() {
    let workdir = Workdir::new();
    let explained = workdir.run("explain w054").out;
    assert!(
        explained.starts_with("W054 A timeout is left armed")
            && explained.contains("\n    @when(late, t0 == 0)")
    );
    assert_eq!(workdir.run("explain").out.lines().count(), Code::ALL.len());
    assert_eq!(workdir.run("explain W999").code, 2);
}
