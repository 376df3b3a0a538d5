// The map editor, used with a mouse and a keyboard.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { Desk, LAPTOP, PHONE, ROOT, middle, photograph } from "./harness.js";

const MISSION = `// Pêche\r
vehicle(lutra);\r
defabswpt( dock,41°09.500'N,  8°41.200'W, "<img src=x>" ); // tidal\r
defindwpt(buoy, dock, 0.3km, 250);\r
autosafearea(150m);\r
setvar(home, dock);\r
@initial { goto(buoy); goto(dock); }\r
`;
const desk = new Desk();
before(() => desk.start());
after(() => desk.stop());

const onDisk = () => desk.read("m.mission").toString("latin1");

async function until(isSo) {
  for (let tries = 0; !(await isSo()); tries++) {
    assert.ok(tries < 600, `never: ${isSo}\n${onDisk()}`);
    await sleep(50);
  }
}

/** Opens the editor on a file. `strays` gathers its errors, and its requests to anywhere else, none of which is sent. */
async function edit(context, { bytes = Buffer.from(MISSION, "latin1"), words = [], viewport = LAPTOP } = {}) {
  desk.write("m.mission", bytes);
  const { address, end } = await desk.serve("missionc", ["edit", "m.mission", ...words], "stdout", /^(http\S+)$/);
  const [page, strays] = [await desk.browser.newPage({ viewport }), []];
  context.after(() => page.close().then(end));
  page.on("pageerror", (error) => strays.push(error.message));
  await page.route((url) => url.host !== new URL(address).host, (route) => (strays.push(route.request().url()), route.abort()));
  await page.goto(address);
  await page.locator(".mark.waypoint").first().waitFor();
  return { page, strays, address };
}

async function drag(page, selector, across, down) {
  const [x, y] = await middle(page, selector);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + across, y + down, { steps: 5 });
  await page.mouse.up();
  return [x + across, y + down];
}

/** Waits until the page has drawn and saved what `act` does. */
async function saved(page, act) {
  const was = onDisk();
  await act();
  await until(() => onDisk() !== was);
  await page.getByText("Saved", { exact: true }).waitFor();
}

test("a drag changes only the waypoint's numbers on disk, and undo changes them back", async (context) => {
  const { page, strays } = await edit(context);
  let dropped;
  await saved(page, async () => (dropped = await drag(page, "[title=buoy]", 40, -60)));
  assert.equal(onDisk().replace(/dock, [\d.]+km, [\d.]+\)/, "dock, 0.3km, 250)"), MISSION);
  const [x, y] = await middle(page, "[title=buoy]");
  assert.ok(Math.hypot(x - dropped[0], y - dropped[1]) < 2.5, `${[x, y]} is not ${dropped}`);
  await saved(page, () => page.keyboard.press("Control+z"));
  assert.equal(onDisk(), MISSION);
  await saved(page, () => drag(page, "[title^=dock]", -30, 30));
  assert.equal(onDisk().replace(/41°09\.4\d+'N, {2}8°41\.2\d+'W/, "41°09.500'N,  8°41.200'W"), MISSION);
  assert.equal(await page.locator("[title^=dock]").innerText(), "dock: <img src=x>");
  assert.deepEqual(strays, []);
});

test("areas and points are added and deleted on the chart", async (context) => {
  const { page, strays } = await edit(context);
  const place = async (tool, x, y) => (await page.click(tool), page.click("#chart", { position: { x, y } }));
  await saved(page, () => page.click("#draw-area"));
  await saved(page, () => drag(page, ".between >> nth=0", 0, 20));
  assert.deepEqual(onDisk().match(/(?<=defabssa\()\d/g), ["1", "2", "3", "4", "5"]);
  await saved(page, () => place("#add-keep-out", 300, 240));
  await saved(page, () => place("#add-waypoint", 480, 420));
  assert.match(onDisk(), /defabswpt\(p1, 41°09\.\d+'N, 8°41\.\d+'W\);\r\n/);
  await page.click("[title=k2]");
  await saved(page, () => page.keyboard.press("Delete"));
  assert.match(onDisk(), /defkeepout\(keep_out1, k1, k3, k4\);/);
  await page.click("[title^=dock]");
  await page.click("#delete");
  await page.getByText(/Line \d+ still needs dock/).waitFor();
  await photograph(page, "editor-drawn");
  desk.missionc("check", "m.mission");
  assert.deepEqual(strays, []);
});

test("typing updates the chart and the problems, with completion and a quick fix", async (context) => {
  const { page, strays } = await edit(context);
  await page.click(".cm-line >> nth=-1");
  await page.keyboard.insertText("defindwpt(cove, buoy, 80, 0); @buoy { goto(");
  await page.locator("[title=cove]").waitFor();
  await page.getByText("this is never closed").waitFor();
  await page.keyboard.type("co");
  await page.getByRole("option", { name: "cove" }).click();
  await page.keyboard.insertText("); goto(dcok); }");
  await page.getByText("unknown waypoint `dcok`").waitFor();
  await photograph(page, "editor-problem");
  await page.getByRole("button", { name: "Change to `dock`" }).click();
  await page.getByText("Compiles for the lutra").waitFor();
  await until(() => onDisk().endsWith("@buoy { goto(cove); goto(dock); }"));
  assert.deepEqual(strays, []);
});

test("a change on disk is loaded, and never overwritten", async (context) => {
  const { page } = await edit(context);
  desk.write("m.mission", Buffer.from(`${MISSION}defindwpt(cove, dock, 100m, 250); // one`, "latin1"));
  // The chart follows the text, and its handles are new then.
  await page.locator("[title=cove]").waitFor();
  // The other program writes just as the page's save is on its way.
  await page.route("**/api/save", (route) => (desk.write("m.mission", Buffer.from(`${MISSION}// two`, "latin1")), route.continue()), { times: 1 });
  await drag(page, "[title=buoy]", 30, 30);
  await page.getByText("changed by another program").waitFor();
  assert.equal(onDisk(), `${MISSION}// two`);
  await page.click("#load");
  await page.getByText("// two").waitFor();
  await saved(page, () => page.click("#undo"));
  assert.ok(onDisk().endsWith("// one") && !onDisk().includes("0.3km, 250"));
});

test("a drag that the file changes under moves nothing else", async (context) => {
  const { page } = await edit(context);
  const changed = MISSION.replace("defindwpt(buoy", "defindwpt(unused, dock, 100m, 250);\r\ndefindwpt(buoy");
  const [x, y] = await middle(page, "[title=buoy]");
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + 30, y + 30, { steps: 5 });
  desk.write("m.mission", Buffer.from(changed, "latin1"));
  await page.locator("#problems").getByText("`unused`").waitFor();
  await page.mouse.up();
  await until(async () => onDisk() !== changed || (await page.getByText("has changed meanwhile").isVisible()));
  assert.equal(onDisk(), changed);
  await page.locator("[title=unused]").waitFor();
});

test("it refuses other hosts, other origins, and whoever lacks the address", async (context) => {
  const url = new URL((await edit(context)).address);
  const status = (path, headers, method = "POST") =>
    new Promise((resolve) => request(url.origin + path, { method, headers }, (it) => resolve(it.resume().statusCode)).end(method === "POST" ? "{}" : ""));
  const own = { "X-Token": url.hash.slice(1) };
  assert.equal(await status("/api/read", own), 200);
  for (const headers of [{}, { "X-Token": "0" }, { ...own, Origin: "http://other.invalid" }, { ...own, Origin: "null" }, { ...own, Host: `other.invalid:${url.port}` }]) {
    assert.equal(await status("/api/read", headers), 403, JSON.stringify(headers));
  }
  assert.deepEqual([await status("/api/read", own, "GET"), await status("/m.mission", own, "GET")], [404, 404]);
});

test("the dry run plays, and tiles are fetched and credited only when asked for", async (context) => {
  desk.write("shore.geojson", JSON.stringify({ type: "LineString", coordinates: [[-8.223, 40.199], [-8.2228, 40.2045], [-8.216, 40.205]] }));
  const { page, strays } = await edit(context, { bytes: readFileSync(join(ROOT, "missions/reservoir.mission")), words: ["--shoreline", "shore.geojson"] });
  await page.click("#dry-run");
  const report = page.frameLocator("#run iframe");
  await until(async () => Number(await report.locator("#time").inputValue()) > 10);
  assert.match(await report.locator("h1").innerText(), /^OK/);
  await page.getByText("Back to the editor").click();
  assert.ok((await page.locator("#chart .track").getAttribute("d")).length > 100);
  assert.equal(await page.locator(".shoreline").count(), 1);
  await photograph(page, "editor-laptop");
  assert.deepEqual(strays, []);
  await page.check("#streets");
  await page.check("#seamarks");
  await until(() => new Set(strays.map((it) => new URL(it).host)).size === 2);
  assert.match(await page.locator(".leaflet-control-attribution").innerText(), /OpenStreetMap.*OpenSeaMap/);
});

test("it shows a boat, and uploads, starts and pauses", async (context) => {
  const { boat, end } = await desk.launch("lutra", "", 20);
  context.after(end);
  const { page, strays } = await edit(context, { words: boat, viewport: PHONE });
  await page.getByText("idle, not steering").waitFor();
  await page.click("#upload");
  await page.getByText("The boat has the mission").waitFor();
  await page.getByRole("button", { name: "Start" }).click();
  await page.getByText(/: running/).waitFor();
  const [start] = await middle(page, "[title^=dock]");
  await until(async () => (await middle(page, ".boat"))[0] < start - 15);
  await page.getByRole("button", { name: "Pause" }).click();
  await page.getByText("paused, keeping station").waitFor();
  await photograph(page, "editor-phone");
  assert.deepEqual(strays, []);
});
