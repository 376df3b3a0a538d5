// VS Code's own tokenizer, with the extension's grammar.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { ROOT } from "./harness.js";

test("the TextMate grammar tells a coordinate's seconds from a string", async () => {
  await oniguruma.loadWASM(readFileSync(join(ROOT, "node_modules/vscode-oniguruma/release/onig.wasm")).buffer);
  const loadGrammar = async () => JSON.parse(readFileSync(join(ROOT, "editors/vscode/mission.tmLanguage.json"), "utf8"));
  const grammar = await new textmate.Registry({ onigLib: Promise.resolve(oniguruma), loadGrammar }).loadGrammar("source.mission");
  const line = `defabswpt(w1, 41°09'30"N, 8.7W, "a // b") @when(1, k0.lt.2min) // c`;
  const scoped = grammar.tokenizeLine(line, null).tokens.filter((it) => it.scopes.length > 1);
  const found = scoped.map((it) => `${line.slice(it.startIndex, it.endIndex)}: ${it.scopes[1].split(".")[0]}`);
  assert.deepEqual(found, [
    ...["defabswpt: entity", "w1: variable", `41°09'30"N: constant`, "8.7W: constant", `"a // b": string`],
    ...["@when: keyword", "1: constant", "k0: variable", ".lt.: keyword", "2min: constant", "// c: comment"],
  ]);
});
