//! The page and its scripts, which are all in the binary.

use serde_json::{Map, json};

/// Each library's module under the name that imports it, and its other files under names with a suffix.
pub(crate) const LIBRARIES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/libraries.rs"));

macro_rules! own {
    ($($name:literal),*) => {
        [$((concat!("/editor/assets/", $name), include_str!(concat!("../assets/", $name)))),*]
    };
}

const OWN: [(&str, &str); 10] = own!(
    "api.js",
    "boat.js",
    "chart.js",
    "editor.css",
    "file.js",
    "language.js",
    "layers.js",
    "main.js",
    "marks.js",
    "text.js"
);

fn is_module(name: &str) -> bool {
    !name.ends_with(".css") && !name.ends_with("/LICENSE")
}

/// `nonce` is what lets its one inline script run.
pub(crate) fn page(nonce: &str) -> String {
    let modules = LIBRARIES.iter().filter(|it| is_module(it.0));
    let imports: Map<_, _> = modules
        .map(|(name, _)| (name.to_string(), format!("/libraries/{name}").into()))
        .collect();
    let map = format!(
        r#"<script type="importmap" nonce="{nonce}">{}</script>"#,
        json!({ "imports": imports })
    );
    include_str!("../assets/index.html").replace("<!-- import map -->", &map)
}

/// The media type and the text of a file.
pub(crate) fn file(path: &str) -> Option<(&'static str, String)> {
    if path == "/licences" {
        let licences = LIBRARIES.iter().filter(|it| it.0.ends_with("/LICENSE"));
        return Some((
            "text/plain",
            licences
                .map(|(name, text)| format!("{name}\n\n{text}\n\n"))
                .collect(),
        ));
    }
    let library = LIBRARIES
        .iter()
        .find(|it| path.strip_prefix("/libraries/") == Some(it.0));
    let (_, text) = library.or_else(|| {
        OWN.iter()
            .chain(&missionc_report::SHARED_ASSETS)
            .find(|it| it.0 == path)
    })?;
    Some((
        if path.ends_with(".css") {
            "text/css"
        } else {
            "text/javascript"
        },
        text.to_string(),
    ))
}
