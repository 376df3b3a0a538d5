//! Makes IDs, labels and comments of any text.

use std::collections::{HashMap, HashSet};

use missionc_compiler::outline::{Kind, id_key};
use missionc_input::typography::is_invisible;

const LONGEST_ID: usize = 24;

/// On one line, with nothing that cannot be seen.
pub(crate) fn one_line(text: &str) -> String {
    let visible: String = text.chars().filter(|&c| !is_invisible(c)).collect();
    let words = visible.split(|c: char| c.is_whitespace() || c.is_control());
    words
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
}

pub(crate) fn quoted(text: &str) -> String {
    format!(
        "\"{}\"",
        one_line(text).replace('\\', "\\\\").replace('"', "\\\"")
    )
}

/// The IDs of one kind that have been given out.
pub(crate) struct Ids {
    kind: Kind,
    taken: HashSet<String>,
    /// The last number that each stem was given.
    counts: HashMap<String, u32>,
}

impl Ids {
    pub fn new(kind: Kind) -> Self {
        Self {
            kind,
            taken: HashSet::new(),
            counts: HashMap::new(),
        }
    }

    /// `name` itself if it will do, else its letters and digits, else `otherwise` with a number.
    pub fn give(&mut self, name: &str, otherwise: &str) -> String {
        let lower = name.to_lowercase();
        let words = lower
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty());
        let slug: String = words
            .collect::<Vec<_>>()
            .join("_")
            .chars()
            .take(LONGEST_ID)
            .collect();
        let slug = slug.trim_end_matches('_');
        if let Some(id) = [name, slug].into_iter().find(|id| self.take(id)) {
            return id.to_owned();
        }
        let stem = Some(format!("{slug}_"))
            .filter(|it| !slug.is_empty() && self.kind.allows(it))
            .unwrap_or(otherwise.to_owned());
        let first = if stem == otherwise { 0 } else { 1 };
        loop {
            let count = self.counts.entry(stem.clone()).or_insert(first);
            *count += 1;
            let id = format!("{stem}{count}");
            if self.take(&id) {
                return id;
            }
        }
    }

    fn take(&mut self, id: &str) -> bool {
        self.kind.allows(id) && id == one_line(id) && self.taken.insert(id_key(id))
    }
}
