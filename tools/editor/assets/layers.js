// What lies under the mission: a grid, a shoreline, and tiles if they are asked for.

import * as L from "leaflet";
import { all, one } from "../../report/assets/dom.js";

/** The least pixels between grid lines. */
const GRID = 90;
export const FINEST_ZOOM = 25;
const TILES = {
  streets: {
    url: "https://tile.openstreetmap.org/{z}/{x}/{y}.png",
    attribution: '© <a href="https://www.openstreetmap.org/copyright" target="_blank">OpenStreetMap</a> contributors',
    maxNativeZoom: 19,
  },
  seamarks: {
    url: "https://tiles.openseamap.org/seamark/{z}/{x}/{y}.png",
    attribution: '© <a href="https://www.openseamap.org" target="_blank">OpenSeaMap</a> contributors',
    maxNativeZoom: 18,
  },
};

/**
 * A piece of text that stays text.
 * @param {string} text
 */
export function caption(text) {
  return Object.assign(document.createElement("span"), { textContent: text });
}

/**
 * Round numbers of degrees from `low` to `high`, each with its text.
 * @param {number} low
 * @param {number} high
 * @param {number} pixels
 * @returns {[number, string][]}
 */
function graduations(low, high, pixels) {
  const least = ((high - low) * GRID) / pixels;
  const decade = 10 ** Math.floor(Math.log10(least));
  const step = ([1, 2, 5].find((it) => it * decade >= least) ?? 10) * decade;
  const [first, decimals] = [Math.ceil(low / step), Math.max(0, -Math.floor(Math.log10(step) + 1e-9))];
  const values = Array.from({ length: Math.floor(high / step) - first + 1 || 0 }, (_, index) => (first + index) * step);
  return values.map((it) => [it, `${L.Util.wrapNum(it, [-180, 180], true).toFixed(decimals)}°`]);
}

/**
 * @param {L.Map} map
 * @param {GeoJSON.GeoJsonObject | null} shoreline
 */
export function addLayers(map, shoreline) {
  const pane = "backdrop";
  // Over the areas, whose fill would hide it.
  map.createPane(pane).style.cssText = "z-index: 450; pointer-events: none";
  const [grid, quiet] = [L.layerGroup().addTo(map), { pane, interactive: false, keyboard: false }];
  map.on("moveend", () => {
    const [bounds, size] = [map.getBounds(), map.getSize()];
    const [south, west, north, east] = [bounds.getSouth(), bounds.getWest(), bounds.getNorth(), bounds.getEast()];
    const draw = (/** @type {L.LatLngTuple[]} */ line, /** @type {string} */ text) => {
      L.polyline(line, { ...quiet, className: "grid" }).addTo(grid);
      L.marker(line[0], { ...quiet, icon: L.divIcon({ className: "graduation", html: caption(text), iconAnchor: [-3, 0] }) }).addTo(grid);
    };
    grid.clearLayers();
    for (const [lat, text] of graduations(south, north, size.y)) draw([[lat, west], [lat, east]], text);
    for (const [lon, text] of graduations(west, east, size.x)) draw([[north, lon], [south, lon]], text);
  });
  if (shoreline) {
    const style = { ...quiet, className: "shoreline" };
    L.geoJSON(shoreline, { ...quiet, style, pointToLayer: (_, at) => L.circleMarker(at, { ...style, radius: 2 }) }).addTo(map);
  }
  Object.entries(TILES).forEach(([id, { url, ...options }], zIndex) => {
    const [box, layer] = [one(`#${id}`, HTMLInputElement), L.tileLayer(url, { ...options, zIndex, maxZoom: FINEST_ZOOM })];
    box.addEventListener("change", () => {
      map[box.checked ? "addLayer" : "removeLayer"](layer);
      map.getContainer().classList.toggle("tiled", all("#tools :checked", HTMLInputElement).length > 0);
    });
  });
  L.control.scale({ imperial: false }).addTo(map);
  map.attributionControl.setPrefix('<a href="/licences" target="_blank">Leaflet, CodeMirror</a>');
}
