//! A first mission and scenario, sized for the vehicle.

use missionc_geometry::Position;
use missionc_vehicles::{Capability, Profile};

use crate::names::one_line;

/// The texts of the two files.
pub struct Starter {
    /// It compiles without a warning.
    pub mission: String,
    /// Weather in which the mission finishes.
    pub scenario: String,
}

/// Metres that make a short leg for the vehicle.
pub(crate) fn leg(profile: &Profile) -> f64 {
    (10.0 * profile.clearance).ceil()
}

/// `name` is that of the files, without their extensions.
pub fn starter(name: &str, profile: &Profile, position: Position) -> Starter {
    let (name, leg, vehicle) = (one_line(name), leg(profile), profile.name);
    let depth = if profile.can(Capability::Dives) {
        "defaltitude(station, -2m);\n"
    } else {
        ""
    };
    let mission = format!(
        "// Out to a station, a minute there, and home by way of a mark.
// Try it with: missionc sim {name}.mission --scenario {name}.toml

vehicle({vehicle});

defabswpt(launch, {position}, \"Launch\");
defindwpt(station, launch, {}m, 45, \"Station\"); // a distance and a true bearing
defindwpt(mark, station, {leg}m, 150);
{depth}
// A box round the waypoints. It knows nothing of land, so draw the real shore with `defabssa`.
// Do that before you add a keep-out, whose corners would make the box larger.
autosafearea({leg}m);
setvar(home, launch); // where a low battery or a fault sends the vehicle

// An event does nothing until it is enabled.
@when(overdue, k0 > 1h) {{ abortall(); goto(launch); }}

@initial {{
    enablecond(overdue);
    goto(station);
    wait(1min);
    goto(mark);
    goto(launch);
}}
",
        2.0 * leg
    );
    let (current, noise) = (
        (profile.top_speed / 8.0).min(0.2),
        if profile.scale() < 0.5 { 0.01 } else { 0.5 },
    );
    let wind = match profile.scale() {
        ..0.5 => "",
        _ if profile.can(Capability::Sails) => {
            "[wind]\nspeed = [\"8kn\", \"14kn\"]\nfrom = [0, 360]\ngust = 0.7\n\n"
        }
        _ => "[wind]\nspeed = [\"0kn\", \"8kn\"]\nfrom = [0, 360]\n\n",
    };
    let scenario = format!(
        "# What {name}.mission may meet. A pair is drawn anew for each seed, so try --runs 200.

[start]
heading = [0, 360]
battery = \"90%\"

{wind}[current]
speed = [0, {current:.3}]
toward = [0, 360]

[gps]
sigma = {noise}
"
    );
    Starter { mission, scenario }
}
