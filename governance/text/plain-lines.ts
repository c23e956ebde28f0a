import type { Nodes } from "mdast";
import { fromMarkdown } from "mdast-util-from-markdown";
import { gfmFromMarkdown } from "mdast-util-gfm";
import { gfm } from "micromark-extension-gfm";
import { oneLine } from "./cut.ts";
import { defuse } from "./defuse.ts";
import { itemNumbers } from "./item-numbers.ts";

/** One line of a Markdown document as a reader sees it. `data` is a table row or a line of code. */
export interface Line {
  kind: "heading" | "prose" | "item" | "data";
  text: string;
  /** Of an item in a numbered list. */
  number?: number;
}

// The parser's time grows with the square of the markup, and its stack with the nesting.
const MAX_CHARACTERS = 5000;
const MAX_MARKS = 400;
const MARK = /[*_~[\]<>|`\n]|[-+.)](?=[ \t])/g;

/** How far the opening is looked for behind comments and inlined images. */
const MAX_SEARCHED = 128 * 1024;

const MAX_URL = 60;
const HTML_BLOCK = /^(?:br|p|div|h[1-6]|li|tr|ul|ol|table|blockquote|details|summary|hr|pre)$/i;
const HTML_INLINE =
  /^(?:a|b|i|u|s|em|strong|span|img|sub|sup|code|font|center|small|del|t[dh]|thead|tbody|html|body)$/i;

/** The opening lines of a Markdown document in plain text, for a bounded amount of work. */
export function plainLines(markdown: string): Line[] {
  const source = opening(withoutHtml(markdown.slice(0, MAX_SEARCHED)));
  const tree = fromMarkdown(source, {
    extensions: [gfm({ singleTilde: false })],
    mdastExtensions: [gfmFromMarkdown()],
  });
  const definitions = new Map(
    tree.children.flatMap((node) => (node.type === "definition" ? [[node.identifier, node.url]] : [])),
  );
  return linesOf(tree, "prose", definitions, source);
}

function opening(markdown: string): string {
  const prefix = markdown.replace(/(?<=\S) {3,}/g, "  ").slice(0, MAX_CHARACTERS);
  return prefix.slice(0, [...prefix.matchAll(MARK)][MAX_MARKS]?.index);
}

/** Rewrites common HTML as Markdown and drops what shows nothing, so that an inlined image cannot use up the opening. */
function withoutHtml(markdown: string): string {
  let marker = "-";
  return markdown
    .replace(/<!--.*?(?:-->|$)|<(script|style)\b.*?(?:<\/\1>|$)/gis, "")
    .replace(/\bdata:image\/[^\s)"']+[)"']?/g, (uri) => uri.slice(-1).replace(/[^)"']/, ""))
    .replace(/<a\s[^<>]{0,200}?href=["']([^"'<>]{1,500})["'][^<>]{0,200}>(.{0,500}?)<\/a>/gi, "[$2](<$1>)")
    .replace(/<(\/?)([a-z][a-z0-9]*)(?:\s[^<>]*|\/)?> ?/gi, (tag, closing: string, name: string) => {
      if (!closing && /^h\d$/i.test(name)) return "\n\n# ";
      if (/^[ou]l$/i.test(name)) marker = !closing && /^ol$/i.test(name) ? "1." : "-";
      if (!closing && /^li$/i.test(name)) return `\n${marker} `;
      if (HTML_BLOCK.test(name)) return "\n";
      if (!HTML_INLINE.test(name)) return tag;
      return tag.endsWith(" ") || /^t[dh]$/i.test(name) ? " " : "";
    });
}

function linesOf(node: Nodes, kind: Line["kind"], definitions: Map<string, string>, source: string): Line[] {
  switch (node.type) {
    case "heading":
      return split("heading", textOf(node, definitions));
    case "paragraph":
    case "html":
      return split(kind, textOf(node, definitions)).map((line, at) => (at > 0 ? { ...line, kind: "prose" } : line));
    case "code":
      return split("data", node.value);
    case "tableRow":
      return split("data", node.children.map((cell) => textOf(cell, definitions)).join(" · "));
    case "footnoteDefinition":
      return [];
    case "list": {
      const numbers = node.ordered ? itemNumbers(node, source) : [];
      return node.children.flatMap((item, at) => {
        const [first, ...rest] = linesOf(item, "item", definitions, source);
        const number = numbers[at];
        return first ? [number === undefined ? first : { ...first, number }, ...rest] : [];
      });
    }
    default:
      if (!("children" in node)) return [];
      return node.children.flatMap((child) => linesOf(child, kind, definitions, source));
  }
}

function split(kind: Line["kind"], text: string): Line[] {
  return text
    .split("\n")
    .map((line) => ({ kind, text: oneLine(line) }))
    .filter((line) => /[^\p{Default_Ignorable_Code_Point}\s]/u.test(line.text));
}

function textOf(node: Nodes, definitions: Map<string, string>): string {
  if (node.type === "break") return "\n";
  if ("value" in node) return node.value;
  if (!("children" in node)) return "";
  const text = node.children.map((child) => textOf(child, definitions)).join("");
  if (node.type === "link") return withDestination(text, node.url);
  if (node.type === "linkReference") return withDestination(text, definitions.get(node.identifier) ?? "");
  // Struck-out words would otherwise read as if they still held.
  return node.type === "delete" ? "" : text;
}

function withDestination(text: string, url: string): string {
  if (!text.trim() || !url || url.startsWith("#")) return text;
  if ([text, `http://${text}`, `mailto:${text}`].includes(url)) return text;
  return `${text} (${destination(url)})`;
}

/** A long URL, or one that hides its host behind a user name, is shown by its host alone. */
function destination(url: string): string {
  const parsed = URL.canParse(url) ? new URL(url) : null;
  return parsed?.host && (url.length > MAX_URL || parsed.username) ? `${parsed.host}/…` : url;
}

/** One line of a proposal's text, safe to put in a message. */
export function drawLine({ kind, text, number }: Line): string {
  const safe = defuse(text, 1500);
  // Escaped, or Discord would count the list afresh.
  if (number !== undefined) return `${number}\\. ${safe}`;
  if (kind === "heading") return `\n**${safe}**`;
  return kind === "item" ? `• ${safe}` : safe;
}
