// The source, its history, and the list of its problems.

import { autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory, redo, redoDepth, undo, undoDepth } from "@codemirror/commands";
import { bracketMatching, indentUnit } from "@codemirror/language";
import { setDiagnostics } from "@codemirror/lint";
import { EditorView, drawSelection, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import { one } from "../../report/assets/dom.js";
import { ask, onClick } from "./api.js";
import { language } from "./language.js";

/** @import { Edit, Place, Problem, Range, View } from "./api.js" */

export class Text {
  /**
   * @param {string} text
   * @param {() => void} onChange
   */
  constructor(text, onChange) {
    const extensions = [
      [lineNumbers(), history(), drawSelection(), highlightActiveLine(), bracketMatching(), indentUnit.of("    "), language],
      keymap.of([...defaultKeymap, ...historyKeymap]),
      autocompletion({ override: [(context) => this.complete(context)], icons: false }),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "The mission" }),
      EditorView.updateListener.of((update) => {
        if (!update.docChanged) return;
        this.offerHistory();
        onChange();
      }),
    ];
    this.editor = new EditorView({ doc: text, extensions, parent: one("#text", HTMLElement) });
    this.offerHistory();
    onClick("#undo", () => undo(this.editor));
    onClick("#redo", () => redo(this.editor));
    // The keys work from the chart too.
    document.addEventListener("keydown", (event) => {
      if (event.defaultPrevented || !(event.ctrlKey || event.metaKey) || !/^[yz]$/i.test(event.key)) return;
      event.preventDefault();
      (event.key === "z" && !event.shiftKey ? undo : redo)(this.editor);
    });
  }

  get value() {
    return this.editor.state.doc.toString();
  }

  offerHistory() {
    one("#undo", HTMLButtonElement).disabled = undoDepth(this.editor.state) === 0;
    one("#redo", HTMLButtonElement).disabled = redoDepth(this.editor.state) === 0;
  }

  /** @param {Range} range */
  span({ start, end }) {
    const { doc } = this.editor.state;
    const offset = (/** @type {Place} */ place) => Math.min(doc.line(Math.min(place.line + 1, doc.lines)).from + place.character, doc.length);
    return { from: offset(start), to: offset(end) };
  }

  /**
   * Makes them one step of the history.
   * @param {Edit[]} edits
   */
  apply(edits) {
    const changes = edits.map((edit) => ({ ...this.span(edit.range), insert: edit.newText }));
    const effects = changes.slice(0, 1).map((first) => EditorView.scrollIntoView(this.editor.state.changes(changes).mapPos(first.from), { y: "nearest" }));
    this.editor.dispatch({ changes, effects, annotations: isolateHistory.of("full") });
  }

  /** @param {string} insert */
  replace(insert) {
    this.editor.dispatch({ changes: { from: 0, to: this.editor.state.doc.length, insert }, annotations: isolateHistory.of("full") });
  }

  /** @param {Range} range */
  reveal(range) {
    const { from, to } = this.span(range);
    this.editor.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
  }

  /** @param {import("@codemirror/autocomplete").CompletionContext} context */
  async complete(context) {
    if (!context.explicit && !context.matchBefore(/[\w@]/)) return null;
    const line = context.state.doc.lineAt(context.pos);
    const position = { line: line.number - 1, character: context.pos - line.from };
    const { range, options } = await ask("complete", { text: context.state.doc.toString(), position });
    return { from: line.from + range.start.character, options };
  }

  /** @param {View} view of the text as it is now */
  show({ diagnostics, vehicle, bytes }) {
    const underlines = diagnostics.map(({ range, severity, message }) => ({ ...this.span(range), severity: severity === "note" ? /** @type {const} */ ("info") : severity, message }));
    this.editor.dispatch(setDiagnostics(this.editor.state, underlines));
    const count = (/** @type {string} */ severity) => {
      const found = diagnostics.filter((it) => it.severity === severity).length;
      return found ? [`${found} ${severity}${found > 1 ? "s" : ""}`] : [];
    };
    const verdict = one("#verdict", HTMLOutputElement);
    verdict.value = [...count("error"), ...(bytes ? [`Compiles for the ${vehicle}: ${bytes} bytes`] : []), ...count("warning")].join(", ");
    verdict.classList.toggle("bad", !bytes);
    one("#problems", HTMLElement).replaceChildren(...diagnostics.map((it) => this.item(it)));
  }

  /** @param {Problem} problem */
  item({ range, severity, code, message, help, fixes }) {
    const [item, text] = [Object.assign(document.createElement("li"), { className: severity }), this.value];
    item.append(`Line ${range.start.line + 1}: ${message} (${code})`, Object.assign(document.createElement("small"), { textContent: help }));
    item.addEventListener("click", () => this.value === text && this.reveal(range));
    for (const { name, edit } of fixes) {
      const button = Object.assign(document.createElement("button"), { type: "button", textContent: name });
      button.addEventListener("click", () => this.value === text && this.apply([edit]));
      item.append(button);
    }
    return item;
  }
}
