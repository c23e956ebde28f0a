import type { Nodes, Root } from "mdast";
import { fromMarkdown } from "mdast-util-from-markdown";
import { gfmFromMarkdown } from "mdast-util-gfm";
import { gfm } from "micromark-extension-gfm";

/** Lines, list items and cells in all. Within it stay 2,000 rows of eight columns, or a list of 4,000. */
const MOST_STRUCTURE = 30_000;
const LINE_WEIGHT = 3;
const LINE_OR_ITEM = /\n|>|[-+*.)](?=[ \t])/g;
const UNDERLINE = { pattern: /^[ \t>]*(?:=+|-+)[ \t]*$/gm, weight: 30 };
/** A bare web address takes time by the square of the punctuation in it. */
const ADDRESS = { pattern: /(?::\/\/|www\.)\S*/gi, punctuation: /[^\p{L}\p{N}|/=%-]/gu, squaresPerWeight: 500 };
const TOO_DEEP = /^(?:[ \t]*(?:>|[-+*][ \t]|\d{1,9}[.)][ \t])){40}/m;

/** The parser's time grows with the square of the marks in one paragraph or cell. Real proposals stay far below these. */
const MARKS = { few: 100, squares: 4_000_000, inAll: 40_000 };
const MARK = /[*_~[\]<`]/g;
const INLINE = [
  "attention",
  "autolink",
  "codeText",
  "htmlText",
  "labelEnd",
  "labelStartImage",
  "labelStartLink",
  "strikethrough",
];

/** A text as a tree. Each part that was past a limit stands in it as a word, which `split` turns back into that part. */
export interface Parsed {
  root: Root;
  /** What the tree's positions refer to. */
  source: string;
  split(text: string): (string | { unformatted: string })[];
}

type Range = [start: number, end: number];

const countOf = (pattern: RegExp, text: string) => text.match(pattern)?.length ?? 0;

function treeOf(source: string, disabled: string[] = []): Root {
  const extensions = [gfm({ singleTilde: false }), { disable: { null: disabled } }];
  return fromMarkdown(source, { extensions, mdastExtensions: [gfmFromMarkdown()] });
}

/** What stands between blank lines. Fenced code stays in one piece. */
function blocksOf(source: string): Range[] {
  const blocks: Range[] = [];
  let [fence, isOpen] = ["", false];
  for (const { 0: line, index } of source.matchAll(/^.*$/gm)) {
    const [, marks = "", rest = ""] = /^ {0,3}(`{3,}(?!.*`)|~{3,})(.*)/.exec(line) ?? [];
    const last = blocks[blocks.length - 1];
    if (!fence && !line.trim()) isOpen = false;
    else if (isOpen && last) last[1] = index + line.length;
    else isOpen = blocks.push([index, index + line.length]) > 0;
    if (!fence) fence = marks;
    else if (marks.startsWith(fence) && !rest.trim()) fence = "";
  }
  return blocks;
}

function weightOf(block: string): number {
  const squares = (block.match(ADDRESS.pattern) ?? []).reduce(
    (sum, url) => sum + countOf(ADDRESS.punctuation, url) ** 2,
    0,
  );
  return (
    countOf(/\|/g, block) +
    LINE_WEIGHT * (1 + countOf(LINE_OR_ITEM, block)) +
    UNDERLINE.weight * countOf(UNDERLINE.pattern, block) +
    squares / ADDRESS.squaresPerWeight
  );
}

/** The blocks that have too much structure. Neighbours are joined, so that they cannot be many. */
function tooLarge(source: string): Range[] {
  const found: Range[] = [];
  let [left, follows] = [MOST_STRUCTURE, false];
  for (const [start, end] of blocksOf(source)) {
    const block = source.slice(start, end);
    const weight = weightOf(block);
    const fits = weight <= left && !TOO_DEEP.test(block);
    const last = found[found.length - 1];
    if (fits) left -= weight;
    else if (follows && last) last[1] = end;
    else found.push([start, end]);
    follows = !fits;
  }
  return found;
}

function runsOf(node: Nodes): Range[] {
  if (["paragraph", "heading", "tableCell"].includes(node.type) && "children" in node) {
    const [first, last] = [node.children[0], node.children[node.children.length - 1]];
    return [[first?.position?.start.offset ?? 0, last?.position?.end.offset ?? 0]];
  }
  return "children" in node ? node.children.flatMap(runsOf) : [];
}

/** The paragraphs, headings and cells that have too many marks. A parse that ignores all marks says where each is. */
function tooMarked(source: string): Range[] {
  if (countOf(MARK, source) ** 2 <= MARKS.squares) return [];
  const left = { ...MARKS };
  return runsOf(treeOf(source, INLINE)).filter(([start, end]) => {
    const marks = countOf(MARK, source.slice(start, end));
    const squares = marks > MARKS.few ? marks * marks : 0;
    if (marks > left.inAll || squares > left.squares) return true;
    left.inAll -= marks;
    left.squares -= squares;
    return false;
  });
}

/** Parses a stranger's Markdown in a bounded time. */
export function parseMarkdown(markdown: string): Parsed {
  // Random, so that the text cannot hold it.
  const word = `part${Math.random().toString(36).slice(2)}x`;
  const standIn = new RegExp(`${word}(\\d+)x`);
  const parts: string[] = [];
  function setAside(source: string, ranges: Range[]): string {
    const kept = ranges.map(([start, end], at) => {
      const number = parts.push(source.slice(start, end)) - 1;
      return `${source.slice(ranges[at - 1]?.[1] ?? 0, start)}${word}${number}x`;
    });
    return kept.join("") + source.slice(ranges[ranges.length - 1]?.[1] ?? 0);
  }
  const split: Parsed["split"] = (text) =>
    text.split(standIn).map((piece, at) => (at % 2 ? { unformatted: parts[Number(piece)] ?? "" } : piece));

  const whole = markdown.replace(/\r\n?/g, "\n");
  try {
    const bounded = setAside(whole, tooLarge(whole));
    const source = setAside(bounded, tooMarked(bounded));
    return { root: treeOf(source), source, split };
  } catch {
    // It was nested deeper than the stack goes.
    const source = setAside(whole, [[0, whole.length]]);
    return { root: treeOf(source), source, split };
  }
}
