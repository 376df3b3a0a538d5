//! A language server for missions.
//!
//! It asks the compiler for every judgement, and works on the tokens where a text does not parse.

mod complete;
mod describe;
mod document;
mod rename;
mod requests;

use std::collections::HashMap;
use std::io::{self, BufRead, Write};

use lsp_server::{ErrorCode, Message, Notification, Response};
use missionc_vehicles::Vehicle;
use serde_json::{Value, json};

pub use complete::{Completion, completions};
pub use describe::fix_title;
pub use document::Document;

#[derive(Default)]
struct Server {
    vehicle: Option<Vehicle>,
    /// The open documents, by URI.
    texts: HashMap<String, String>,
    is_shut_down: bool,
}

/// Serves one client until it leaves, and says whether it asked for a shutdown first.
///
/// # Errors
/// When a stream fails, or carries something other than the protocol.
pub fn serve(
    mut input: impl BufRead,
    mut output: impl Write,
    vehicle: Option<&Vehicle>,
) -> io::Result<bool> {
    let mut server = Server {
        vehicle: vehicle.cloned(),
        ..Server::default()
    };
    while let Some(message) = Message::read(&mut input)? {
        let answer = match message {
            Message::Notification(notice) if notice.method == "exit" => break,
            Message::Notification(notice) => server.take_notice(&notice).map(Message::from),
            Message::Request(request) => Some(Message::from(
                match server.answer(&request.method, &request.params) {
                    Ok(result) => Response::new_ok(request.id, result),
                    Err((code, message)) => Response::new_err(request.id, code as i32, message),
                },
            )),
            Message::Response(_) => None,
        };
        answer.map_or(Ok(()), |answer| answer.write(&mut output))?;
    }
    Ok(server.is_shut_down)
}

impl Server {
    fn take_notice(
        &mut self,
        Notification { method, params }: &Notification,
    ) -> Option<Notification> {
        let uri = params["textDocument"]["uri"].as_str()?;
        match method.as_str() {
            "textDocument/didOpen" => {
                let text = params["textDocument"]["text"].as_str()?;
                self.texts
                    .insert(uri.to_owned(), document::with_plain_ends(text));
            }
            "textDocument/didChange" => {
                let text = self.texts.get_mut(uri)?;
                for change in params["contentChanges"].as_array()? {
                    let new = document::with_plain_ends(change["text"].as_str()?);
                    let span = Document::new(text).span(&change["range"]);
                    text.replace_range(span.map_or(0..text.len(), |span| span.range()), &new);
                }
            }
            "textDocument/didClose" => drop(self.texts.remove(uri)),
            _ => return None,
        }
        let request = self
            .texts
            .get(uri)
            .map(|text| requests::Request::new(uri, text, params, self.vehicle.as_ref()));
        let mut published = json!({ "uri": uri, "diagnostics": request.map(|it| it.diagnostics()).unwrap_or_default() });
        if let Some(version) = params["textDocument"].get("version") {
            published["version"] = version.clone();
        }
        Some(Notification::new(
            "textDocument/publishDiagnostics".to_owned(),
            published,
        ))
    }

    fn answer(&mut self, method: &str, params: &Value) -> Result<Value, (ErrorCode, String)> {
        match method {
            _ if self.is_shut_down => {
                return Err((
                    ErrorCode::InvalidRequest,
                    "the server has been shut down".to_owned(),
                ));
            }
            "initialize" => return Ok(requests::capabilities()),
            "shutdown" => {
                self.is_shut_down = true;
                return Ok(Value::Null);
            }
            _ => {}
        }
        let uri = params["textDocument"]["uri"].as_str().unwrap_or_default();
        let text = self.texts.get(uri).map_or("", String::as_str);
        let request = requests::Request::new(uri, text, params, self.vehicle.as_ref());
        match request.answer(method) {
            Some(result) => result.map_err(|reason| (ErrorCode::RequestFailed, reason)),
            None => Err((
                ErrorCode::MethodNotFound,
                format!("there is no method {method}"),
            )),
        }
    }
}
