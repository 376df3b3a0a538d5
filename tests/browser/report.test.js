// The report, as a browser shows it.

import assert from "node:assert/strict";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { Desk, LAPTOP, PHONE, ROOT, middle, photograph, seek } from "./harness.js";

const desk = new Desk();
before(() => desk.start());
after(() => desk.stop());

const example = (name) => join(ROOT, "missions", name);
const ERRAND = `vehicle(lutra); defabswpt(dock, 41.15, -8.7); defindwpt(buoy, dock, 200m, 90);
autosafearea(50m); setvar(home, dock); setvar(cruise_speed, 1);
@initial {
  goto(buoy);
  wait(60);
  goto(dock);
}`;
const EXAMPLES = {
  sailboat: [example("sampling-survey.mission"), "--scenario", example("sea-breeze.toml")],
  lutra: [example("reservoir.mission"), "--scenario", example("sea-breeze.toml")],
  biwako8: [example("papers/biwako8-square.mission"), "--scenario", example("papers/biwako8-4.toml")],
  modboat: [example("tank.mission"), "--scenario", example("tank.toml")],
  huauv: [example("pier-inspection.mission"), "--scenario", example("pier-inspection.toml")],
  sweep: [example("reservoir.mission"), "--scenario", example("tomorrow.toml"), "--runs", "100"],
};

for (const [name, words] of Object.entries(EXAMPLES)) {
  test(`${name}: the page fits a laptop and a phone, and needs no network`, async () => {
    const { page, faults } = await desk.report(["sim", ...words]);
    await seek(page, 0.4 * Number(await page.getAttribute("#time", "max")));
    for (const [device, viewport] of Object.entries({ laptop: LAPTOP, phone: PHONE })) {
      await page.setViewportSize(viewport);
      await page.waitForFunction(() => {
        const chart = document.querySelector("#chart");
        return Math.abs(chart.viewBox.baseVal.width - chart.getBoundingClientRect().width) < 1;
      });
      await photograph(page, `${name}-${device}`);
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
      const boxes = await page.locator(".waypoint text:visible").evaluateAll((all) => all.map((it) => it.getBoundingClientRect().toJSON()));
      const overlap = (a, b) => a !== b && a.left + 3 < b.right && b.left + 3 < a.right && a.top + 3 < b.bottom && b.top + 3 < a.bottom;
      assert.ok(boxes.length > 1 && !boxes.some((a) => boxes.some((b) => overlap(a, b))), device);
    }
    assert.equal(await page.locator("#side-view .obstacle").count(), name === "huauv" ? 2 : 0);
    assert.equal(await page.locator("#lattice").count(), name === "modboat" ? 1 : 0);
    assert.deepEqual(faults, []);
  });
}

test("the slider moves the vehicle, the source line, the events and the plots", async () => {
  desk.write("m.mission", ERRAND);
  const { page, summary, faults } = await desk.report(["sim", "m.mission"]);
  assert.match(await page.textContent("h1"), /^OK The mission finished/);
  const [[dock], [buoy]] = await Promise.all(["dock", "buoy"].map((id) => middle(page, `.waypoint:has-text("${id}") circle`)));
  await seek(page, 100);
  const [vehicle] = await middle(page, ".vehicle");
  assert.ok(Math.abs((vehicle - dock) / (buoy - dock) - 0.5) < 0.02);
  assert.equal(await page.textContent("#source .now"), "  goto(buoy);");
  assert.equal(await page.textContent("[data-of=speed]"), "1.00");
  await page.click("#events li:has-text('wait')");
  assert.equal(await page.textContent("#source .now"), "  wait(60);");
  await page.selectOption("#pace", "1000");
  await page.click("#play");
  await page.waitForSelector("#events .now:has-text('finish')");
  assert.equal(Number(await page.inputValue("#time")), summary.time_s);
  assert.deepEqual(faults, []);
});

test("the scale bar is true at every zoom", async () => {
  desk.write("m.mission", ERRAND);
  const { page } = await desk.report(["sim", "m.mission"]);
  const lengths = new Set();
  for (const button of ["#zoom-fit", "#zoom-in", "#zoom-in"]) {
    await page.click(button);
    const [[dock], [buoy]] = await Promise.all(["dock", "buoy"].map((id) => middle(page, `.waypoint:has-text("${id}") circle`)));
    const pixels = await page.locator("#scale path").evaluate((bar) => bar.getBBox().width);
    const metres = parseFloat(await page.textContent("#scale text"));
    assert.ok(Math.abs(((buoy - dock) / pixels) * metres - 200) < 0.5);
    lengths.add(metres);
  }
  assert.ok(lengths.size > 1);
});

test("the tails beat", async () => {
  const { page } = await desk.report(["sim", ...EXAMPLES.modboat, "--for", "20"]);
  const angles = new Set();
  for (const seconds of [10, 10.3, 10.6, 10.9]) {
    await seek(page, seconds);
    angles.add(await page.locator(".tail").first().getAttribute("transform"));
  }
  assert.ok(angles.size > 2);
});

test("a label, a command and a comment stay text", async () => {
  const text = "</script><img src=x onerror=alert(1)>";
  desk.write("m.mission", `defabswpt(0, 41, -8, "${text}"); // ${text}\n@initial { goto(0); external("a '${text}'", 1); }`);
  const { page, faults } = await desk.report(["sim", "m.mission"]);
  for (const part of [".waypoint title", "#source", "#events"]) assert.ok((await page.textContent(part)).includes(text));
  assert.deepEqual([await page.locator("img").count(), faults], [0, []]);
});

test("a sweep marks where runs failed, and the lines that none reached", async () => {
  desk.write("m.mission", `${ERRAND}\n@when(gale, wind_speed > 40kn) {\n  abortall();\n}`.replace("goto(buoy);", "enablecond(gale); goto(buoy);"));
  desk.write("s.toml", "[start]\nbattery = ['1%', '50%']");
  const { page, summary, faults } = await desk.report(["sim", "m.mission", "--scenario", "s.toml", "--runs", "40"]);
  assert.match(await page.textContent("h1"), new RegExp(`^Not OK ${summary.ok} of 40 runs ok`));
  assert.equal(await page.locator("#chart .mishap").count(), 40 - summary.ok);
  assert.deepEqual(await page.locator("#source .unreached").allTextContents(), ["  abortall();"]);
  assert.ok((await page.textContent("#sweep")).includes(summary.replay));
  assert.deepEqual(faults, []);
});

test("a boat's log has its dry run beside it", { timeout: 120_000 }, async () => {
  desk.write("m.mission", ERRAND.replace("cruise_speed, 1", "cruise_speed, max"));
  await desk.sail("m.mission", "lutra", "[current]\nspeed = 0.4\ntoward = 250\n[gps]\nsigma = 1");
  const { page, faults } = await desk.report(["replay", "boat.log", "--mission", "m.mission"]);
  await seek(page, 100);
  await photograph(page, "log-laptop");
  const [[boat], [dryRun]] = await Promise.all([".played", ".beside"].map((kind) => middle(page, `.vehicle${kind}`)));
  assert.ok(dryRun > boat + 50, "the dry run knows nothing of the head current");
  assert.equal(await page.textContent("#source .now"), "  goto(buoy);");
  assert.match(await page.textContent("header"), /The mission finished.*dry run: 0:0/);
  assert.deepEqual(faults, []);
  desk.write("m.mission", ERRAND);
  assert.throws(() => desk.missionc("replay", "boat.log", "--mission", "m.mission", "--report", "r.html"), /not the mission of run 1/);
});

test("a boat is not shown where its log does not know it to be", { timeout: 120_000 }, async () => {
  desk.write("m.mission", ERRAND);
  await desk.sail("m.mission", "lutra", '[current]\nspeed = 0.1\n[[at]]\ntime = 80\nfault = "gps_loss"\nfor = 150');
  const { page, faults } = await desk.report(["replay", "boat.log", "--mission", "m.mission"]);
  assert.match(await page.textContent("h1"), /^Not known The mission finished; the position was not known/);
  for (const [time, isShown] of [[5, true], [150, false], [260, true]]) {
    await seek(page, time);
    await photograph(page, `log-blind-${time}`);
    assert.equal(await page.isVisible(".vehicle.played"), isShown, `at ${time} s`);
  }
  assert.deepEqual(faults, []);
});
