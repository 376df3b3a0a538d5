//! What the page's script asks for. It sends its text each time, so the server keeps none.

use std::sync::{Arc, Mutex, PoisonError};

use missionc_compiler::{Edit, Span, format, limits};
use missionc_input::{decode, encode_like};
use missionc_lsp::{Document, completions};
use missionc_runs::DryRunSetup;
use missionc_station::Station;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use crate::{Host, Setup, boat, rewrite, server, view};

pub(crate) struct Api {
    setup: Setup,
    host: Box<dyn Host>,
    /// The latest dry run's report, and the secret path that it is served at.
    report: Mutex<Option<(String, String)>>,
    /// Held from reading the file to replacing it, since two pages may be open.
    saving: Mutex<()>,
    station: Mutex<Option<Station>>,
}

fn revision(bytes: &[u8]) -> String {
    hex::encode(Sha256::digest(bytes))
}

fn typed<T: DeserializeOwned>(value: &Value) -> Result<T, String> {
    T::deserialize(value).map_err(|error| error.to_string())
}

impl Api {
    pub fn new(setup: Setup, host: Box<dyn Host>) -> Self {
        Self {
            setup,
            host,
            report: Mutex::default(),
            saving: Mutex::default(),
            station: Mutex::default(),
        }
    }

    pub fn report_at(&self, path: &str) -> Option<String> {
        let report = self.report.lock().unwrap_or_else(PoisonError::into_inner);
        report
            .as_ref()
            .filter(|it| it.0 == path)
            .map(|it| it.1.clone())
    }

    pub fn answer(&self, path: &str, body: &[u8]) -> Result<Value, String> {
        let request: Value = serde_json::from_slice(body).map_err(|error| error.to_string())?;
        let (setup, text) = (
            &self.setup,
            request["text"].as_str().ok_or("the request has no text"),
        );
        let edits = |text, edits: &[Edit]| {
            let document = Document::new(text);
            edits.iter().map(|it| document.edit(it)).collect::<Value>()
        };
        Ok(match path {
            "/api/setup" => {
                json!({ "name": setup.name, "shoreline": setup.shoreline, "boat": setup.boat.as_ref().map(|it| it.0.to_string()) })
            }
            "/api/read" => {
                let bytes = self.host.read()?;
                let changed = (request["revision"] != revision(&bytes))
                    .then(|| decode(&bytes))
                    .transpose();
                json!({ "revision": revision(&bytes), "text": changed.map_err(|error| error.to_string())? })
            }
            "/api/save" => json!({ "revision": self.save(text?, &request["revision"])? }),
            "/api/view" => view::view(text?, setup.vehicle.as_ref()),
            "/api/change" => {
                let done = rewrite::rewrite(
                    text?,
                    &typed(&request["change"])?,
                    typed(&request["resolution"])?,
                )?;
                json!({ "edits": edits(text?, &done.edits), "remarks": done.remarks })
            }
            "/api/format" => {
                let formatted = format(text?).map_err(|_| "mend the syntax errors first")?;
                json!({ "edits": edits(text?, &[Edit::new(Span::new(0, text?.len()), formatted)]) })
            }
            "/api/complete" => {
                let document = Document::new(text?);
                let offset = document
                    .offset(&request["position"])
                    .ok_or("the request has no position")?;
                let (span, choices) = completions(text?, offset, setup.vehicle.as_ref());
                let options = choices
                    .iter()
                    .map(|it| json!({ "label": it.label, "type": it.kind, "detail": it.detail }));
                json!({ "range": document.range(span), "options": options.collect::<Value>() })
            }
            "/api/dry-run" => {
                let dry_run = DryRunSetup {
                    path: setup.name.clone().into(),
                    plan: Arc::new(setup.plan(text?)?),
                    source: Some(text?.to_owned()),
                    scenario: self.host.scenario()?,
                    options: Default::default(),
                    overrides: Vec::new(),
                };
                let (pictures, trail) = dry_run.preview().map_err(|error| error.to_string())?;
                let path = format!(
                    "/runs/{}",
                    server::secret().map_err(|error| error.to_string())?
                );
                *self.report.lock().unwrap_or_else(PoisonError::into_inner) =
                    Some((path.clone(), pictures.html));
                json!({ "report": path, "trail": trail })
            }
            "/api/boat" => {
                let mut station = self.station.lock().unwrap_or_else(PoisonError::into_inner);
                boat::give(&typed(&request)?, setup, &mut station)?
            }
            _ => return Err("there is no such request".to_owned()),
        })
    }

    /// Gives the new revision, or nothing if the file is no longer the one that the text came from.
    fn save(&self, text: &str, base: &Value) -> Result<Option<String>, String> {
        if text.len() > limits::SOURCE_BYTES {
            return Err("the text is too long for a mission".to_owned());
        }
        let _turn = self.saving.lock().unwrap_or_else(PoisonError::into_inner);
        let old = self.host.read()?;
        let new = encode_like(text, &old);
        let is_saved = *base == revision(&old) && (new == old || self.host.replace(&old, &new)?);
        Ok(is_saved.then(|| revision(&new)))
    }
}
