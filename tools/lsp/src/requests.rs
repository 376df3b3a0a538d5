//! Each request about a document, in the protocol's terms.

use missionc_compiler::outline::{Context, Kind, Outline, Slot, Word};
use missionc_compiler::{Diagnostic, Edit, Severity, Span, compile, format};
use missionc_vehicles::Vehicle;
use serde_json::{Value, json};

use crate::{Document, completions, describe, rename};

pub(crate) fn capabilities() -> Value {
    json!({
        "serverInfo": { "name": "missionc", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "textDocumentSync": { "openClose": true, "change": 2 },
            "codeActionProvider": { "codeActionKinds": ["quickfix"] },
            "completionProvider": { "triggerCharacters": ["(", "@"] },
            "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
            "hoverProvider": true,
            "definitionProvider": true,
            "referencesProvider": true,
            "documentSymbolProvider": true,
            "renameProvider": { "prepareProvider": true },
            "documentFormattingProvider": true,
        },
    })
}

pub(crate) struct Request<'a> {
    uri: &'a str,
    document: Document<'a>,
    params: &'a Value,
    vehicle: Option<Vehicle>,
}

impl<'a> Request<'a> {
    pub fn new(uri: &'a str, text: &'a str, params: &'a Value, vehicle: Option<&Vehicle>) -> Self {
        Self {
            uri,
            document: Document::new(text),
            params,
            vehicle: vehicle.cloned(),
        }
    }

    /// Nothing, for a method that is not known.
    pub fn answer(&self, method: &str) -> Option<Result<Value, String>> {
        let (text, outline) = (self.document.text, Outline::new(self.document.text));
        let offset = self.document.offset(&self.params["position"]);
        let word = offset.and_then(|offset| outline.word_at(offset));
        let defined = word.and_then(|word| outline.definition(word));
        Some(Ok(match method.strip_prefix("textDocument/")? {
            "codeAction" => self.quick_fixes().into(),
            "completion" => offset.map(|offset| self.completion(offset)).into(),
            "signatureHelp" => offset.and_then(|offset| signature(&text[..offset])).into(),
            "hover" => word.and_then(|word| self.hover(&outline, word)).into(),
            "definition" => defined.map(|it| self.location(it.span)).into(),
            "references" => {
                let has_definition = self.params["context"]["includeDeclaration"] != false;
                let mentions = defined.into_iter().flat_map(|it| outline.mentions(it));
                let wanted =
                    mentions.filter(|it| has_definition || !matches!(it.slot, Slot::New(_)));
                wanted.map(|it| self.location(it.span)).collect()
            }
            "documentSymbol" => outline
                .words
                .iter()
                .filter_map(|it| self.symbol(it))
                .collect(),
            "prepareRename" => defined
                .and(word)
                .map(|it| self.document.range(it.span))
                .into(),
            "rename" => {
                let name = self.params["newName"].as_str().unwrap_or_default();
                let word =
                    defined.ok_or("only an ID that the mission defines can be renamed".to_owned());
                let edits = word.and_then(|word| rename::rename(text, &outline, word, name));
                return Some(edits.map(|edits| self.changes(&edits)));
            }
            "formatting" => {
                let changed = format(text).ok().filter(|formatted| formatted != text);
                let whole = changed.map(|formatted| Edit::new(Span::new(0, text.len()), formatted));
                whole.iter().map(|it| self.document.edit(it)).collect()
            }
            _ => return None,
        }))
    }

    pub fn diagnostics(&self) -> Vec<Value> {
        let found = compile(self.document.text, self.vehicle.as_ref()).diagnostics;
        found.iter().map(|it| self.diagnostic(it)).collect()
    }

    fn diagnostic(&self, found: &Diagnostic) -> Value {
        let related = |(span, remark): &(Span, String)| json!({ "location": self.location(*span), "message": remark });
        json!({
            "range": self.document.range(found.span),
            "severity": found.code.severity() as u8 + 1,
            "code": found.code.id(),
            "source": "missionc",
            "message": format!("{}\nhelp: {}", found.message, found.help),
            "relatedInformation": found.related.iter().map(related).collect::<Value>(),
        })
    }

    fn location(&self, span: Span) -> Value {
        json!({ "uri": self.uri, "range": self.document.range(span) })
    }

    fn changes(&self, edits: &[Edit]) -> Value {
        json!({ "changes": { self.uri: edits.iter().map(|it| self.document.edit(it)).collect::<Value>() } })
    }

    fn quick_fixes(&self) -> Vec<Value> {
        let Some(asked) = self.document.span(&self.params["range"]) else {
            return Vec::new();
        };
        let mut actions = Vec::new();
        for found in compile(self.document.text, self.vehicle.as_ref()).diagnostics {
            if found.span.start > asked.end || found.span.end < asked.start {
                continue;
            }
            let fixes = found
                .fixes
                .iter()
                .map(|fix| (describe::fix_title(fix), fix.clone()));
            for (title, edit) in fixes.chain(self.allowance(&found)) {
                actions.push(json!({
                    "title": title,
                    "kind": "quickfix",
                    "diagnostics": [self.diagnostic(&found)],
                    "isPreferred": found.fixes == [edit.clone()],
                    "edit": self.changes(&[edit]),
                }));
            }
        }
        actions
    }

    fn allowance(&self, found: &Diagnostic) -> Option<(String, Edit)> {
        let (id, start) = (found.code.id(), found.span.start);
        let before = self.document.before(start);
        let indent = &before[..before.len() - before.trim_start().len()];
        let edit = Edit::insert(start - before.len(), format!("{indent}// allow({id})\n"));
        (found.code.severity() != Severity::Error).then(|| (format!("Allow {id} here"), edit))
    }

    fn completion(&self, offset: usize) -> Value {
        let (span, choices) = completions(self.document.text, offset, self.vehicle.as_ref());
        let items = choices.into_iter().map(|it| {
            json!({
                "label": it.label,
                "kind": match it.kind {
                    "function" => 3,
                    "variable" => 6,
                    "keyword" => 14,
                    _ => 21,
                },
                "detail": it.detail,
                "textEdit": self.document.edit(&Edit::new(span, &it.label)),
            })
        });
        items.collect()
    }

    fn hover(&self, outline: &Outline, word: &Word) -> Option<Value> {
        let value = describe::word(self.document.text, outline, word, self.vehicle.as_ref())?;
        Some(
            json!({ "contents": { "kind": "markdown", "value": value }, "range": self.document.range(word.span) }),
        )
    }

    fn symbol(&self, word: &Word) -> Option<Value> {
        let kind = match word.slot {
            Slot::New(Kind::Procedure) => 12,
            Slot::New(Kind::Value) => 13,
            Slot::New(Kind::Event) => 24,
            Slot::New(_) => 14,
            _ => return None,
        };
        Some(
            json!({ "name": self.document.text[word.span.range()], "kind": kind, "location": self.location(word.span) }),
        )
    }
}

fn signature(before: &str) -> Option<Value> {
    let context = Context::after(before)?;
    let (form, argument) = context.call()?;
    let parameters: Value = form
        .parameters()
        .iter()
        .map(|name| json!({ "label": name }))
        .collect();
    Some(json!({
        "signatures": [{ "label": form.usage, "parameters": parameters }],
        "activeParameter": form.parameter_of(argument)?,
    }))
}
