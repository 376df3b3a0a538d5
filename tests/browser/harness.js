// Runs the real binaries, and opens their pages in headless Chromium.

import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const LAPTOP = { width: 1366, height: 768 };
export const PHONE = { width: 375, height: 740 };
const BINARIES = resolve(ROOT, process.env.CARGO_TARGET_DIR ?? "target", "debug");
const QUIET = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"];

export class Desk {
  folder = mkdtempSync(join(tmpdir(), "missionc-"));

  async start() {
    const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
    this.browser = await chromium.launch({ executablePath, args: QUIET });
  }

  async stop() {
    await this.browser?.close();
    rmSync(this.folder, { recursive: true });
  }

  write(name, text) {
    writeFileSync(join(this.folder, name), text);
  }

  /** A dry run that was not ok is no error. */
  missionc(...words) {
    const run = spawnSync(join(BINARIES, "missionc"), words, { cwd: this.folder, encoding: "utf8" });
    if (![0, 3].includes(run.status)) throw new Error(`${words.join(" ")}: ${run.error ?? run.stderr}`);
    return run.stdout;
  }

  read(name) {
    return readFileSync(join(this.folder, name));
  }

  /** Starts a program, and gives what `pattern` picks from its output, with the way to end it. */
  async serve(program, words, stream, pattern) {
    const child = spawn(join(BINARIES, program), words, { cwd: this.folder });
    const exited = once(child, "exit");
    for await (const line of createInterface(child[stream])) {
      const address = line.match(pattern)?.[1];
      if (!address) continue;
      child.stdout.resume();
      child.stderr.resume();
      return { address, end: () => (child.kill(), exited) };
    }
    throw new Error(`${program} has ended: ${child.stderr.read()}`);
  }

  /** Starts a new simulated boat, and gives the options that reach it. */
  async launch(vehicle, scenario, speedup) {
    this.write("afloat.toml", scenario);
    const autopilot = `protocol = "sim"\nscenario = "afloat.toml"\nspeedup = ${speedup}`;
    this.write("boat.toml", `vehicle = "${vehicle}"\nlisten = "tcp:127.0.0.1:0"\n[autopilot]\n${autopilot}`);
    for (const name of ["boat.key", "state"]) rmSync(join(this.folder, name), { recursive: true, force: true });
    this.missionc("keygen", "-o", "boat.key");
    const { address, end } = await this.serve("missiond", ["--config", "boat.toml"], "stderr", /^listening on .*?(\S+)$/);
    return { boat: ["--to", address, "--key", "boat.key"], end };
  }

  /** Runs a mission on a simulated boat, and fetches its log. */
  async sail(mission, vehicle, scenario) {
    const { boat, end } = await this.launch(vehicle, scenario, 1000);
    try {
      this.missionc("upload", mission, "--start", "--strip", ...boat);
      while (JSON.parse(this.missionc("status", "--json", ...boat)).state !== "finished") await sleep(50);
      this.missionc("stop", ...boat);
      this.missionc("logs", "-o", "boat.log", ...boat);
    } finally {
      await end();
    }
  }

  /** Gives the page, the JSON summary, and whatever the page has done that it should not. */
  async report(words, viewport = LAPTOP) {
    const summary = JSON.parse(this.missionc(...words, "--json", "--report", "report.html"));
    const [page, faults] = [await this.browser.newPage({ viewport, offline: true }), []];
    const url = pathToFileURL(join(this.folder, "report.html")).href;
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => faults.push(message.text()));
    page.on("request", (request) => request.url() === url || faults.push(request.url()));
    await page.goto(url);
    return { page, summary, faults };
  }
}

/** Moves the slider. */
export function seek(page, seconds) {
  return page.locator("#time").fill(String(Math.round(seconds * 10) / 10));
}

/** The middle of what is drawn for `selector`, in pixels. */
export function middle(page, selector) {
  return page.locator(selector).evaluate((element) => {
    const box = element.getBoundingClientRect();
    return [box.x + box.width / 2, box.y + box.height / 2];
  });
}

/** Keeps a picture to look at, if SCREENSHOTS names a folder. */
export async function photograph(page, name) {
  if (!process.env.SCREENSHOTS) return;
  await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
}
