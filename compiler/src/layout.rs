//! Where a mission's points are and which text puts them there, as far as a text with mistakes says.

use missionc_geometry::Position;
use missionc_grammar::{Call, Item, visit_calls};
use missionc_vehicles::{Vehicle, default_vehicle};

use crate::diagnostic::Sink;
use crate::resolve::{Place, Scope, Table};
use crate::vocabulary::{Action, Definition};
use crate::{LineIndex, Span, lower};

/// A waypoint, or a corner of the safe area.
#[derive(Clone, Debug)]
pub struct Mark {
    /// As it is written.
    pub id: String,
    /// Empty if it has none.
    pub label: String,
    /// Where it is.
    pub position: Position,
    /// Its definition.
    pub call: Call,
    /// Which definition that is.
    pub definition: Definition,
    /// What it is measured from, if it is relative: that point's ID where it is defined, and its position.
    pub reference: Option<(Span, Position)>,
}

impl Mark {
    /// Its ID where it is defined, which tells it from every other.
    pub fn span(&self) -> Span {
        self.call.arguments[0].span
    }
}

/// A `defkeepout` or a `scanarea`, whose arguments after the first are its corners.
#[derive(Clone, Debug)]
pub struct Ring {
    /// As it is written.
    pub call: Call,
    /// Indices of the layout's waypoints.
    pub corners: Vec<usize>,
}

/// Whatever has a place on a chart.
pub struct Layout {
    /// The vehicle that the mission is for.
    pub vehicle: Vehicle,
    /// Those that can be located, in the order written.
    pub waypoints: Vec<Mark>,
    /// The same of the safe area, in the order of its polygon.
    pub corners: Vec<Mark>,
    /// An `autosafearea`, and its distance.
    pub automatic: Option<(Span, f64)>,
    /// The keep-outs.
    pub keep_outs: Vec<Ring>,
    /// The IDs, where they are defined, of the waypoints that are only corners of keep-outs.
    pub keep_out_corners: Vec<Span>,
    /// The scan areas.
    pub scans: Vec<Ring>,
    /// Each `goto` and `defaltitude`, with the index of its waypoint.
    pub uses: Vec<(Call, usize)>,
    /// From each waypoint to that of the next `goto` in its list.
    pub legs: Vec<[usize; 2]>,
}

/// Lays decoded text out, for `vehicle` or else for the one that it names.
pub fn layout(text: &str, vehicle: Option<&Vehicle>) -> Layout {
    let ((source, _), lines) = (missionc_grammar::parse(text), LineIndex::new(text));
    let sink = Sink::new(text, &source, &lines);
    let mut layout = Layout {
        vehicle: vehicle.unwrap_or(default_vehicle()).clone(),
        waypoints: Vec::new(),
        corners: Vec::new(),
        automatic: None,
        keep_outs: Vec::new(),
        keep_out_corners: Vec::new(),
        scans: Vec::new(),
        uses: Vec::new(),
        legs: Vec::new(),
    };
    let Some(scope) = Scope::new(text, &source, vehicle, &sink) else {
        return layout;
    };
    let (lowered, waypoints) = (lower::lower(&scope), &scope.waypoints.entries);
    layout.automatic = lowered
        .auto_margin
        .and_then(|(span, margin)| Some((span, margin?)));
    let marked = waypoints
        .iter()
        .zip(lowered.only_marks_keep_out(waypoints.len()));
    layout.keep_out_corners = marked.filter(|it| it.1).map(|it| it.0.span).collect();
    layout.vehicle = scope.vehicle.clone();
    layout.waypoints = marks(&scope, &scope.waypoints);
    layout.corners = marks(&scope, &scope.corners);
    let located = |id: &missionc_grammar::Expr| {
        let span = scope.waypoints.entries[usize::from(scope.waypoint(id)?)].span;
        layout
            .waypoints
            .binary_search_by_key(&span, Mark::span)
            .ok()
    };
    let ring = |call: &Call| {
        let corners = call
            .arguments
            .iter()
            .skip(1)
            .map(located)
            .collect::<Option<_>>()?;
        Some(Ring {
            call: call.clone(),
            corners,
        })
    };
    let used = |call: &Call| Some((call.clone(), located(call.arguments.first()?)?));
    layout.keep_outs.extend(
        scope
            .keep_outs
            .entries
            .iter()
            .filter_map(|it| ring(it.item)),
    );
    layout
        .uses
        .extend(scope.definitions(Definition::Altitude).filter_map(used));
    for item in &source.items {
        let (Item::List { body, .. } | Item::Procedure { body, .. }) = item else {
            continue;
        };
        let mut last = if let Item::List {
            head,
            arguments: None,
            ..
        } = item
        {
            located(head)
        } else {
            None
        };
        visit_calls(body, &mut |call| match Action::named(&call.name.text) {
            Some(Action::Scan) => {
                last = None;
                layout.scans.extend(ring(call));
            }
            Some(Action::Goto) => {
                let (goto, from) = (used(call), last);
                last = goto.as_ref().map(|it| it.1);
                layout.legs.extend(from.zip(last).map(<[_; 2]>::from));
                layout.uses.extend(goto);
            }
            _ => {}
        });
    }
    layout
}

fn marks(scope: &Scope<'_>, table: &Table<Place<'_>>) -> Vec<Mark> {
    let marks = table.entries.iter().filter_map(|entry| {
        let (call, definition) = (entry.item.call?, entry.item.definition);
        let references = match definition {
            Definition::CornerFromCorner => Some(&scope.corners),
            Definition::RelativeWaypoint | Definition::CornerFromWaypoint => Some(&scope.waypoints),
            _ => None,
        };
        let reference = references.and_then(|table| {
            let entry = &table.entries[scope.look_up(table, &call.arguments[1])?];
            Some((entry.span, entry.item.position.get()?))
        });
        let label = call.arguments.get(*definition.form().arity.start());
        Some(Mark {
            id: entry.id.to_string(),
            label: label
                .and_then(|it| scope.text(it))
                .unwrap_or_default()
                .to_owned(),
            position: entry.item.position.get()?,
            call: call.clone(),
            definition,
            reference,
        })
    });
    marks.collect()
}
