//! What GPX and KML share. Namespaces are passed over, since files get them wrong.

use missionc_input::sheet::excerpt;
use roxmltree::{Document, Node, ParsingOptions};

use crate::found::Found;

/// The declared encoding counts only where the bytes are not UTF-8 or UTF-16.
pub(super) fn decode(bytes: &[u8]) -> Result<String, String> {
    let head = String::from_utf8_lossy(&bytes[..bytes.len().min(200)]);
    let label = head
        .split_once("encoding=")
        .and_then(|(_, rest)| rest.split(['"', '\'']).nth(1));
    missionc_input::decode_as(bytes, label.unwrap_or_default()).map_err(|error| error.to_string())
}

pub(super) fn read(text: &str, found: &mut Found) -> Result<(), String> {
    let options = ParsingOptions {
        allow_dtd: true,
        ..ParsingOptions::default()
    };
    // Some plotters leave control characters in names, which XML forbids.
    let text = text
        .trim_start()
        .replace(|c: char| c.is_ascii_control() && c != '\n', " ");
    let document = Document::parse_with_options(&text, options)
        .map_err(|error| format!("this is not sound XML: {error}"))?;
    let root = document.root_element();
    match root.tag_name().name() {
        "gpx" => super::gpx::read(root, found),
        "kml" | "Document" | "Folder" | "Placemark" => super::kml::read(root, found),
        other => Err(format!(
            "this is XML of the kind `{}`, and not GPX or KML",
            excerpt(other)
        )),
    }
}

pub(super) fn is(node: Node<'_, '_>, name: &str) -> bool {
    node.is_element() && node.tag_name().name() == name
}

pub(super) fn children<'a, 'b>(
    node: Node<'a, 'b>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'b>> {
    node.children().filter(move |&it| is(it, name))
}

pub(super) fn descendants<'a, 'b>(
    node: Node<'a, 'b>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'b>> {
    node.descendants().filter(move |&it| is(it, name))
}

/// All the text inside a node.
pub(super) fn contents(node: Node<'_, '_>) -> String {
    let texts = node
        .descendants()
        .filter(Node::is_text)
        .filter_map(|it| it.text());
    texts.collect::<String>().trim().to_owned()
}

/// That of a child, or none.
pub(super) fn text(node: Node<'_, '_>, name: &'static str) -> String {
    children(node, name)
        .next()
        .map(contents)
        .unwrap_or_default()
}

/// Puts the line of a node before what is wrong with it.
pub(super) fn at(node: Node<'_, '_>) -> impl Fn(String) -> String {
    move |reason| {
        format!(
            "line {}: {reason}",
            node.document().text_pos_at(node.range().start).row
        )
    }
}
