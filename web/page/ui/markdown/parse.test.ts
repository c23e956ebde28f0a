import * as fc from "fast-check";
import { expect, it } from "vitest";
import { parseMarkdown } from "./parse.ts";

const nodesOf = (node) => [node, ...(node.children ?? []).flatMap(nodesOf)];

function read(markdown) {
  const { root, split } = parseMarkdown(markdown);
  const pieces = nodesOf(root).flatMap(({ value }) => (value ? split(value) : []));
  return {
    count: (type) => nodesOf(root).filter((node) => node.type === type).length,
    unformatted: pieces.flatMap((piece) => piece.unformatted ?? []),
    text: pieces.map((piece) => piece.unformatted ?? piece).join(" "),
  };
}

const TANGLE = "*a ".repeat(2100).trim();

it("formats a payroll of 1,000 rows with a link, code and bold in each", () => {
  const row = (at) => `| ${at} | [Member](https://example.org/${at}) | \`0x${"ab".repeat(20)}\` | **1,200** | March |`;
  const { count, unformatted } = read(
    ["|a|b|c|d|e|", "|-|-|-|-|-|", ...Array.from({ length: 1000 }, (_, at) => row(at))].join("\r\n"),
  );
  expect([count("tableRow"), count("link"), count("strong"), unformatted]).toEqual([1001, 1000, 1000, []]);
});

it.each([
  ["cell", `|a|b|\n|-|-|\n|${TANGLE}|**kept**|`, "tableCell", 4],
  ["item", `- ${TANGLE}\n- **kept**`, "listItem", 2],
  ["heading", `## ${TANGLE}\n**kept**`, "heading", 1],
  ["quoted paragraph", `> ${TANGLE}\n>\n> **kept**`, "blockquote", 1],
])("sets aside one tangled %s, and nothing else of its block", (_name, markdown, type, many) => {
  const { count, unformatted } = read(markdown);
  expect([count(type), count("strong"), unformatted]).toEqual([many, 1, [TANGLE]]);
});

it("does not take a paragraph for a table because its lines have bars", () => {
  expect(read(`| ${"*a ".repeat(20)}|\n`.repeat(200)).unformatted).toHaveLength(1);
});

it.each([
  ["dots after an address", `https://a.example/${".".repeat(5000)}x`],
  ["brackets after a host", `www.a.example/${")".repeat(5000)}x`],
  ["underlined headings", "a\n=\n".repeat(2000).trim()],
])("sets aside %s, which have no marks and are slow all the same", (_name, part) => {
  expect(read(`**Kept**\n\n${part}`).unformatted).toEqual([part]);
});

it("joins all that is past the limit into one part", () => {
  const { count, unformatted } = read("a\n\n".repeat(20_000));
  expect([count("paragraph"), unformatted.length]).toEqual([10_001, 1]);
});

it("loses no word, whatever stands around a part that is set aside", () => {
  const odd = fc.constantFrom(
    "```",
    "~~~",
    "<!--",
    "-->",
    "<pre>",
    "> ",
    "- ",
    "[",
    "](",
    "[a]: ",
    "|a|\n|-|",
    "    ",
    "\\",
    "`",
  );
  const block = fc.oneof(odd, fc.constantFrom(`${TANGLE} needle`, `${"> ".repeat(50)}needle`));
  const joint = fc.constantFrom("\n", "\n\n");
  const property = fc.property(fc.array(fc.tuple(block, joint), { maxLength: 6 }), (parts) => {
    const markdown = parts.flat().join("");
    expect(read(markdown).text.split("needle")).toHaveLength(markdown.split("needle").length);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
});
