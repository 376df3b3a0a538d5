//! Works out where each waypoint and safe-area point is.

use missionc_geometry::{Bearing, Frame, Position};
use missionc_grammar::Call;
use missionc_input::{Axis, Dimension};

use super::order::in_dependency_order;
use super::{Id, Place, Scope, Table};
use crate::Code;
use crate::vocabulary::Definition;

impl Scope<'_> {
    pub(super) fn locate_places(&self) {
        self.locate_all(&self.waypoints, Definition::RelativeWaypoint);
        self.locate_all(&self.corners, Definition::CornerFromCorner);
    }

    /// `relative` is the definition that refers to another entry of the same table.
    fn locate_all(&self, table: &Table<Place<'_>>, relative: Definition) {
        let needs = |place: &Place<'_>| {
            let reference = place.call.filter(|_| place.definition == relative);
            let id = reference.and_then(|call| Id::of(&call.arguments[1]));
            Vec::from_iter(id.and_then(|id| table.find_id(&id)))
        };
        for index in in_dependency_order(table, needs, self.sink) {
            let place = &table.entries[index].item;
            place
                .position
                .set(place.call.and_then(|call| match place.definition {
                    Definition::AbsoluteWaypoint | Definition::AbsoluteCorner => {
                        self.absolute(call)
                    }
                    Definition::CornerFromCorner => self.projected(call, &self.corners),
                    _ => self.projected(call, &self.waypoints),
                }));
        }
    }

    fn absolute(&self, call: &Call) -> Option<Position> {
        let (lat, lon) = (&call.arguments[1], &call.arguments[2]);
        let span = lat.span.to(lon.span);
        let fits = |expr, axis| {
            self.literal(expr)
                .map(|(negated, literal)| literal.coordinate(axis, negated).is_ok())
        };
        let as_typed = fits(lat, Axis::Latitude).zip(fits(lon, Axis::Longitude));
        let swapped = || fits(lon, Axis::Latitude).zip(fits(lat, Axis::Longitude));
        if as_typed != Some((true, true)) && swapped() == Some((true, true)) {
            let help = format!(
                "latitude comes first; swap them: `{}, {}`",
                self.excerpt(lon.span),
                self.excerpt(lat.span)
            );
            return self.sink.reject(
                Code::Coordinate
                    .at(
                        span,
                        "the latitude is out of range, or is a longitude",
                        help,
                    )
                    .replace_with([format!(
                        "{}, {}",
                        &self.text[lon.span.range()],
                        &self.text[lat.span.range()]
                    )]),
            );
        }
        let (lat, lon) = (
            self.coordinate(lat, Axis::Latitude),
            self.coordinate(lon, Axis::Longitude),
        );
        let (lat, lon) = Position {
            lat: lat?,
            lon: lon?,
        }
        .to_e7();
        if (lat, lon) == (0, 0) {
            self.sink.report(Code::NullIsland.at(
                span,
                "this point is at latitude 0, longitude 0",
                "that is where a missing position ends up; put in the real one",
            ));
        }
        Some(Position::from_e7(lat, lon))
    }

    fn projected(&self, call: &Call, references: &Table<Place<'_>>) -> Option<Position> {
        let reference = self.look_up(references, &call.arguments[1]);
        let distance = self.fixed_amount(&call.arguments[2], Dimension::LENGTH, 0.0..=Frame::RANGE);
        let bearing =
            self.fixed_amount(&call.arguments[3], Dimension::ANGLE, crate::value::BEARINGS);
        let start = references.entries[reference?].item.position.get()?;
        Some(start.project(distance?, Bearing::from_degrees(bearing?)))
    }
}
