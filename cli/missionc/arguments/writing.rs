//! The arguments of the commands that write and edit missions.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use missionc_geometry::Position;
use missionc_import::AxisOrder;
use missionc_input::{Address, Dimension, parse_quantity};
use missionc_vehicles::default_vehicle;

use super::VehicleChoice;

#[derive(Args)]
pub struct New {
    /// The files are NAME.mission and NAME.toml. An existing one is never replaced
    #[arg(value_name = "NAME", default_value = "first")]
    pub path: PathBuf,
    /// The vehicle to write it for
    #[arg(long, value_name = "VEHICLE", default_value = default_vehicle().profile().name)]
    pub vehicle: String,
    /// Where it is launched
    #[arg(long, value_name = "LAT,LON", default_value = "41.15,-8.7", allow_hyphen_values = true, value_parser = missionc_import::coordinates)]
    pub at: Position,
}

#[derive(Args)]
pub struct Import {
    /// Several make one mission, such as a route and a shoreline
    #[arg(required = true, value_name = "FILE")]
    pub paths: Vec<PathBuf>,
    /// Where to write it [default: standard output]
    #[arg(short, long, value_name = "OUT.mission")]
    pub output: Option<PathBuf>,
    /// The vehicle to write it for
    #[arg(long, value_name = "VEHICLE", default_value = default_vehicle().profile().name)]
    pub vehicle: String,
    /// The route or track to follow; `none` takes the loose waypoints [default: the first]
    #[arg(long, value_name = "NUMBER|NAME")]
    pub route: Option<String>,
    /// The polygon that is the safe area, or `none` [default: the first that holds every point]
    #[arg(long, value_name = "NUMBER|NAME")]
    pub area: Option<String>,
    /// A polygon to stay out of. It can be repeated
    #[arg(long, value_name = "NUMBER|NAME")]
    pub keep_out: Vec<String>,
    /// How far a simplified line may stray; 0 keeps every point [default: 5m, for a track]
    #[arg(long, value_name = "DISTANCE", value_parser = distance)]
    pub tolerance: Option<f64>,
    /// The order of a CSV file's coordinates, where it does not say
    #[arg(long, value_parser = PossibleValuesParser::new(["lat-lon", "lon-lat"]).map(order))]
    pub order: Option<AxisOrder>,
    /// Make a plan's survey a `scanarea`, in place of its own lines
    #[arg(long)]
    pub scan: bool,
}

#[derive(Args)]
pub struct Edit {
    /// The source, which is saved as you go
    #[arg(value_name = "FILE.mission")]
    pub path: PathBuf,
    #[command(flatten)]
    pub vehicle: VehicleChoice,
    /// The weather of the dry run
    #[arg(long, value_name = "FILE.toml")]
    pub scenario: Option<PathBuf>,
    /// Lines to draw under the mission
    #[arg(long, value_name = "FILE.geojson")]
    pub shoreline: Option<PathBuf>,
    /// The port on 127.0.0.1 [default: any that is free]
    #[arg(long, value_name = "N")]
    pub port: Option<u16>,
    /// Only print the address
    #[arg(long)]
    pub no_open: bool,
    /// A boat to show and command: tcp:HOST:PORT, or serial:PATH:BAUD
    #[arg(long, value_name = "ADDRESS", requires = "key")]
    pub to: Option<Address>,
    /// The key that the boat has too
    #[arg(long, value_name = "FILE", env = "MISSIONC_KEY")]
    pub key: Option<PathBuf>,
}

#[derive(Args)]
pub struct Fmt {
    /// Sources to rewrite. With none, or `-`, standard input goes to standard output
    #[arg(value_name = "FILE")]
    pub paths: Vec<PathBuf>,
    /// Change nothing: list the files that are not formatted, and fail if there are any
    #[arg(long)]
    pub check: bool,
}

#[derive(Args)]
pub struct Lsp {
    #[command(flatten)]
    pub vehicle: VehicleChoice,
    /// Some editors pass this. It is the only way that there is
    #[arg(long, hide = true)]
    pub stdio: bool,
}

fn order(name: String) -> AxisOrder {
    if name == "lat-lon" {
        AxisOrder::LatLon
    } else {
        AxisOrder::LonLat
    }
}

fn distance(text: &str) -> Result<f64, String> {
    let metres = parse_quantity(text, Dimension::LENGTH).map_err(|error| error.to_string())?;
    Some(metres)
        .filter(|&it| it >= 0.0)
        .ok_or("it cannot be negative".to_owned())
}
