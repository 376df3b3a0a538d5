// Fits the chart to its box, and lets it be dragged and zoomed.

import { all, numbers, one, rotate } from "./dom.js";

const PADDING = 34;
const LONGEST_BAR = 120;

const chart = one("#chart", SVGSVGElement);
const [west, south, east, north] = numbers(chart, "data-bounds");
const pins = all("#chart .pin", SVGGElement);
const labels = all("#chart [data-from-scale]", SVGTextElement);
/** The point in the middle, and how much larger than it would fit the world is drawn. */
const view = { east: 0, north: 0, zoom: 1, scale: 1, width: 0, height: 0 };

/**
 * @param {number} x metres east
 * @param {number} y metres north
 */
function pixel(x, y) {
  const [across, down] = [(x - view.east) * view.scale, (view.north - y) * view.scale];
  return `${view.width / 2 + across} ${view.height / 2 + down}`;
}

/** @param {SVGGElement} pin */
function placePin(pin) {
  const [x, y] = numbers(pin, "data-at");
  pin.setAttribute("transform", `translate(${pixel(x, y)})`);
}

function drawScale() {
  const most = LONGEST_BAR / view.scale;
  const decade = 10 ** Math.floor(Math.log10(most));
  const metres = ([5, 2].find((step) => step * decade <= most) ?? 1) * decade;
  one("#scale", SVGGElement).setAttribute("transform", `translate(14 ${view.height - 12})`);
  one("#scale path", SVGPathElement).setAttribute("d", `M0-5v5h${metres * view.scale}v-5`);
  one("#scale text", SVGTextElement).textContent =
    metres >= 1000 ? `${metres / 1000} km` : `${Number(metres.toPrecision(1))} m`;
}

function redraw() {
  const { width, height } = chart.getBoundingClientRect();
  const fitting = Math.min((width - 2 * PADDING) / (east - west), (height - 2 * PADDING) / (north - south));
  if (fitting <= 0) return;
  Object.assign(view, { width, height, scale: fitting * view.zoom });
  chart.setAttribute("viewBox", `0 0 ${width} ${height}`);
  chart.classList.toggle("zoomed", view.zoom > 1);
  for (const layer of all("#chart .follows-world", SVGGElement)) {
    layer.setAttribute("transform", `matrix(${view.scale} 0 0 ${-view.scale} ${pixel(0, 0)})`);
  }
  pins.forEach(placePin);
  for (const label of labels) {
    label.classList.toggle("crowded", Number(label.dataset.fromScale) > view.scale);
  }
  one("#north", SVGGElement).setAttribute("transform", `translate(${width - 24} 34)`);
  drawScale();
}

function fit() {
  Object.assign(view, { east: (west + east) / 2, north: (south + north) / 2, zoom: 1 });
  redraw();
}

/**
 * @param {number} factor
 * @param {MouseEvent} [about] stays where it is
 */
function zoom(factor, about) {
  const box = chart.getBoundingClientRect();
  const wanted = Math.min(Math.max(view.zoom * factor, 1 / 64), 1024);
  const shift = (1 - view.zoom / wanted) / view.scale;
  if (about) {
    view.east += (about.clientX - box.left - box.width / 2) * shift;
    view.north -= (about.clientY - box.top - box.height / 2) * shift;
  }
  view.zoom = wanted;
  redraw();
}

/**
 * Moves a vehicle.
 * @param {string} name
 * @param {number[]} pose east, north and heading
 */
export function placeVehicle(name, [x, y, heading]) {
  for (const pin of all(`#chart .vehicle.${name}`, SVGGElement)) {
    // A log may not tell where the vehicle was.
    pin.style.visibility = isNaN(x + y) ? "hidden" : "";
    if (isNaN(x + y)) continue;
    pin.dataset.at = `${x} ${y}`;
    placePin(pin);
    rotate(one("path", SVGPathElement, pin), heading);
  }
}

/**
 * Turns the arrow of the wind or the current.
 * @param {string} name
 * @param {number[]} velocity east and north
 * @param {number} decimals
 */
export function showFlow(name, [x, y], decimals) {
  for (const flow of all(`#chart #${name}`, SVGGElement)) {
    const [speed, arrow] = [Math.hypot(x, y), one("path", SVGPathElement, flow)];
    arrow.setAttribute("visibility", speed >= 0.005 ? "visible" : "hidden");
    rotate(arrow, (Math.atan2(x, y) * 180) / Math.PI || 0);
    one(".value", SVGTextElement, flow).textContent = isNaN(speed) ? "not known" : `${speed.toFixed(decimals)} m/s`;
  }
}

/** @type {PointerEvent | undefined} */
let held;
chart.addEventListener("pointerdown", (event) => {
  if (!event.isPrimary) return;
  held = event;
  chart.setPointerCapture(event.pointerId);
});
chart.addEventListener("lostpointercapture", () => (held = undefined));
chart.addEventListener("pointermove", (event) => {
  if (!held || !event.isPrimary) return;
  view.east -= (event.clientX - held.clientX) / view.scale;
  view.north += (event.clientY - held.clientY) / view.scale;
  held = event;
  redraw();
});
chart.addEventListener("dblclick", (event) => zoom(2, event));
// A plain turn of the wheel is left to scroll the page. A pinch on a trackpad comes with Ctrl.
chart.addEventListener("wheel", (event) => {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  zoom(2 ** (-Math.max(-50, Math.min(event.deltaY, 50)) / 100), event);
});
one("#zoom-in", HTMLButtonElement).addEventListener("click", () => zoom(2));
one("#zoom-out", HTMLButtonElement).addEventListener("click", () => zoom(0.5));
one("#zoom-fit", HTMLButtonElement).addEventListener("click", fit);
new ResizeObserver(redraw).observe(chart);
fit();
