//! Serves the page on loopback, to itself alone.

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::Arc;

use axum::Router;
use axum::body::to_bytes;
use axum::extract::{Request, State};
use axum::http::{HeaderMap, Method, StatusCode};
use axum::response::{IntoResponse, Response};
use serde_json::json;

use crate::api::Api;
use crate::{Host, Setup, assets};

/// The largest source, with room for JSON's escapes.
const LARGEST_REQUEST: usize = 8 * missionc_compiler::limits::SOURCE_BYTES;
const TILES: &str = "https://tile.openstreetmap.org https://tiles.openseamap.org";
/// A report has a policy of its own inside. This keeps it away from the editor's origin.
const REPORT_POLICY: &str = "sandbox allow-scripts; frame-ancestors 'self'";

/// An editor that is listening.
pub struct Server {
    listener: TcpListener,
    site: Site,
}

struct Site {
    port: u16,
    /// Other users of this computer can reach the port too. Only the printed address has this.
    token: String,
    nonce: String,
    api: Api,
}

pub(crate) fn secret() -> io::Result<String> {
    let mut bytes = [0; 16];
    getrandom::fill(&mut bytes).map_err(|error| io::Error::other(error.to_string()))?;
    Ok(hex::encode(bytes))
}

impl Server {
    /// Port 0 is any that is free.
    ///
    /// # Errors
    /// When the port is taken, or this build lacks the page's libraries.
    pub fn bind(port: u16, setup: Setup, host: Box<dyn Host>) -> io::Result<Self> {
        if assets::file("/libraries/leaflet").is_none() {
            return Err(io::Error::other(
                "this missionc was built without the page's libraries; build it again with a network",
            ));
        }
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
        let site = Site {
            port: listener.local_addr()?.port(),
            token: secret()?,
            nonce: secret()?,
            api: Api::new(setup, host),
        };
        Ok(Self { listener, site })
    }

    /// What to open. A browser never sends the part after `#` to anyone.
    pub fn address(&self) -> String {
        format!("http://127.0.0.1:{}/#{}", self.site.port, self.site.token)
    }

    /// Serves for good.
    ///
    /// # Errors
    /// When the system fails it.
    pub fn run(self) -> io::Result<()> {
        self.listener.set_nonblocking(true)?;
        let router = Router::new()
            .fallback(respond)
            .with_state(Arc::new(self.site));
        let runtime = tokio::runtime::Builder::new_current_thread()
            .enable_all()
            .build()?;
        runtime.block_on(async {
            axum::serve(tokio::net::TcpListener::from_std(self.listener)?, router).await
        })
    }
}

impl Site {
    /// A name that another site points at loopback shows in `Host`, and another site's script in `Origin`.
    fn is_own(&self, headers: &HeaderMap) -> bool {
        let header = |name| headers.get(name).map(|it| it.to_str().unwrap_or_default());
        let host = header("host").unwrap_or_default();
        ["127.0.0.1", "localhost"]
            .iter()
            .any(|name| host == format!("{name}:{}", self.port))
            && header("origin").is_none_or(|origin| origin.strip_prefix("http://") == Some(host))
    }

    fn policy(&self) -> String {
        format!(
            "default-src 'self'; script-src 'self' 'nonce-{}'; style-src 'self' 'unsafe-inline'; \
             img-src 'self' data: {TILES}; frame-ancestors 'none'",
            self.nonce
        )
    }
}

fn reply(status: StatusCode, kind: &str, policy: &str, body: String) -> Response {
    let headers = [
        ("content-type", &*format!("{kind}; charset=utf-8")),
        ("content-security-policy", policy),
        ("x-content-type-options", "nosniff"),
        ("cache-control", "no-store"),
    ];
    (status, headers, body).into_response()
}

async fn respond(State(site): State<Arc<Site>>, request: Request) -> Response {
    let (head, body) = request.into_parts();
    let (path, policy) = (head.uri.path(), site.policy());
    let refuse = |status, reason: &str| {
        reply(
            status,
            "application/json",
            &policy,
            json!({ "error": reason }).to_string(),
        )
    };
    if !site.is_own(&head.headers) {
        return refuse(StatusCode::FORBIDDEN, "only the editor's own page may ask");
    }
    if head.method == Method::GET {
        return match (path, site.api.report_at(path), assets::file(path)) {
            ("/", ..) => reply(
                StatusCode::OK,
                "text/html",
                &policy,
                assets::page(&site.nonce),
            ),
            (_, Some(report), _) => reply(StatusCode::OK, "text/html", REPORT_POLICY, report),
            (.., Some((kind, text))) => reply(StatusCode::OK, kind, &policy, text),
            _ => refuse(StatusCode::NOT_FOUND, "there is no such file"),
        };
    }
    if head.method != Method::POST
        || head
            .headers
            .get("x-token")
            .is_none_or(|it| *it != site.token)
    {
        return refuse(
            StatusCode::FORBIDDEN,
            "open the whole address that `missionc edit` printed",
        );
    }
    let Ok(body) = to_bytes(body, LARGEST_REQUEST).await else {
        return refuse(
            StatusCode::PAYLOAD_TOO_LARGE,
            "the text is too long for a mission",
        );
    };
    let (site, path) = (site.clone(), path.to_owned());
    match tokio::task::spawn_blocking(move || site.api.answer(&path, &body)).await {
        Ok(Ok(answer)) => reply(
            StatusCode::OK,
            "application/json",
            &policy,
            answer.to_string(),
        ),
        Ok(Err(reason)) => refuse(StatusCode::BAD_REQUEST, &reason),
        Err(error) => refuse(StatusCode::INTERNAL_SERVER_ERROR, &error.to_string()),
    }
}
