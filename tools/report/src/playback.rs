//! The numbers that the page's script plays.

use serde_json::{Map, Value, json};

use crate::plots::quantities;
use crate::{Frame, Recording, Report};

/// Each value as whole steps from the one before, which is short. `null` is a value that is not known.
fn column(values: impl Iterator<Item = f64>, decimals: i32) -> Value {
    let (scale, mut last) = (10_f64.powi(decimals), 0_i64);
    let mut steps: Vec<_> = values
        .map(|value| {
            let whole = value
                .is_finite()
                .then(|| (value * scale).round().clamp(-1e15, 1e15) as i64)?;
            Some(whole - std::mem::replace(&mut last, whole))
        })
        .collect();
    // The script holds a column's last value to the end.
    while let [.., before, last] = *steps
        && last == before.and(Some(0))
    {
        steps.pop();
    }
    json!({ "decimals": decimals, "steps": steps })
}

fn columns(run: &Recording, is_played: bool) -> Value {
    type Column = (&'static str, i32, fn(&Frame) -> f64);
    let place: [Column; 4] = [
        ("time", 1, |it| it.time),
        ("east", 2, |it| it.point.x),
        ("north", 2, |it| it.point.y),
        ("heading", 0, |it| it.heading.degrees()),
    ];
    let rest: [Column; 5] = [
        ("line", 0, |it| it.line.map_or(0.0, f64::from)),
        ("windEast", 1, |it| it.wind.x),
        ("windNorth", 1, |it| it.wind.y),
        ("currentEast", 3, |it| it.current.x),
        ("currentNorth", 3, |it| it.current.y),
    ];
    let all = place
        .into_iter()
        .chain(rest.into_iter().filter(|_| is_played));
    let encode = |key: &str, decimals, of: &dyn Fn(&Frame) -> f64| {
        (key.to_owned(), column(run.frames().map(of), decimals))
    };
    let plotted = quantities(run)
        .filter(|_| is_played)
        .map(|it| encode(it.key, it.decimals, &it.of));
    let encoded = all.map(|(key, decimals, of)| encode(key, decimals, &of));
    encoded.chain(plotted).collect::<Map<_, _>>().into()
}

/// It holds no text of the user's, so it is safe inside a `script` element.
pub(crate) fn data(report: &Report<'_>) -> String {
    let tails = &report.run.0.tails.kept;
    let tail = |boat: usize| {
        column(
            tails
                .iter()
                .map(|it| it.1.get(boat).map_or(f64::NAN, |it| it.to_degrees())),
            0,
        )
    };
    json!({
        "played": columns(report.run.0, true),
        "beside": report.beside.map(|run| columns(run, false)),
        "tailTimes": column(tails.iter().map(|it| it.0), 1),
        "tails": (0..report.plan.profile().docked_boats()).map(tail).collect::<Vec<_>>(),
    })
    .to_string()
}
