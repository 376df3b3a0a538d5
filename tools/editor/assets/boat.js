// Shows the boat, and sends it orders.

import * as L from "leaflet";
import { all, one } from "../../report/assets/dom.js";
import { ask, onClick, reason, tell } from "./api.js";

/** @typedef {{ state: string, headline: string, lat: number | null, lon: number | null, heading: number | null, speed: number | null, battery_percent: number | null, alarms: string[], warnings: string[] }} Status */

const POLL_MILLISECONDS = 1000;
const LONGEST_WAKE = 3600;
const UNDER_WAY = ["waiting", "running", "paused", "manual"];

/**
 * @param {string} address
 * @param {import("./chart.js").Chart} chart
 * @param {() => string} text
 */
export function watchBoat(address, chart, text) {
  const [line, hull] = [one("#boat-state", HTMLOutputElement), document.createElement("div")];
  const marker = L.marker([0, 0], { icon: L.divIcon({ className: "boat", html: hull, iconSize: [20, 26] }), interactive: false, zIndexOffset: 2000 });
  const wake = L.polyline([], { className: "wake", interactive: false, pane: "backdrop" }).addTo(chart.map);
  /** @type {L.LatLng[]} */
  const fixes = [];
  /** @type {Status | undefined} */
  let latest;

  /** @param {Status} status */
  function show(status) {
    const { headline, lat, lon, heading, speed, battery_percent: battery, alarms, warnings } = (latest = status);
    const figures = [speed === null ? [] : `${speed.toFixed(1)} m/s`, battery === null ? [] : `battery ${battery.toFixed(0)}\u00a0%`];
    line.value = `Boat at ${address}: ${[headline, ...figures.flat(), ...alarms.map((it) => `ALARM: ${it}`), ...warnings].join(" · ")}`;
    line.classList.toggle("bad", alarms.length > 0);
    if (lat === null || lon === null) return;
    const at = chart.latLng({ lat, lon });
    if (fixes.push(at) > LONGEST_WAKE) fixes.shift();
    wake.setLatLngs(fixes);
    marker.setLatLng(at).addTo(chart.map).getElement()?.classList.remove("stale");
    hull.style.rotate = `${heading ?? 0}deg`;
  }

  async function poll() {
    await ask("boat", { order: "status" }).then(show, (error) => {
      line.value = reason(error);
      line.classList.add("bad");
      marker.getElement()?.classList.add("stale");
    });
    setTimeout(poll, POLL_MILLISECONDS);
  }

  onClick("#upload", async () => {
    const replace = UNDER_WAY.includes(latest?.state ?? "");
    if (replace && !confirm("A mission is under way. End it? The boat drifts until you start the new one.")) return;
    show(await ask("boat", { order: "upload", text: text(), replace }));
    tell("The boat has the mission. Start runs it.");
  });
  for (const { order } of all("[data-order]", HTMLButtonElement).map((it) => it.dataset)) {
    onClick(`[data-order=${order}]`, async () => {
      if (order === "stop" && !confirm("Stop the mission? The boat then drifts, and nothing keeps it in its safe area.")) return;
      show(await ask("boat", { order }));
    });
  }
  one("#boat", HTMLElement).hidden = false;
  poll();
}
