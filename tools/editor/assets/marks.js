// The handles on the chart: one on each point, and one on each side that adds a corner.

import * as L from "leaflet";
import { caption } from "./layers.js";

/** @import { Mark, View } from "./api.js" */
/** @import { Chart } from "./chart.js" */

/** With more points than this in view, they get no handles until the chart is zoomed in. */
const MOST_HANDLES = 600;
/** Pixels that a side needs for a handle, and that a caption takes. */
const SHORTEST_SIDE = 56;
const CAPTION = { letter: 6.5, height: 14 };

/**
 * @param {L.LatLng} at
 * @param {string} kind
 * @param {string} title
 */
function handle(at, kind, title, text = "") {
  const size = kind.startsWith("waypoint") ? 14 : 10;
  const icon = L.divIcon({ className: `mark ${kind}`, iconSize: [size, size], html: caption(text) });
  return L.marker(at, { icon, title, draggable: true, autoPan: true, zIndexOffset: kind.startsWith("waypoint") ? 1000 : 0 });
}

/**
 * @param {Chart} chart
 * @param {View} view
 * @returns {L.Marker[] | undefined} nothing, if there are too many
 */
export function handles(chart, view) {
  const { map } = chart;
  const bounds = map.getBounds().pad(0.2);
  const outlines = new Set([...view.keepOuts, ...view.scans].flatMap((ring) => ring.corners));
  const kinds = [
    ...view.waypoints.map((mark, index) => ({ mark, kind: outlines.has(index) ? "outline" : "waypoint" })),
    ...view.corners.map((mark) => ({ mark, kind: "corner" })),
  ];
  const shown = kinds.filter(({ mark }) => bounds.contains(chart.latLng(mark.at)));
  if (shown.length > MOST_HANDLES) return undefined;
  const faulty = new Set(view.diagnostics.filter((it) => it.severity === "error").map((it) => it.range.start.line));
  /** @type {L.Bounds[]} */
  const taken = [];
  shown.sort((a, b) => Number(b.kind === "waypoint") - Number(a.kind === "waypoint"));
  const points = shown.map(({ mark, kind }) => {
    const [at, name] = [chart.latLng(mark.at), mark.label ? `${mark.id}: ${mark.label}` : mark.id];
    const pixel = map.latLngToContainerPoint(at);
    const box = L.bounds(pixel, pixel.add([14 + CAPTION.letter * name.length, CAPTION.height]));
    const hasRoom = kind !== "corner" && !taken.some((it) => it.intersects(box));
    if (hasRoom) taken.push(box);
    const marker = handle(at, faulty.has(mark.range.start.line) ? `${kind} faulty` : kind, name, hasRoom ? name : "");
    marker.on("add", () => marker.getElement()?.classList.toggle("chosen", chart.chosen === mark));
    marker.on("click dragstart", () => chart.choose(mark, marker));
    marker.on("drag", () => chart.preview(mark, marker.getLatLng()));
    marker.on("dragend", () => chart.change({ kind: "move", mark: mark.key, to: mark.at }));
    return marker;
  });
  const rings = [...view.keepOuts, ...view.scans].map(({ key, corners }) => sides(chart, key, corners.map((index) => view.waypoints[index])));
  const all = [...points, ...sides(chart, null, view.corners), ...rings.flat()];
  for (const marker of all) marker.on("dragstart dragend", (event) => (chart.isDragging = event.type === "dragstart"));
  return all;
}

/**
 * @param {Chart} chart
 * @param {number | null} ring
 * @param {Mark[]} corners
 */
function sides(chart, ring, corners) {
  const { map } = chart;
  return corners.flatMap((corner, after) => {
    const [from, to] = [corner, corners[(after + 1) % corners.length]].map((it) => map.project(chart.latLng(it.at)));
    const middle = map.unproject(from.add(to).divideBy(2));
    if (from.distanceTo(to) < SHORTEST_SIDE || !map.getBounds().contains(middle)) return [];
    const marker = handle(middle, "between", "Drag to add a corner");
    return marker.on("click dragend", () => {
      const { lat, lng: lon } = marker.getLatLng();
      chart.change({ kind: "add_corner", ring, after, at: { lat, lon } });
    });
  });
}
