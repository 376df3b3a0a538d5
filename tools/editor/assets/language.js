// Colours a mission's text.

import { HighlightStyle, StreamLanguage, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";

/** @type {[RegExp, string | null][]} */
const TOKENS = [
  [/^\/\/.*/, "comment"],
  [/^"(?:[^"\\]|\\.)*"?/, "string"],
  [/^\.(?:lt|le|gt|ge|eq|ne)\./i, null],
  [/^@[\p{L}\d_]*|^(?:if|else|while|repeat|proc)\b/iu, "keyword"],
  [/^(?:[nsew] ?)?[\d.]+ ?[°º](?: ?[\d.]+ ?['"′″’”]*)*(?: ?[nsew]\b)?/i, "number"],
  [/^\d*\.?\d+(?:[a-z]+(?:\/[sh]\b)?|%)?/i, "number"],
  [/^[\p{L}_][\p{L}\d_]*(?=\s*\()/u, "typeName"],
  [/^[\p{L}_$][\p{L}\d_]*/u, null],
];

const mission = StreamLanguage.define({
  startState: () => ({ isInComment: false }),
  token(stream, state) {
    if (state.isInComment || stream.match("/*")) {
      state.isInComment = !stream.match(/^.*?\*\//);
      if (state.isInComment) stream.skipToEnd();
      return "comment";
    }
    const found = TOKENS.find(([pattern]) => stream.match(pattern));
    if (!found) stream.next();
    return found?.[1] ?? null;
  },
  languageData: { commentTokens: { line: "//" } },
});

const colours = HighlightStyle.define([
  { tag: tags.comment, color: "#66717a" },
  { tag: tags.string, color: "#1d7a46" },
  { tag: tags.keyword, color: "#8a2f8f", fontWeight: "600" },
  { tag: tags.number, color: "#a4500a" },
  { tag: tags.typeName, color: "#14508c" },
]);

export const language = [mission, syntaxHighlighting(colours)];
