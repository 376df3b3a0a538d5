//! Adding waypoints, corners and areas.

use missionc_compiler::outline::{Kind, Outline};
use missionc_compiler::{Edit, Mark, Span};
use missionc_geometry::Position;

use super::Rewriter;

const GONE: &str = "that side is no longer in the text";

impl Rewriter<'_> {
    /// Gives their IDs.
    pub(super) fn add_waypoints(
        &mut self,
        after: Option<&Mark>,
        stem: &str,
        places: &[Position],
    ) -> Vec<String> {
        let ids = self.free_ids(Kind::Waypoint, stem, places.len());
        let lines = ids
            .iter()
            .zip(places)
            .map(|(id, &at)| self.definition("defabswpt", id, at));
        self.insert_after(after.map(|it| it.call.span), &lines.collect::<Vec<_>>());
        ids
    }

    pub(super) fn add_keep_out(&mut self, corners: &[Position]) {
        let ids = self.add_waypoints(self.layout.waypoints.last(), "k", corners);
        let name = self.free_ids(Kind::KeepOut, "keep_out", 1).concat();
        self.insert_after(
            self.layout.waypoints.last().map(|it| it.call.span),
            &[format!("defkeepout({name}, {});", ids.join(", "))],
        );
    }

    pub(super) fn add_to_ring(
        &mut self,
        ring: usize,
        after: usize,
        at: Position,
    ) -> Result<(), String> {
        let layout = self.layout;
        let ring = layout
            .keep_outs
            .iter()
            .chain(&layout.scans)
            .find(|it| it.call.span.start == ring)
            .ok_or(GONE)?;
        let neighbour = &layout.waypoints[*ring.corners.get(after).ok_or(GONE)?];
        let stem = Some(neighbour.id.trim_end_matches(|c: char| c.is_ascii_digit()))
            .filter(|it| !it.is_empty());
        let id = self
            .add_waypoints(Some(neighbour), stem.unwrap_or("k"), &[at])
            .concat();
        self.done.edits.push(Edit::insert(
            ring.call.arguments[after + 1].span.end,
            format!(", {id}"),
        ));
        Ok(())
    }

    pub(super) fn add_to_safe_area(&mut self, after: usize, at: Position) -> Result<(), String> {
        let corners = &self.layout.corners;
        let neighbour = corners.get(after).ok_or(GONE)?;
        let numbers: Option<Vec<u64>> = corners.iter().map(|it| it.id.parse().ok()).collect();
        let id = match numbers {
            None => self.free_ids(Kind::Corner, "corner", 1).concat(),
            // Numbers give the order, so those that follow make room, as far as the first gap.
            Some(numbers) => {
                let (first, outline) = (numbers[after] + 1, Outline::new(self.text));
                let crowded = numbers[after + 1..]
                    .iter()
                    .zip(first..)
                    .take_while(|(number, next)| *number == next)
                    .count() as u64;
                let mentions = outline
                    .words
                    .iter()
                    .filter(|it| it.kind() == Some(Kind::Corner));
                let numbered =
                    mentions.filter_map(|it| Some((it.span, it.key.parse::<u64>().ok()?)));
                let moved = numbered.filter(|it| (first..first + crowded).contains(&it.1));
                self.done
                    .edits
                    .extend(moved.map(|(span, number)| Edit::new(span, number + 1)));
                first.to_string()
            }
        };
        self.insert_after(
            Some(neighbour.call.span),
            &[self.definition("defabssa", &id, at)],
        );
        Ok(())
    }

    pub(super) fn draw_safe_area(&mut self, corners: &[Position]) -> Result<(), String> {
        if !self.layout.corners.is_empty() {
            return Err("the safe area has corners already".to_owned());
        }
        let lines = corners
            .iter()
            .zip(1..)
            .map(|(&at, id): (_, u32)| self.definition("defabssa", &id.to_string(), at));
        let lines: Vec<_> = lines.collect();
        match self.layout.automatic {
            Some((span, _)) => self
                .done
                .edits
                .push(Edit::new(span, lines.join("\n").trim_end_matches(';'))),
            None => self.insert_after(self.layout.waypoints.last().map(|it| it.call.span), &lines),
        }
        Ok(())
    }

    fn definition(&self, name: &str, id: &str, at: Position) -> String {
        format!("{name}({id}, {});", self.coordinates(at, self.resolution))
    }

    /// Numbers in a mission that has only numbers, and otherwise `stem` with one.
    fn free_ids(&self, kind: Kind, stem: &str, count: usize) -> Vec<String> {
        let outline = Outline::new(self.text);
        let numbers: Option<Vec<u32>> = outline
            .defined(kind)
            .map(|it| it.key.parse().ok())
            .collect();
        let (stem, first) = numbers
            .and_then(|it| it.into_iter().max()?.checked_add(1))
            .map_or((stem, 1), |next| ("", next));
        let is_free = |id: &String| {
            let key = id.to_lowercase();
            !outline
                .words
                .iter()
                .any(|it| it.key == key && it.kind() == Some(kind))
        };
        (first..=u32::MAX)
            .map(|number| format!("{stem}{number}"))
            .filter(is_free)
            .take(count)
            .collect()
    }

    /// On lines of their own where the definition has one, and with no definition at the end of the text.
    fn insert_after(&mut self, definition: Option<Span>, lines: &[String]) {
        let (text, end) = (
            self.text,
            definition.map_or(self.text.trim_end().len(), |it| it.end),
        );
        let rest = text[end..].split('\n').next().unwrap_or_default();
        let beyond = rest.trim_start().strip_prefix(';').unwrap_or(rest);
        let (offset, separator) = match beyond.trim_start() {
            tail if tail.is_empty() || tail.starts_with("//") => (end + rest.len(), "\n"),
            _ => (end + rest.len() - beyond.len(), " "),
        };
        let added: String = lines.iter().flat_map(|line| [separator, line]).collect();
        self.done.edits.push(Edit::insert(
            offset,
            if text.is_empty() {
                added.trim_start()
            } else {
                &added
            },
        ));
    }
}
