import type { Hex } from "../hex.ts";
import { asMarkdown, jsonFields } from "./as-markdown.ts";
import { cutAtWord } from "./cut.ts";
import { type Line, plainLines } from "./plain-lines.ts";

const MAX_BYTES = 128 * 1024;
const MAX_TITLE = 200;
const MAX_BORROWED_TITLE = 120;
const MAX_SUMMARY = 400;
const ENOUGH_SUMMARY = 80;

const SUMMARY_LABEL =
  /^(?:\d\.? )?(?:(?:simple|executive|proposal|high[ -]level) )?(?:abstract|summary|overview|tl;? ?dr) ?(?::|$) ?/i;
const OTHER_LABEL =
  /^(?:(?:non-?)?constitutional|proposal|title(?=:)|description|introduction|background|context|motivation|rationale|specifications?|details) ?:?$/i;
const METADATA =
  /^(?:category|authors?|status|type|date|created|tags|discussions?(?:-to)?|forum|snapshot|layout|slug) ?: /i;
const BARE_URL = /^(?:https?|ipfs):\/\/\S+$/i;

/** A description's bytes as text, whatever they hold. For display only: queue and execute hash the bytes. */
export function descriptionText(bytes: Hex): string {
  const encoding = /^0xfffe/i.test(bytes) ? "utf-16le" : "utf-8";
  const text = new TextDecoder(encoding)
    .decode(Buffer.from(bytes.slice(2), "hex"))
    .replace(/[\0\ufeff]/g, "")
    .replace(/\r\n?/g, "\n");
  // Beside real line breaks, or in JSON, a backslash and an n are what the author meant.
  return text.trim().includes("\n") || jsonFields(text) ? text : text.replace(/(?:\\r)?\\n/g, "\n");
}

/** A proposal's title and summary, each one line of plain, still hostile, text. The summary may be empty. */
export function describe(bytes: Hex): { title: string; summary: string } {
  const lines = plainLines(asMarkdown(descriptionText(bytes.slice(0, 2 + 2 * MAX_BYTES))));
  const first = lines.find(isContent);
  if (!first) return { title: cutAtWord(lines[0]?.text ?? "Untitled proposal", MAX_TITLE), summary: "" };

  const at = lines.indexOf(first);
  const opensSection = lines.slice(0, at + 1).some((line) => SUMMARY_LABEL.test(line.text));
  if (first.kind !== "heading" && (opensSection || first.text.length > MAX_TITLE)) {
    const title = cutAtWord(firstSentence(first.text.replace(SUMMARY_LABEL, "")), MAX_BORROWED_TITLE);
    return { title, summary: summarise(lines, title) };
  }
  const title = first.text.replace(/^(?:title|proposal): /i, "").replace(/^#+(?=\p{Lu}\p{Ll})/u, "");
  return { title: cutAtWord(numbered(first, title), MAX_TITLE), summary: summarise(lines.slice(at + 1), title) };
}

const numbered = ({ number }: Line, text: string) => (number === undefined ? text : `${number}. ${text}`);

function isLabel({ text }: Line): boolean {
  return OTHER_LABEL.test(text) || text.replace(SUMMARY_LABEL, "") === "";
}

function isContent(line: Line): boolean {
  return !isLabel(line) && !METADATA.test(line.text) && !BARE_URL.test(line.text);
}

function firstSentence(text: string): string {
  return /^.{20,}?[.!?](?= \p{Lu})/u.exec(text.slice(0, MAX_TITLE))?.[0] ?? text;
}

/** The author's own abstract if there is one, else the first prose, else a table or code. */
function summarise(lines: Line[], title: string): string {
  const abstract = lines.findIndex((line) => SUMMARY_LABEL.test(line.text));
  const prose = lines.filter((line) => line.kind !== "data");
  const candidates = [lines.slice(Math.max(abstract, 0)).filter((line) => line.kind !== "data"), prose, lines];
  return candidates.map((candidate) => firstSection(candidate, title)).find(Boolean) ?? "";
}

function firstSection(lines: Line[], title: string): string {
  let summary = "";
  for (const line of lines) {
    const startsSection = line.kind === "heading" || isLabel(line);
    if (startsSection && summary.length >= ENOUGH_SUMMARY) break;
    const text = line.text.replace(SUMMARY_LABEL, "");
    if (startsSection || !isContent(line) || text === title) continue;
    summary += `${line.kind === "prose" || line.number !== undefined ? " " : " • "}${numbered(line, text)}`;
  }
  return cutAtWord(summary.trim(), MAX_SUMMARY);
}
