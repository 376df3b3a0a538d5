//! The page's orders to the boat.

use missionc_shore::{Request, Terms};
use missionc_station::{Station, StationError, status_text};
use serde::Deserialize;
use serde_json::Value;

use crate::Setup;

/// What the page can ask of the boat. Each is the command of that name.
#[derive(Deserialize)]
#[serde(tag = "order", rename_all = "snake_case")]
pub(crate) enum Order {
    Status,
    Upload { text: String, replace: bool },
    Start,
    Pause,
    Resume,
    Stop,
}

/// Gives the boat an order, and then asks for its status. The link is kept `open` between orders, unless one fails.
pub(crate) fn give(
    order: &Order,
    setup: &Setup,
    open: &mut Option<Station>,
) -> Result<Value, String> {
    let (address, key) = setup.boat.as_ref().ok_or("no boat was given with --to")?;
    let mut station = open
        .take()
        .map_or_else(|| Station::connect(address, key), Ok)
        .map_err(|error| error.to_string())?;
    let done = match order {
        Order::Status => Ok(()),
        Order::Upload { text, replace } => {
            let terms = Terms {
                replace: *replace,
                start: false,
            };
            station
                .upload(&setup.plan(text)?.image(false), terms, &mut |_| {})
                .map(drop)
        }
        Order::Start => station.command(&Request::Start).map(drop),
        Order::Pause => station.command(&Request::Pause).map(drop),
        Order::Resume => station.command(&Request::Resume).map(drop),
        Order::Stop => station.command(&Request::Stop).map(drop),
    };
    done.map_err(|error| match (order, error) {
        // The boat obeys every stop, and the reason says what is still wrong.
        (Order::Stop, StationError::Refused(reason)) => reason.to_string(),
        (_, error) => error.to_string(),
    })?;
    let (status, _) = station.status().map_err(|error| match order {
        Order::Status => error.to_string(),
        _ => format!("{error}; it had obeyed"),
    })?;
    *open = Some(station);
    let mut shown = serde_json::to_value(&status).map_err(|error| error.to_string())?;
    shown["headline"] = status_text::headline(&status).into();
    shown["alarms"] = status_text::alarms(&status).collect();
    Ok(shown)
}
