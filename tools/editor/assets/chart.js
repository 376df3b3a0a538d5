// Draws the mission, and turns what is done on the chart into changes of the text.

import * as L from "leaflet";
import { all, one } from "../../report/assets/dom.js";
import { onClick, tell } from "./api.js";
import { FINEST_ZOOM, addLayers } from "./layers.js";
import { handles } from "./marks.js";

/** @import { Mark, Position, Range, View } from "./api.js" */

/** Pixels from the middle of a new keep-out to its sides. */
const NEW_KEEP_OUT = 32;

export class Chart {
  /**
   * @param {GeoJSON.GeoJsonObject | null} shoreline
   * @param {(change: object, resolution: number) => void} onChange
   * @param {(range: Range) => void} onChoose
   */
  constructor(shoreline, onChange, onChoose) {
    this.map = L.map("chart", { maxZoom: FINEST_ZOOM, minZoom: 2, zoomSnap: 0.25, doubleClickZoom: false });
    this.onChange = onChange;
    this.onChoose = onChoose;
    this.shapes = L.layerGroup().addTo(this.map);
    this.handles = L.layerGroup().addTo(this.map);
    this.trail = L.polyline([], { className: "track", interactive: false, pane: "backdrop" });
    /** @type {View | undefined} */
    this.view = undefined;
    /** @type {Mark | undefined} */
    this.chosen = undefined;
    /** Longitudes are drawn on the side of the antimeridian that is nearer to this one. */
    this.meridian = 0;
    this.isDragging = false;
    this.wasFitted = false;
    addLayers(this.map, shoreline);
    this.map.setView([20, 0], 2);
    if (shoreline) this.fitTo(L.geoJSON(shoreline).getBounds());
    this.trail.addTo(this.map);
    this.map.on("moveend", () => this.drawHandles());
    this.map.on("click", (event) => this.place(event));
    new ResizeObserver(() => this.map.invalidateSize()).observe(this.map.getContainer());
    this.addTools();
  }

  addTools() {
    const remove = () => this.chosen && this.change({ kind: "delete", mark: this.chosen.key });
    for (const id of ["add-waypoint", "add-keep-out"]) onClick(`#${id}`, () => this.takeUp(this.tool() === id ? undefined : id));
    onClick("#fit", () => this.fit());
    onClick("#delete", remove);
    onClick("#draw-area", () => {
      const size = this.map.getSize();
      this.change({ kind: "draw_safe_area", corners: this.view?.box ?? this.rectangle(size.divideBy(2), size.multiplyBy(0.45)) });
    });
    one("#drawing", HTMLElement).addEventListener("keydown", (event) => {
      if (["Delete", "Backspace"].includes(event.key)) remove();
      if (event.key === "Escape") this.takeUp(undefined);
    });
  }

  tool() {
    return document.querySelector("#tools [aria-pressed=true]")?.id;
  }

  /** @param {string | undefined} id */
  takeUp(id) {
    for (const button of all("#tools [aria-pressed]", HTMLButtonElement)) button.setAttribute("aria-pressed", String(button.id === id));
    this.map.getContainer().classList.toggle("placing", id !== undefined);
    if (id) tell("Click the chart to place it.");
  }

  /** @param {L.LeafletMouseEvent} event */
  place({ latlng, containerPoint }) {
    if (this.tool() === "add-waypoint") this.change({ kind: "add_waypoint", at: { lat: latlng.lat, lon: latlng.lng } });
    if (this.tool() === "add-keep-out") this.change({ kind: "add_keep_out", corners: this.rectangle(containerPoint, L.point(NEW_KEEP_OUT, NEW_KEEP_OUT)) });
    this.takeUp(undefined);
    this.choose(undefined);
  }

  /**
   * @param {L.Point} middle
   * @param {L.Point} half
   */
  rectangle(middle, half) {
    const corners = [[-1, -1], [1, -1], [1, 1], [-1, 1]].map(([x, y]) => this.map.containerPointToLatLng(middle.add([x * half.x, y * half.y])));
    return corners.map(({ lat, lng }) => ({ lat, lon: lng }));
  }

  /** @param {object} change */
  change(change) {
    const middle = this.map.getSize().divideBy(2);
    const [here, beside] = [middle, middle.add([1, 0])].map((pixel) => this.map.containerPointToLatLng(pixel));
    this.onChange(change, here.distanceTo(beside));
  }

  /**
   * @param {Mark | undefined} mark
   * @param {L.Marker} [marker]
   */
  choose(mark, marker) {
    this.chosen = mark;
    document.querySelector(".mark.chosen")?.classList.remove("chosen");
    marker?.getElement()?.classList.add("chosen");
    one("#delete", HTMLButtonElement).disabled = !mark;
    if (mark) this.onChoose(mark.range);
  }

  /**
   * @param {Mark} mark
   * @param {L.LatLng} at
   */
  preview(mark, at) {
    mark.at = { lat: at.lat, lon: at.lng };
    this.drawShapes();
  }

  /** @param {Position} position */
  latLng({ lat, lon }) {
    return L.latLng(lat, lon + 360 * Math.round((this.meridian - lon) / 360));
  }

  /** @param {Position[]} trail */
  showTrail(trail) {
    this.trail.setLatLngs(trail.map((it) => this.latLng(it)));
  }

  /** @param {View} view */
  show(view) {
    const marks = [...view.waypoints, ...view.corners];
    this.chosen = marks.find((it) => it.key === this.chosen?.key && it.id === this.chosen.id);
    [this.view, this.meridian] = [view, marks[0]?.at.lon ?? this.meridian];
    one("#delete", HTMLButtonElement).disabled = !this.chosen;
    one("#draw-area", HTMLButtonElement).hidden = view.corners.length > 0;
    this.map.getContainer().classList.toggle("unbounded", !view.box && view.corners.length < 3);
    if (!this.wasFitted && marks.length > 0) this.fit();
    this.drawShapes();
    this.drawHandles();
  }

  fit() {
    const { waypoints = [], corners = [], box } = this.view ?? {};
    this.wasFitted = true;
    this.fitTo(L.latLngBounds([...[...waypoints, ...corners].map((it) => it.at), ...(box ?? [])].map((it) => this.latLng(it))));
  }

  /** @param {L.LatLngBounds} bounds */
  fitTo(bounds) {
    if (!bounds.isValid()) return;
    const isPoint = bounds.getNorthEast().equals(bounds.getSouthWest());
    this.map.fitBounds(bounds, { padding: [45, 45], animate: false, maxZoom: isPoint ? 16 : FINEST_ZOOM });
  }

  drawShapes() {
    if (!this.view) return;
    const { waypoints, corners, box, keepOuts, scans, legs } = this.view;
    const through = (/** @type {number[]} */ indices) => indices.map((index) => this.latLng(waypoints[index].at));
    const style = (/** @type {string} */ className) => ({ className, interactive: false });
    this.shapes.clearLayers();
    const shapes = [
      L.polygon((box ?? corners.map((it) => it.at)).map((it) => this.latLng(it)), style(box ? "safe-area automatic" : "safe-area")),
      ...scans.map((ring) => L.polygon(through(ring.corners), style("scan-area"))),
      ...keepOuts.map((ring) => L.polygon(through(ring.corners), style("keep-out"))),
      L.polyline(legs.map(through), style("leg")),
    ];
    for (const shape of shapes) shape.addTo(this.shapes);
  }

  drawHandles() {
    // The chart pans under a drag, and the handle in the hand must outlive that.
    if (!this.view || this.isDragging) return;
    const [markers, hadFocus] = [handles(this, this.view), document.activeElement?.matches(".mark")];
    this.handles.clearLayers();
    for (const marker of markers ?? []) marker.addTo(this.handles);
    if (hadFocus) this.map.getContainer().focus();
    if (!markers) tell("Zoom in to move the points.");
  }
}
