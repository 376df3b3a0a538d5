//! Docked Modboats from above, each with its tail.

use maud::{Markup, html};
use missionc_vehicles::Lattice;

use crate::words::trimmed;
use crate::{Recording, path};

pub(crate) fn lattice(lattice: &Lattice, run: &Recording) -> Markup {
    let (low, high) = path::bounds(lattice.sites().iter().copied()).unwrap_or_default();
    let view = [
        low.x - 1.0,
        -high.y - 1.0,
        high.x - low.x + 2.0,
        high.y - low.y + 2.0,
    ];
    let angles = run.tails.kept.first().map_or(&[][..], |it| &it.1);
    html! {
        figure #lattice {
            figcaption { "From above, bow up. A boat pushes away from the side on which its tail beats." }
            svg viewBox=(view.map(|it| trimmed(it, 3)).join(" ")) role="img" aria-label="The lattice and its tails" {
                @for (boat, site) in lattice.sites().iter().enumerate() {
                    g transform={ "translate(" (trimmed(site.x, 3)) " " (trimmed(-site.y, 3)) ")" } {
                        circle r="0.49" {}
                        @if let Some(angle) = angles.get(boat) {
                            path.tail transform={ "rotate(" (trimmed(-angle.to_degrees(), 0)) ")" } d="M0 0L.36-.2.7 0 .36.2z" {}
                        }
                    }
                }
            }
        }
    }
}
