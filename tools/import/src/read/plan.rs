//! QGroundControl's `.plan`.

use missionc_geometry::Position;
use missionc_input::sheet::excerpt;
use missionc_vehicles::Capability;
use serde_json::Value;

use super::commands::{Item, Translator};
use crate::found::{Found, Role, Spot, Step, position};
use crate::{Options, shapes};

pub(super) fn read(plan: &Value, options: &Options, found: &mut Found) -> Result<(), String> {
    if plan["fileType"] != "Plan" {
        return Err(format!(
            "its `fileType` is {}, and not a plan",
            excerpt(&plan["fileType"].to_string())
        ));
    }
    fences(&plan["geoFence"], found)?;
    let rally = places(&plan["rallyPoints"]["points"])?;
    if !rally.is_empty() {
        let listed: Vec<_> = rally.iter().map(|it| format!("({it})")).collect();
        found.warn(format!(
            "rally points are left out, as failsafes go to `home`: {}",
            listed.join(", ")
        ));
    }
    let (mission, mut translator) = (
        &plan["mission"],
        Translator::new(found, options.vehicle.profile()),
    );
    if let Some(home) = mission
        .get("plannedHomePosition")
        .filter(|it| it[0].is_number())
    {
        translator.set_home(place(home)?);
    }
    for item in list(&mission["items"]) {
        match item["complexItemType"].as_str() {
            Some(kind) => pattern(kind, item, options, &mut translator)?,
            None => translator.add(&simple(item)?)?,
        }
    }
    translator.finish()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// Latitude comes first here.
fn place(value: &Value) -> Result<Position, String> {
    let numbers = value[0].as_f64().zip(value[1].as_f64());
    let (lat, lon) =
        numbers.ok_or_else(|| format!("{} is not a position", excerpt(&value.to_string())))?;
    position(lat, lon)
}

fn places(value: &Value) -> Result<Vec<Position>, String> {
    list(value).iter().map(place).collect()
}

fn simple(item: &Value) -> Result<Item, String> {
    // Older plans keep the position apart from the other parameters.
    let mut numbers = list(&item["params"])
        .iter()
        .chain(list(&item["coordinate"]))
        .map(|it| it.as_f64().unwrap_or_default());
    let (Some(command), Some(frame), 7) = (
        item["command"].as_u64(),
        item["frame"].as_u64(),
        numbers.clone().count(),
    ) else {
        return Err("an item lacks its command, its frame or its seven parameters".to_owned());
    };
    Ok(Item {
        number: item["doJumpId"].as_u64().unwrap_or_default(),
        command: command as u32,
        frame: frame as u32,
        parameters: std::array::from_fn(|_| numbers.next().unwrap_or_default()),
    })
}

fn fences(fence: &Value, found: &mut Found) -> Result<(), String> {
    let role = |shape: &Value| {
        if shape["inclusion"] == false {
            Role::KeepOut
        } else {
            Role::SafeArea
        }
    };
    // In the first version the fence is itself one polygon.
    for shape in list(&fence["polygons"])
        .iter()
        .chain(Some(fence).filter(|it| !list(&it["polygon"]).is_empty()))
    {
        found.add_polygon("fence", role(shape), vec![places(&shape["polygon"])?]);
    }
    for shape in list(&fence["circles"]) {
        let radius = shape["circle"]["radius"]
            .as_f64()
            .ok_or("a circular fence has no radius")?;
        let corners = shapes::circle(
            place(&shape["circle"]["center"])?,
            radius,
            role(shape) == Role::SafeArea,
        );
        found.add_polygon("fence", role(shape), vec![corners]);
    }
    if fence.get("breachReturn").is_some() {
        found.warn(
            "the fence's return point is left out, as the supervisor keeps the vehicle inside",
        );
    }
    Ok(())
}

fn pattern(
    kind: &str,
    item: &Value,
    options: &Options,
    translator: &mut Translator<'_>,
) -> Result<(), String> {
    let (lines, corners) = (&item["TransectStyleComplexItem"], places(&item["polygon"])?);
    let spacing = lines["CameraCalc"]["AdjustedFootprintSide"]
        .as_f64()
        .or(item["grid"]["spacing"].as_f64());
    let distance = item["CameraCalc"]["DistanceToSurface"].as_f64();
    match (list(&lines["Items"]), spacing, distance) {
        (items, Some(spacing), _) if kind == "survey" && (items.is_empty() || options.scans) => {
            let angle = item["angle"]
                .as_f64()
                .filter(|_| options.vehicle.profile().can(Capability::Powered));
            translator.steps.extend(
                angle.map(|it| Step::Action(format!("setvar(scan_angle, {})", it % 360.0))),
            );
            translator.steps.push(Step::Warning(
                "the survey's camera commands and altitude are left out".to_owned(),
            ));
            translator.steps.push(Step::Scan { spacing, corners });
        }
        (items @ [_, ..], ..) => items
            .iter()
            .try_for_each(|it| translator.add(&simple(it)?))?,
        (_, _, Some(distance)) if kind == "StructureScan" => {
            let round = shapes::grown(&corners, distance);
            let warning = "the StructureScan is one lap at the surface, without its layers or its camera commands";
            translator.steps.push(Step::Warning(warning.to_owned()));
            translator.steps.extend(
                round
                    .iter()
                    .chain(round.first())
                    .map(|&it| Step::Visit(Spot::at(it))),
            );
            translator
                .found
                .add_polygon("structure", Role::KeepOut, vec![corners]);
        }
        _ => translator.steps.push(Step::Warning(format!(
            "the pattern `{}` has no equivalent, and is left out",
            excerpt(kind)
        ))),
    }
    Ok(())
}
