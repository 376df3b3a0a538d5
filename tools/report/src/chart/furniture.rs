//! What stands in the chart's corners: wind, current, north and the scale.

use maud::{Markup, html};
use missionc_geometry::{Bearing, Point, TrueNorth};

use super::View;
use crate::words::{round_below, trimmed};
use crate::{Frame, Report};

/// Pixels that the scale bar may take.
const LONGEST_BAR: f64 = 140.0;
/// Metres a second below which nothing flows.
const STILL: f64 = 0.005;

pub(super) fn furniture(report: &Report<'_>, view: View) -> Markup {
    let mut north = TrueNorth::default();
    if let Some(frame) = report.plan.frame() {
        north.move_to(frame, view.low.midpoint(view.high));
    }
    let north = north.bearing_in_frame(Bearing::default()).degrees();
    let metres = round_below(LONGEST_BAR / view.scale);
    let length = match metres {
        1000.0.. => format!("{} km", metres / 1000.0),
        _ => format!("{} m", trimmed(metres, 3)),
    };
    // A boat's log has no current, and perhaps no wind.
    let first = |of: fn(&Frame) -> Point| report.run.0.frames().map(of).find(|it| it.is_finite());
    let flows = [
        ("wind", "Wind", first(|it| it.wind)),
        ("current", "Current", first(|it| it.current)),
    ];
    let known = flows
        .into_iter()
        .filter_map(|(id, name, flow)| Some((id, name, flow?)));
    html! {
        @for (row, (id, name, flow)) in known.enumerate() {
            g.flow id=(id) transform={ "translate(24 " (24 + 38 * row) ")" } {
                circle r="15" {}
                path visibility=(if flow.length() < STILL { "hidden" } else { "visible" })
                    transform={ "rotate(" (trimmed(Bearing::of(flow).degrees(), 0)) ")" } d="M0 10V-10m-5 6l5-6 5 6" {}
                text.name x="21" y="-3" { (name) }
                text.value x="21" y="11" { (trimmed(flow.length(), if id == "wind" { 1 } else { 2 })) " m/s" }
            }
        }
        g #north transform={ "translate(" (view.size.x - 24.0) " 34)" } {
            g transform={ "rotate(" (trimmed(north, 1)) ")" } {
                path d="M0-10l7 22-7-5-7 5z" {}
                text y="-14" { "N" }
            }
        }
        g #scale transform={ "translate(14 " (view.size.y - 12.0) ")" } {
            path d={ "M0-5v5h" (trimmed(metres * view.scale, 1)) "v-5" } {}
            text x="5" y="-6" { (length) }
        }
    }
}
