import type { Root } from "mdast";
import { fromMarkdown } from "mdast-util-from-markdown";
import { gfmFromMarkdown } from "mdast-util-gfm";
import { gfm } from "micromark-extension-gfm";

// The parser's time grows with the square of the marks in a block. Real proposals stay far below this.
const MAX_WORK = 4_000_000;
const MAX_MARKS = 10_000;
const MARK = /[*_~[\]<>|`\n]|[-+.)](?=[ \t])/g;
const MAX_NESTING = /^(?:[ \t]*(?:>|[-+*] |\d{1,9}[.)] )){40}/m;

/** A stranger's Markdown as a tree. Throws for a text that was made to hang the page. */
export function parseMarkdown(markdown: string): Root {
  const marks = markdown.split(/\n[ \t]*\n/).map((block) => block.match(MARK)?.length ?? 0);
  const work = marks.reduce((sum, count) => sum + count * count, 0);
  if (work > MAX_WORK || marks.reduce((sum, count) => sum + count + 1, 0) > MAX_MARKS || MAX_NESTING.test(markdown)) {
    throw new RangeError("The text has too much markup to be formatted.");
  }
  return fromMarkdown(markdown, { extensions: [gfm({ singleTilde: false })], mdastExtensions: [gfmFromMarkdown()] });
}
