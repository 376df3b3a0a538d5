//! Deleting a point, and what cannot stay without it. No comment goes.

use missionc_compiler::outline::Outline;
use missionc_compiler::vocabulary::Definition;
use missionc_compiler::{Edit, LineIndex, Mark, Ring, Span};
use missionc_grammar::{Token, tokens};

use super::{Rewriter, dependants};

impl Rewriter<'_> {
    pub(super) fn delete(&mut self, mark: &Mark) -> Result<(), String> {
        let layout = self.layout;
        let index = layout
            .waypoints
            .iter()
            .position(|it| it.span() == mark.span());
        if index.is_none() && layout.corners.len() == 3 {
            return Err("a safe area needs three corners".to_owned());
        }
        self.remove_call(mark.call.span);
        for dependant in dependants(layout, mark) {
            self.bypass(dependant, mark);
        }
        for (call, _) in layout.uses.iter().filter(|it| Some(it.1) == index) {
            self.remove_call(call.span);
            self.done
                .remarks
                .push(format!("{} goes too.", &self.text[call.span.range()]));
        }
        for ring in layout.keep_outs.iter().chain(&layout.scans) {
            self.leave_ring(ring, index);
        }
        let outline = Outline::new(self.text);
        let is_kept = |span: Span| {
            !self
                .done
                .edits
                .iter()
                .any(|it| it.span.range().contains(&span.start))
        };
        let mut mentions = outline
            .word_at(mark.span().start)
            .into_iter()
            .flat_map(|word| outline.mentions(word));
        match mentions.find(|it| is_kept(it.span)) {
            Some(used) => Err(format!(
                "line {} still needs {}",
                LineIndex::new(self.text).line(used.span.start),
                mark.id
            )),
            None => Ok(()),
        }
    }

    /// Leaves `dependant` where it is, measured from what `mark` was measured from, or else on its own.
    fn bypass(&mut self, dependant: &Mark, mark: &Mark) {
        /// Metres by which it may move.
        const EXACT: f64 = 0.01;
        let arguments = &dependant.call.arguments;
        let definition = match (dependant.definition, mark.reference, mark.definition) {
            (Definition::RelativeWaypoint, None, _) => Definition::AbsoluteWaypoint,
            (_, None, _) => Definition::AbsoluteCorner,
            (Definition::CornerFromCorner, _, own) => own,
            (own, ..) => own,
        };
        if definition != dependant.definition {
            self.done
                .edits
                .push(Edit::new(dependant.call.name.span, definition.form().name));
        }
        if let Some((reference, from)) = mark.reference {
            self.done
                .edits
                .push(Edit::new(arguments[1].span, &self.text[reference.range()]));
            let resolution = std::mem::replace(&mut self.resolution, EXACT);
            self.measure(dependant, from, dependant.position);
            self.resolution = resolution;
        } else {
            let span = arguments[1].span.to(arguments[3].span);
            self.done.edits.push(Edit::new(
                span,
                self.coordinates(dependant.position, EXACT) + &self.comments_in(span),
            ));
        }
    }

    fn leave_ring(&mut self, ring: &Ring, waypoint: Option<usize>) {
        let places: Vec<_> = (1..)
            .zip(&ring.corners)
            .filter(|it| Some(*it.1) == waypoint)
            .map(|it| it.0)
            .collect();
        if !places.is_empty() && ring.corners.len() - places.len() < 3 {
            self.done.remarks.push(format!(
                "The {} goes too, as it needs three corners.",
                ring.call.name.text
            ));
            return self.remove_call(ring.call.span);
        }
        for place in places {
            let span = Span::new(
                ring.call.arguments[place - 1].span.end,
                ring.call.arguments[place].span.end,
            );
            self.done
                .edits
                .push(Edit::new(span, self.comments_in(span)));
        }
    }

    /// With its `;`, and its line if nothing else is on that.
    fn remove_call(&mut self, call: Span) {
        let (text, spaces) = (self.text, [' ', '\t']);
        let rest = &text[call.end..];
        let rest = rest
            .trim_start()
            .strip_prefix(';')
            .unwrap_or(rest)
            .trim_start_matches(spaces);
        let before = text[..call.start].trim_end_matches(spaces);
        let comments = self.comments_in(call);
        let span = match rest.strip_prefix('\n').filter(|_| comments.is_empty()) {
            Some(next) if before.is_empty() || before.ends_with('\n') => {
                Span::new(before.len(), text.len() - next.len())
            }
            _ => Span::new(call.start, text.len() - rest.len()),
        };
        self.done.edits.push(Edit::new(span, comments.trim_start()));
    }

    fn comments_in(&self, span: Span) -> String {
        let part = &self.text[span.range()];
        let comments = tokens(part).into_iter().filter(|it| it.0.is_comment());
        comments
            .map(|(token, span)| {
                format!(
                    " {}{}",
                    &part[span.range()],
                    if token == Token::LineComment {
                        "\n"
                    } else {
                        ""
                    }
                )
            })
            .collect()
    }
}
