// Joins the text, the chart, the file and the boat.

import { one } from "../../report/assets/dom.js";
import { ask, onClick, reason, singly, tell } from "./api.js";
import { watchBoat } from "./boat.js";
import { Chart } from "./chart.js";
import { File } from "./file.js";
import { Text } from "./text.js";

async function open() {
  const [setup, known] = await Promise.all([ask("setup"), ask("read")]);
  one("#name", HTMLElement).textContent = document.title = setup.name;
  /** The text that the chart shows, which its marks are places in. */
  let drawn = "";

  const redraw = singly(async () => {
    const asked = text.value;
    const view = await ask("view", { text: asked });
    if (asked !== text.value) return;
    text.show(view);
    // The handle in the hand is a place in the old text. Dropping it redraws.
    if (chart.isDragging) return;
    drawn = asked;
    chart.show(view);
  });

  /**
   * Makes the edits that the server gives for `asked`, unless the text has moved on.
   * @param {string} name
   * @param {string} asked
   */
  async function edit(name, asked, request = {}) {
    try {
      const { edits, remarks = [] } = await ask(name, { text: asked, ...request });
      if (asked !== text.value) throw new Error("the text has changed meanwhile; try again");
      text.apply(edits);
      tell(remarks.join(" "));
    } catch (error) {
      tell(reason(error), true);
    }
    redraw();
  }

  const text = new Text(known.text, () => {
    chart.showTrail([]);
    file.saveSoon();
    redraw();
  });
  const file = new File(text, known);
  const chart = new Chart(
    setup.shoreline,
    (change, resolution) => edit("change", drawn, { change, resolution }),
    (range) => drawn === text.value && text.reveal(range),
  );
  await redraw();
  if (setup.boat) watchBoat(setup.boat, chart, () => text.value);
  onClick("#format", () => edit("format", text.value));
  onClick("#dry-run", () => dryRun(text.value, chart));
}

/**
 * Plays it in its own report, and leaves its track on the chart.
 * @param {string} text
 * @param {Chart} chart
 */
async function dryRun(text, chart) {
  const [button, dialog, frame] = [one("#dry-run", HTMLButtonElement), one("#run", HTMLDialogElement), one("#run iframe", HTMLIFrameElement)];
  Object.assign(button, { disabled: true, textContent: "Running…" });
  try {
    const { report, trail } = await ask("dry-run", { text });
    chart.showTrail(trail);
    frame.src = `${report}#play`;
    dialog.onclose = () => frame.removeAttribute("src");
    dialog.showModal();
  } finally {
    Object.assign(button, { disabled: false, textContent: "Dry run" });
  }
}

open().catch((error) => Object.assign(one("#saved", HTMLOutputElement), { value: reason(error), className: "bad" }));
