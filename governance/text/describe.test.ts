import * as fc from "fast-check";
import { expect, describe as suite, test } from "vitest";
import { corpus, NEEDS_CORPUS, readCorpus } from "../../test/support/corpus.ts";
import { describe, descriptionText } from "./describe.ts";

const hex = (text, encoding = "utf8") => `0x${Buffer.from(text, encoding).toString("hex")}`;
const read = (text) => describe(hex(text));

test("repairs bytes that are not UTF-8", () => {
  expect(describe("0x2320476f80e2").title).toBe("Go\ufffd\ufffd");
});

test("reads a BOM, NULs, UTF-16 and Windows line ends as clean text", () => {
  expect(descriptionText(hex("\ufeff# A\0\r\nB"))).toBe("# A\nB");
  expect(descriptionText(hex("\ufeff# José", "utf16le"))).toBe("# José");
});

test("keeps a backslash and an n that stand beside real line breaks", () => {
  expect(descriptionText(hex("Move it\nto C:\\new"))).toBe("Move it\nto C:\\new");
});

test.each([
  ["**Fund it**\n===\nBody", "Fund it", "Body"],
  ["Send 1 ETH", "Send 1 ETH", ""],
  ["", "Untitled proposal", ""],
  ["# \u200d\u3164\n![](x.png)", "Untitled proposal", ""],
  ["\n\nFirst\nSecond", "First", "Second"],
  ["# First\\n\\nSecond\\nThird", "First", "Second Third"],
  ["#Fund it\nBody", "Fund it", "Body"],
  ["# Fund it\n# Fund `it`\n\nFund it\n\nBody", "Fund it", "Body"],
  ["https://forum.example/t/1\n\n# Fund it\nAuthor: Ann\n\nBody", "Fund it", "Body"],
  ["https://forum.example/t/1", "https://forum.example/t/1", ""],
  ["# Fund it\nPreamble\n## TL;DR\nThe point", "Fund it", "The point"],
  [
    "# Abstract\nWe pay for the next audit. It is due.",
    "We pay for the next audit.",
    "We pay for the next audit. It is due.",
  ],
  ["# Pay\n| Who | Sum |\n|-|-|\n| Ann | 5 |\n\nWhy", "Pay", "Why"],
  ["# Pay\n| Who | Sum |\n|-|-|\n| Ann | 5 |", "Pay", "• Who · Sum • Ann · 5"],
  ["# Pay\nTo:\n- Ann\n- Bo", "Pay", "To: • Ann • Bo"],
  ["<h1>Fund <b>it</b></h1><!-- no --><p>A &amp; B<br>C</p><script>x</script>", "Fund it", "A & B C"],
  [`![logo](data:image/png;base64,${"A".repeat(50_000)})\n# Fund it\nBody`, "Fund it", "Body"],
  ['---\ntitle: "Fund it"\nlayout: post\n---\nBody', "Fund it", "Body"],
  ["---\nlayout: post\n---\n# Fund it\nBody", "Fund it", "Body"],
  [JSON.stringify({ title: "Fund it", description: "One\n\n**Two**" }), "Fund it", "One Two"],
  [JSON.stringify({ title: "Fund it", summary: "One", description: "Two", pays: [5] }), "Fund it", "One Two pays: [5]"],
  ["---\nNote: it sells the farm\n---\n# Fund it\nBody", "Fund it", "Note: it sells the farm Body"],
  ["---\nIt sells the farm\n---\n# Fund it\nBody", "Fund it", "It sells the farm Body"],
  ["# Venue\n1. Lisbon\n2. Berlin\n   - Mitte", "Venue", "1. Lisbon 2. Berlin • Mitte"],
  ["3. Lisbon\n4. Berlin", "3. Lisbon", "4. Berlin"],
  [`{"title":"Fund it","body":"A\\nB"}\n\n#proposer=0x${"ab".repeat(20)}`, "Fund it", "A B"],
  ["# Venue\n1. Lisbon\n3. Berlin\n\nOr\n\n1. Rome\n1. Oslo", "Venue", "1. Lisbon 3. Berlin Or 1. Rome 2. Oslo"],
  ["# Venue\n<ol><li>Lisbon</li><li>Berlin</li></ol>", "Venue", "1. Lisbon 2. Berlin"],
  ['{"title":"Pay","wei":12345678901234567890123}', "Pay", "wei: 12345678901234567890123"],
  ["---\ntitle: >\n  Fund it\n---\nBody", "Fund it", "Body"],
  ["{not json", "{not json", ""],
  [`Fund it#proposer=0x${"aB".repeat(20)}`, "Fund it", ""],
  ["# Pay \u202eHTE 1&#x202e;\u0007", "Pay HTE 1", ""],
  ["# @everyone <@&123>", "@everyone <@&123>", ""],
])("finds the title and summary of description %#", (text, title, summary) => {
  expect(read(text)).toEqual({ title, summary });
});

test.each([
  ["[Vote here](https://evil.example)", "Vote here (https://evil.example)"],
  ["[Vote here][1]\n\n[1]: https://evil.example", "Vote here (https://evil.example)"],
  ['<a href="https://evil.example"><b>Vote here</b></a>', "Vote here (https://evil.example)"],
  ["[https://good.example](https://evil.example)", "https://good.example (https://evil.example)"],
  ["[Vote here](https://good.example@evil.example/)", "Vote here (evil.example/…)"],
  [`[Vote here](https://evil.example/${"a".repeat(80)})`, "Vote here (evil.example/…)"],
])("shows where %s leads", (link, shown) => {
  expect(read(`# Title\n${link}`).summary).toBe(shown);
});

test("cuts a long title and body, and splits no character", () => {
  const { title, summary } = read(`# ${"a".repeat(198)}🎉${"b".repeat(50)}\n${"words ".repeat(4400)}`);
  expect(title).toBe(`${"a".repeat(198)}…`);
  expect(summary).toBe(`${"words ".repeat(66).trim()}…`);
});

test.each([">", "- ", "1. ", "*a **b ", "[", "![[a](", "<a href='", "`a``", "a|b\n-|-\n", "a@", "\u0301", " "])(
  "finds the title above a megabyte of %j",
  (unit) => {
    expect(read(`# Title\n\n${unit.repeat(2 ** 20 / unit.length)}x`).title).toBe("Title");
  },
);

test("any description gives one line of title and of summary, within their limits", async () => {
  const unit = fc.oneof(
    fc.constantFrom(..."#*[]()<>|`{}\\\n\0 ", "&#0;", "Summary", "---\n"),
    fc.string({ unit: "binary" }),
  );
  const property = fc.property(fc.array(unit, { maxLength: 150, size: "max" }), (pieces) => {
    const { title, summary } = read(pieces.join(""));
    expect(title).toMatch(/^[^\0\n]{1,200}$/);
    expect(summary).toMatch(/^[^\0\n]{0,400}$/);
  });
  await fc.assert(property, { seed: 1, numRuns: 200 });
});

suite.skipIf(!corpus)(`real proposals (${NEEDS_CORPUS})`, () => {
  test("each opens with its own title and its abstract", () => {
    const openings = readCorpus("proposals.json")
      .map(({ description }) => read(description))
      .map(({ title, summary }) => [title, summary].map((text) => text.split(" ", 3).join(" ")).join(" / "));
    expect(openings).toEqual([
      "[EP 6.27] [Executable] / This proposal introduces",
      "Assign Ownership of / This Executable Proposal",
      "[Executable] Collective Working / This proposal executes",
      "[EP 6.28] ENS / Following on the",
      "[Executable] Replace DNSSEC / This proposal replaces",
      "[EP 6.39] [Executable] / ENS protocol revenue",
      "[6.47][Executable] Delegation Incentives / This is the",
      "[EP 6.49] SPP3: / The committee recommends",
      "UNIfication / This vote covers",
      "This document (“AIP-1.2”) / This document (“AIP-1.2”)",
      "Update Security Council / The ArbitrumDAO Constitution",
      "This AIP proposes / This AIP proposes",
      "AIP 6: Activate / This vote relates",
    ]);
  });
});
