//! Each limit holds at its bound, and one past it is a clear refusal.

use missionc_compiler::{MOST_REPORTED, compile, limits as text};
use missionc_vm::limits as machine;

use crate::workdir::{SITE, Workdir};

/// Test threads have small stacks, so these also show that none overflows.
fn assert_limit(limit: usize, source: impl Fn(usize) -> String) {
    let at_bound = compile(&source(limit), None);
    assert!(
        at_bound.mission.is_some(),
        "{:?}",
        at_bound.diagnostics.last()
    );
    for size in [limit + 1, limit * 3] {
        let past = compile(&source(size), None);
        let codes: Vec<_> = past
            .diagnostics
            .iter()
            .map(|found| found.code.id())
            .filter(|id| id.starts_with('E'))
            .collect();
        assert_eq!(codes, ["E002"], "at {size}");
    }
}

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (1..=count).map(line).collect()
}

#[test]
fn waypoints() {
    // One long chain, each defined before the one that it is measured from, with a list apiece.
    assert_limit(machine::WAYPOINTS, |count| {
        let chain = numbered(count - 1, |id| {
            format!(
                "defindwpt({id},{},9,{});@{id}{{goto({});}}\n",
                id + 1,
                id % 80,
                id + 1
            )
        });
        format!("{chain}defabswpt({count}, 41, -8); autosafearea(50); @initial{{ goto(1); }}")
    });
}

#[test]
fn events() {
    assert_limit(machine::EVENTS, |count| {
        format!("{SITE}@initial{{ enablecond(all); }}")
            + &numbered(count, |id| format!("@when({id}, g0 > {id}){{}}"))
    });
}

#[test]
fn file_size() {
    assert_limit(text::SOURCE_BYTES, |bytes| {
        format!("@initial{{}}{}", " ".repeat(bytes - 10))
    });
    let workdir = Workdir::new();
    workdir.write("huge.mission", vec![b' '; 9 << 20]);
    let run = workdir.run("check huge.mission");
    assert!(run.code == 1 && run.err.contains("larger than the limit"));
}

#[test]
fn nesting() {
    assert_limit(text::NESTING, |depth| {
        format!(
            "@initial{{ {} wait(1); {} }}",
            "if (g0) {".repeat(depth - 1),
            "}".repeat(depth - 1)
        )
    });
    assert_limit(text::NESTING, |depth| {
        format!(
            "@initial{{ wait({}g0{}); }}",
            "(1+".repeat(depth - 1),
            ")".repeat(depth - 1)
        )
    });
    assert_limit(machine::NESTING, |depth| {
        numbered(depth, |id| format!("proc p{id} {{ p{}(); }}", id - 1)).replace("p0()", "wait(1)")
            + &format!("@initial{{ p{depth}(); }}")
    });
}

#[test]
fn expression_length() {
    assert_limit(text::EXPRESSION_TOKENS, |tokens| {
        format!("@initial{{ wait({}g0); }}", "-".repeat(tokens - 1))
    });
    assert_limit(text::EXPRESSION_TOKENS / 2, |terms| {
        format!(
            "@initial{{ setregister(g0, g0{}); }}",
            "/g1".repeat(terms - 1)
        )
    });
}

#[test]
fn long_chains_need_no_limit() {
    let constants = numbered(20_000, |id| format!("defconst(a{id}x, a{}x + 1);", id + 1))
        + "defconst(a20001x, 0);";
    let branches = numbered(20_000, |id| {
        format!("if (g0 == {id}) {{ wait(a1x); }} else ")
    });
    assert!(
        compile(&format!("{constants} @initial{{ {branches} {{}} }}"), None)
            .mission
            .is_some()
    );
}

#[test]
fn messages_printed() {
    let workdir = Workdir::with(&format!(
        "@initial{{\n{}}}",
        numbered(5000, |id| format!("goto({id});\n"))
    ));
    let run = workdir.run("check m.mission");
    assert_eq!(run.err.matches("error[E010]").count(), MOST_REPORTED);
    assert!(run.err.contains("4900 more are not shown"));
    // A file that is one enormous line is not quoted a hundred times over.
    workdir.write("m.mission", "? ".repeat(500_000));
    let run = workdir.run("check m.mission");
    assert!(run.code == 1 && run.err.len() < 50_000 && run.err.contains("m.mission:1:3"));
}
