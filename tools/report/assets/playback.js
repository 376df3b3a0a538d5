// Shows the run at the time that the slider is set to.

import { placeVehicle, showFlow } from "./chart.js";
import { all, highlight, one, rotate } from "./dom.js";

/** @typedef {{ decimals: number, steps: (number | null)[] }} Column */
/** @typedef {Record<string, number[]>} Run */

/** The most frames that the wake is drawn through, and its share of the run. */
const WAKE = { frames: 40, share: 0.03 };

/** @type {{ played: Record<string, Column>, beside: Record<string, Column> | null, tailTimes: Column, tails: Column[] }} */
const data = JSON.parse(one("#data", HTMLScriptElement).text);

/** @param {Column} column */
function decoded({ decimals, steps }) {
  let sum = 0;
  return steps.map((step) => (step === null ? NaN : (sum += step) / 10 ** decimals));
}

/**
 * @param {Record<string, Column>} columns
 * @returns {Run}
 */
function decodedRun(columns) {
  return Object.fromEntries(Object.entries(columns).map(([key, column]) => [key, decoded(column)]));
}

/**
 * A column's last value holds to the end of the run.
 * @param {number[]} values
 * @param {number} index
 */
function valueAt(values, index) {
  return values[Math.max(Math.min(index, values.length - 1), 0)] ?? NaN;
}

/**
 * The index of the last of `times` that is not after `time`, or -1.
 * @param {number[]} times
 * @param {number} time
 */
function indexAt(times, time) {
  let [low, high] = [0, times.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    [low, high] = times[middle] <= time + 1e-6 ? [middle + 1, high] : [low, middle];
  }
  return low - 1;
}

/**
 * A column's value between two frames. An angle goes the short way round.
 * @param {number[]} times
 * @param {number[]} values
 * @param {number} time
 */
function between(times, values, time, isAngle = false) {
  const index = indexAt(times, time);
  const share = (time - times[index]) / (times[index + 1] - times[index]) || 0;
  if (!share) return valueAt(values, index);
  const change = valueAt(values, index + 1) - valueAt(values, index);
  return valueAt(values, index) + share * (isAngle ? change - 360 * Math.round(change / 360) : change);
}

/**
 * @param {Run} run
 * @param {number} time
 */
function pose(run, time) {
  return ["east", "north", "heading"].map((key) => between(run.time, run[key], time, key === "heading"));
}

/** @param {number} seconds */
function clock(seconds) {
  const whole = Math.round(seconds);
  const sixtieths = [Math.floor(whole / 60) % 60, whole % 60].map((part) => String(part).padStart(2, "0"));
  return [Math.floor(whole / 3600), ...sixtieths].join(":");
}

const played = decodedRun(data.played);
const beside = data.beside && decodedRun(data.beside);
const tails = { times: decoded(data.tailTimes), angles: data.tails.map(decoded), shapes: all(".tail", SVGPathElement) };
const slider = one("#time", HTMLInputElement);
const playButton = one("#play", HTMLButtonElement);
const events = all("#events li", HTMLLIElement);
const eventTimes = events.map((event) => Number(event.dataset.time));
const end = Number(slider.max);
/** The slider itself holds only tenths of a second. */
let now = 0;
/** @type {number | undefined} */
let animation;

/**
 * @param {number} time
 * @param {number} frame
 */
function showChart(time, frame) {
  const here = pose(played, time);
  placeVehicle("played", here);
  if (beside) placeVehicle("beside", pose(beside, time));
  const first = Math.max(frame - WAKE.frames * Math.ceil(1 / (played.time[1] - played.time[0] || 1)), indexAt(played.time, time - WAKE.share * end) + 1);
  let wake = isNaN(here[0]) ? "" : `M${here[0]} ${here[1]}`;
  for (let index = frame; wake && index >= first && !isNaN(valueAt(played.east, index)); index--) {
    wake += `L${valueAt(played.east, index)} ${valueAt(played.north, index)}`;
  }
  one("#wake", SVGPathElement).setAttribute("d", wake);
  showFlow("wind", [valueAt(played.windEast, frame), valueAt(played.windNorth, frame)], 1);
  showFlow("current", [valueAt(played.currentEast, frame), valueAt(played.currentNorth, frame)], 2);
}

/** @param {number} time */
function showVehicle(time) {
  for (const view of all("#side-view", HTMLElement)) {
    const [along, up] = [view.dataset.along ?? "east", "altitude"].map((key) => between(played.time, played[key], time));
    one(".here", SVGPathElement, view).setAttribute("d", isNaN(along) ? "" : `M${along} ${-up || 0}h0`);
  }
  tails.shapes.forEach((shape, boat) => rotate(shape, -between(tails.times, tails.angles[boat], time, true) || 0));
}

/** @param {number} time */
function show(time) {
  now = Math.min(Math.max(time, 0), end);
  const frame = Math.max(indexAt(played.time, now), 0);
  slider.value = String(now);
  slider.ariaValueText = one("#clock", HTMLOutputElement).value = clock(now);
  showChart(now, frame);
  showVehicle(now);
  for (const cursor of all(".cursor", HTMLElement)) cursor.style.left = `${(100 * now) / end || 0}%`;
  for (const output of all("output[data-of]", HTMLOutputElement)) {
    const key = output.dataset.of ?? "";
    const value = valueAt(played[key], frame);
    output.value = isNaN(value) ? "–" : value.toFixed(data.played[key].decimals);
  }
  // Between two frames an event may have begun another line, which the later frame has.
  const event = indexAt(eventTimes, now);
  const line = valueAt(played.line, eventTimes[event] > played.time[frame] ? frame + 1 : frame);
  one("#line", HTMLOutputElement).value = line ? `at line ${line}` : "";
  for (const source of all("#source", HTMLOListElement)) highlight(source, line - 1);
  highlight(one("#events", HTMLOListElement), event);
}

function pause() {
  if (animation !== undefined) cancelAnimationFrame(animation);
  animation = undefined;
  playButton.textContent = "Play";
}

function play() {
  let before = performance.now();
  const advance = () => {
    const seconds = (performance.now() - before) / 1000;
    before = performance.now();
    show(now + seconds * Number(one("#pace", HTMLSelectElement).value));
    animation = requestAnimationFrame(advance);
    if (now >= end) pause();
  };
  if (now >= end) show(0);
  playButton.textContent = "Pause";
  animation = requestAnimationFrame(advance);
}

playButton.addEventListener("click", () => (animation === undefined ? play() : pause()));
slider.addEventListener("input", () => show(slider.valueAsNumber));
// A tenth of a second a key would take all day.
slider.addEventListener("keydown", (event) => {
  const way = ["ArrowLeft", "", "ArrowRight"].indexOf(event.key);
  if (way < 0) return;
  event.preventDefault();
  show(now + (way - 1) * Math.max(end / 500, 0.1));
});
events.forEach((event, index) => event.addEventListener("click", () => show(eventTimes[index])));
for (const plot of all(".timed", SVGSVGElement)) {
  /** @param {PointerEvent} event */
  const follow = (event) => {
    const box = plot.getBoundingClientRect();
    if (event.buttons) show((end * (event.clientX - box.left)) / box.width);
  };
  plot.addEventListener("pointerdown", follow);
  plot.addEventListener("pointermove", follow);
}
addEventListener("resize", () => show(now));
show(0);
if (location.hash === "#play") play();
