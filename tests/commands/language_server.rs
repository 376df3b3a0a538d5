//! `missionc lsp`, driven as an editor would.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

use crate::workdir::{SITE, codes};

const URI: &str = "file:///m.mission";

struct Editor {
    server: Child,
    answers: BufReader<ChildStdout>,
    text: String,
}

impl Editor {
    fn start() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_missionc"));
        let mut server = command
            .arg("lsp")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let mut editor = Self {
            answers: BufReader::new(server.stdout.take().unwrap()),
            server,
            text: String::new(),
        };
        assert_eq!(
            editor.call("initialize", json!({ "capabilities": {} }))["result"]["capabilities"]["hoverProvider"],
            true
        );
        editor.send(json!({ "method": "initialized", "params": {} }));
        editor
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let body = message.to_string();
        let framed = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        self.server
            .stdin
            .as_ref()
            .unwrap()
            .write_all(framed.as_bytes())
            .unwrap();
    }

    fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert!(
                self.answers.read_line(&mut header).unwrap() > 0,
                "the server has gone, on {:?}",
                self.text
            );
        }
        let mut body = vec![0; header.trim().rsplit(' ').next().unwrap().parse().unwrap()];
        self.answers.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    fn call(&mut self, method: &str, params: Value) -> Value {
        self.send(json!({ "id": 1, "method": method, "params": params }));
        self.receive()
    }

    /// Gives the diagnostics.
    fn open(&mut self, text: &str) -> Value {
        self.text = text.to_owned();
        let document = json!({ "uri": URI, "version": 1, "text": text.replace('¦', "") });
        self.send(
            json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        );
        self.receive()["params"]["diagnostics"].take()
    }

    /// A request at the `¦` in `text`.
    fn at(&mut self, text: &str, method: &str, mut params: Value) -> Value {
        self.open(text);
        let lines: Vec<_> = text.split('¦').next().unwrap().split('\n').collect();
        let position = json!({ "line": lines.len() - 1, "character": lines[lines.len() - 1].encode_utf16().count() });
        params["range"] = json!({ "start": position, "end": position });
        (params["position"], params["textDocument"]) = (position, json!({ "uri": URI }));
        let mut answer = self.call(&format!("textDocument/{method}"), params);
        answer
            .get("error")
            .cloned()
            .unwrap_or(answer["result"].take())
    }

    fn edited(&self, edits: &Value) -> String {
        let mut units: Vec<_> = self.text.replace('¦', "").encode_utf16().collect();
        for edit in edits.as_array().unwrap().iter().rev() {
            let [start, end] = ["start", "end"].map(|end| {
                let [line, character] = ["line", "character"]
                    .map(|key| edit["range"][end][key].as_u64().unwrap() as usize);
                units
                    .split_inclusive(|&it| it == 10)
                    .take(line)
                    .map(<[_]>::len)
                    .sum::<usize>()
                    + character
            });
            units.splice(start..end, edit["newText"].as_str().unwrap().encode_utf16());
        }
        String::from_utf16(&units).unwrap()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill().and_then(|()| self.server.wait());
    }
}

#[test]
fn warnings_of_areas_scans_and_remainders_reach_the_editor() {
    let found = Editor::start().open(&format!(
        "{SITE}defindwpt(a, dock, 400, 85); defindwpt(b, a, 30, 180); defindwpt(c, b, 20, 90); defkeepout(k, a, b, c);
        defindwpt(n, dock, 50, 0); defindwpt(x, dock, 70, 100); defindwpt(y, x, 90, 0); defindwpt(z, x, 40, 90);
        defkeepout(pier, x, y, z); @initial {{ scanarea(10, dock, buoy, n); whilegoto(g0 / 2 > 1, dock); }}"
    ));
    let codes: Vec<_> = found
        .as_array()
        .unwrap()
        .iter()
        .map(|it| &it["code"])
        .collect();
    assert_eq!(codes, ["W033", "W034", "W043"]);
}

#[test]
fn diagnostics_follow_the_typing_in_utf_16_columns() {
    let mut editor = Editor::start();
    let found = editor.open(&format!(
        "{}@initial {{ /* ⛵🌊 */ goto(bouy); }}",
        SITE.replace('\n', "\r\n")
    ));
    let range =
        json!({ "start": { "line": 1, "character": 26 }, "end": { "line": 1, "character": 30 } });
    assert_eq!(
        (&found[0]["code"], &found[0]["severity"], &found[0]["range"]),
        (&json!("E010"), &json!(1), &range)
    );
    let changes = json!({ "textDocument": { "uri": URI, "version": 2 }, "contentChanges": [{ "range": range, "text": "buoy" }] });
    editor.send(json!({ "method": "textDocument/didChange", "params": changes }));
    assert_eq!(
        editor.receive()["params"],
        json!({ "uri": URI, "diagnostics": [], "version": 2 })
    );
    assert_eq!(
        editor.call("workspace/symbol", json!({}))["error"]["code"],
        -32601
    );
    editor.call("shutdown", Value::Null);
    editor.send(json!({ "method": "exit" }));
    assert!(editor.server.wait().unwrap().success());
}

#[test]
fn each_quick_fix_mends_its_mistake() {
    let mut editor = Editor::start();
    for rest in [
        "@initial { goto(bo¦uy); }",
        "@initial { go¦too(buoy); }",
        "@initial { goto(buoy)¦ goto(dock); }",
        "@ini¦tail { goto(buoy); }",
        "@when(¦gale, wind_speed > 9kn) { abort(); }\n@initial {\n  goto(buoy);\n}",
        "@initial { whilegoto(wind_speed < 2¦0, buoy); }",
        "@initial { whilegoto(g0 ¦= 0, buoy); }",
        "setvar(battery_reserve, ¦0.2); @initial { goto(buoy); }",
        "defabswpt(1, ¦8.7W, 41.15N); @initial { goto(buoy); goto(1); }",
        "defabswpt(1, ¦41,15, -8,7); @initial { goto(buoy); goto(1); }",
        "¦# a remark\n@initial { goto(buoy); }",
        "defreg(¦spare, g0);\n@initial { goto(buoy); }",
        "@when(1, t0 == 0) { abort(); } @initial { settimer(t0, 300); enablecond(1); ¦goto(buoy); goto(dock); }",
    ] {
        let actions = editor.at(&format!("{SITE}{rest}"), "codeAction", json!({}));
        assert!(actions[0]["title"].is_string(), "{rest}");
        let mended = editor.edited(&actions[0]["edit"]["changes"][URI]);
        assert_eq!(codes(&mended), "", "{mended}");
    }
}

#[test]
fn completion_knows_its_place_in_half_typed_text() {
    let mut editor = Editor::start();
    for (rest, offered, withheld) in [
        ("def¦", "defabswpt", "goto"),
        ("proc cast { hold() @initial { ¦", "cast", "defabswpt"),
        ("@initial { goto(¦", "buoy", "battery"),
        (
            "@initial { goto(dock; whilegoto((g0 + 1) > 2, b¦",
            "buoy",
            "battery",
        ),
        ("defreg(casts, c0) @when(gale, wi¦", "casts", "buoy"),
        (
            "@when(gale, true) {} @initial { enablecond(¦",
            "gale",
            "buoy",
        ),
        ("setvar(¦", "corridor", "cruise_speed"),
        ("vehicle(lutra); setvar(cruise_speed, ¦", "economy", "buoy"),
        ("setvar(home, ¦)", "dock", "economy"),
        ("@initial { wait(10m¦", "min", "goto"),
        ("@¦", "initial", "goto"),
    ] {
        let items = editor.at(&format!("{SITE}{rest}"), "completion", json!({}));
        let has = |label: &str| {
            items
                .as_array()
                .unwrap()
                .iter()
                .any(|it| it["label"] == label)
        };
        assert!(has(offered) && !has(withheld), "{rest}: {items}");
    }
    for inside in ["// go¦", "/* go¦ */", "@initial { external(\"go¦"] {
        assert_eq!(editor.at(inside, "completion", json!({})), json!([]));
    }
    let help = editor.at("@initial { stationkeep(20, ¦", "signatureHelp", json!({}));
    assert_eq!(
        (&help["signatures"][0]["label"], &help["activeParameter"]),
        (&json!("stationkeep(radius, condition)"), &json!(1))
    );
}

#[test]
fn hover_gives_docs_units_and_positions() {
    let mut editor = Editor::start();
    for (rest, expected) in [
        (
            "@initial { goto(bu¦oy",
            "41.1500000, -8.6976175 (41°09.000'N 8°41.857'W)\n\n200.0 m from `dock`, on a bearing of 90°",
        ),
        ("@initial { station¦keep(", "The circle is centred"),
        ("@when(1, wind_¦speed > ", "in m/s"),
        (
            "@when(1, wind_speed > 25¦kn)",
            "12.861 m/s = 25 kn = 46.3 km/h",
        ),
        (
            "defconst(gale, 25kn); @when(1, speed > ¦gale)",
            "defconst(gale, 25kn)",
        ),
    ] {
        let hover = editor.at(&format!("{SITE}{rest}"), "hover", json!({}));
        assert!(
            hover["contents"]["value"]
                .as_str()
                .unwrap()
                .contains(expected),
            "{hover}"
        );
    }
}

#[test]
fn definitions_and_renames_keep_to_their_own_kind_of_id() {
    let mut editor = Editor::start();
    let text = "defabswpt(1, 41, -8); defindsw(1, 1, 1, 1); defindsa(2, 1, 1, 1);\n@when(1, g0 > 1) { if(1, 0¦1); } @1 { enablecond(1); goto(1";
    assert_eq!(
        editor.at(text, "definition", json!({}))["range"]["start"],
        json!({ "line": 0, "character": 10 })
    );
    assert_eq!(
        editor
            .at(text, "references", json!({}))
            .as_array()
            .unwrap()
            .len(),
        5
    );
    let changes = editor.at(text, "rename", json!({ "newName": "pier" }));
    assert_eq!(
        editor.edited(&changes["changes"][URI]),
        "defabswpt(pier, 41, -8); defindsw(1, pier, 1, 1); defindsa(2, 1, 1, 1);\n@when(1, g0 > 1) { if(1, pier); } @pier { enablecond(1); goto(pier"
    );
    for (text, name, reason) in [
        (
            format!("{SITE}@initial {{ goto(¦buoy); }}"),
            "DOCK",
            "in use",
        ),
        (
            format!("{SITE}@initial {{ goto(¦buoy); }}"),
            "two words",
            "cannot be",
        ),
        (
            "defreg(¦level, g0); @when(1, depth > level) {}".to_owned(),
            "depth",
            "in use",
        ),
        (
            "defabssa(¦1, 0, 0); defabssa(2, 0, 1);".to_owned(),
            "3",
            "order",
        ),
        ("@initial { ¦goto(1); }".to_owned(), "go", "defines"),
    ] {
        let refusal = editor.at(&text, "rename", json!({ "newName": name }));
        assert!(
            refusal["message"].as_str().unwrap().contains(reason),
            "{refusal}"
        );
    }
}

#[test]
fn it_formats_and_answers_at_every_stage_of_typing() {
    let mut editor = Editor::start();
    let edits = editor.at("@initial{hold()}", "formatting", json!({}));
    assert_eq!(editor.edited(&edits), "@initial { hold(); }\n");
    let whole = "defabswpt(é,41°9'3\"N,8W,\"🌊\")proc p{setvar(home,é)}/*a*/@when(1,t0.eq.0){p();scanarea(1,é,é,é,é)}";
    for (offset, _) in whole.char_indices() {
        for method in [
            "completion",
            "hover",
            "definition",
            "codeAction",
            "formatting",
            "signatureHelp",
            "prepareRename",
            "documentSymbol",
        ] {
            let answer = editor.at(&whole[..offset], method, json!({}));
            assert!(answer.get("code").is_none(), "{method}: {answer}");
        }
    }
}
