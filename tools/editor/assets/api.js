// Talks to `missionc edit`, and tells the user what it says.

import { one } from "../../report/assets/dom.js";

/** @typedef {{ line: number, character: number }} Place */
/** @typedef {{ start: Place, end: Place }} Range */
/** @typedef {{ range: Range, newText: string }} Edit */
/** @typedef {{ lat: number, lon: number }} Position */
/** @typedef {{ key: number, id: string, label: string, at: Position, range: Range }} Mark */
/** @typedef {{ key: number, corners: number[] }} Ring */
/** @typedef {{ range: Range, severity: "error" | "warning" | "note", code: string, message: string, help: string, fixes: { name: string, edit: Edit }[] }} Problem */
/** @typedef {{ waypoints: Mark[], corners: Mark[], box: Position[] | null, keepOuts: Ring[], scans: Ring[], legs: number[][], diagnostics: Problem[], vehicle: string, bytes: number | null }} View */

const NOTICE_MILLISECONDS = 8000;
let noticeTimer = 0;

/**
 * @param {string} name
 * @param {object} request
 * @returns {Promise<any>}
 */
export async function ask(name, request = {}) {
  const options = { method: "POST", headers: { "X-Token": location.hash.slice(1) }, body: JSON.stringify(request) };
  const response = await fetch(`/api/${name}`, options).catch(() => {
    throw new Error("missionc edit is no longer running");
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

/** @param {unknown} error */
export function reason(error) {
  const text = error instanceof Error ? error.message : String(error);
  return text.startsWith("missionc") ? text : text.charAt(0).toUpperCase() + text.slice(1);
}

/** @param {string} text */
export function tell(text, isBad = false) {
  const notice = one("#notice", HTMLElement);
  notice.textContent = text;
  notice.classList.toggle("bad", isBad);
  clearTimeout(noticeTimer);
  noticeTimer = setTimeout(() => (notice.textContent = ""), NOTICE_MILLISECONDS);
}

/** @param {unknown} error */
export function complain(error) {
  tell(reason(error), true);
}

/**
 * Gives a button its work.
 * @param {string} selector
 * @param {() => unknown} work
 */
export function onClick(selector, work) {
  one(selector, HTMLButtonElement).addEventListener("click", () => Promise.resolve().then(work).catch(complain));
}

/**
 * Makes `work` run one at a time. Calls that come meanwhile make it run once more.
 * @param {() => Promise<void>} work
 */
export function singly(work) {
  let [isRunning, isDue] = [false, false];
  return async () => {
    isDue = true;
    if (isRunning) return;
    isRunning = true;
    while (isDue) {
      isDue = false;
      await work().catch(complain);
    }
    isRunning = false;
  };
}
