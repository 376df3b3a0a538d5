// Keeps the file and the page in step, and lets neither overwrite the other's change.

import { one } from "../../report/assets/dom.js";
import { ask, onClick, reason, singly } from "./api.js";

/** Milliseconds of quiet before a save, and between looks at the file. */
const QUIET = 300;
const LOOK = 1000;

export class File {
  /**
   * @param {import("./text.js").Text} text
   * @param {{ text: string, revision: string }} known what the file held when it was last read or written
   */
  constructor(text, known) {
    this.text = text;
    this.known = known;
    this.timer = 0;
    this.mustLoad = false;
    this.sync = singly(() => this.exchange().catch((error) => this.say(`Not saved. ${reason(error)}`, true)));
    this.say("Saved");
    setInterval(() => this.timer || this.sync(), LOOK);
    onClick("#load", () => ((this.mustLoad = true), this.sync()));
    addEventListener("beforeunload", (event) => this.isChanged() && event.preventDefault());
  }

  isChanged() {
    return this.text.value !== this.known.text;
  }

  /** @param {string} words */
  say(words, isBad = false) {
    const saved = one("#saved", HTMLOutputElement);
    saved.value = words;
    saved.classList.toggle("bad", isBad);
  }

  saveSoon() {
    if (!this.isChanged()) return;
    this.say("Saving…");
    clearTimeout(this.timer);
    this.timer = setTimeout(() => ((this.timer = 0), this.sync()), QUIET);
  }

  async exchange() {
    const found = await ask("read", { revision: this.known.revision });
    let hasConflict = found.text !== null;
    if (hasConflict && (this.mustLoad || !this.isChanged() || found.text === this.text.value)) {
      [this.known, hasConflict] = [found, false];
      if (this.isChanged()) this.text.replace(found.text);
    } else if (!hasConflict && this.isChanged()) {
      const text = this.text.value;
      const { revision } = await ask("save", { text, revision: this.known.revision });
      hasConflict = revision === null;
      if (!hasConflict) this.known = { text, revision };
    }
    this.mustLoad &&= hasConflict;
    one("#conflict", HTMLElement).hidden = !hasConflict;
    this.say(hasConflict ? "Not saved" : this.isChanged() ? "Saving…" : "Saved", hasConflict);
  }
}
