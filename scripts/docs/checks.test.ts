import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { enterNewFolder } from "../../test/support/folder.ts";
import { brokenLinks, brokenMentions, longCells, missingPaths, unreachablePages } from "./checks.ts";
import { readManual } from "./manual.ts";

describe("the manual", () => {
  const manual = readManual(join(import.meta.dirname, "../.."));

  it("is found", () => expect([...manual.pages.keys()]).toEqual(expect.arrayContaining(["README.md", "docs/api.md"])));
  it("has no broken link", () => expect(brokenLinks(manual)).toEqual([]));
  it("has every page that another file names", () => expect(brokenMentions(manual)).toEqual([]));
  it("names no file that is gone", () => expect(missingPaths(manual)).toEqual([]));
  it("has no page that the README does not lead to", () => expect(unreachablePages(manual)).toEqual([]));
  it("has no paragraph in a table", () => expect(longCells(manual)).toEqual([]));
});

describe("the checks", () => {
  /** Written apart from the names of the made-up pages, which would otherwise count as mentions. */
  const DOCS = "docs";

  function manualOf(files: Record<string, string>) {
    enterNewFolder();
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, text);
    }
    return readManual(process.cwd());
  }

  it.each([
    ["[a](gone.md)", "gone.md leads to no file"],
    ["[a](a.MD)", "a.MD leads to no file"],
    ["![a](gone.png)", "gone.png leads to no file"],
    ['<img src="gone.png">', "gone.png leads to no file"],
    ["[a]: gone.md", "gone.md leads to no file"],
    ["[a](a.md#gone)", "a.md#gone leads to no heading"],
    ["[a](#top)", "#top leads to no heading"],
    ["[a](https://example)", "https://example is not a whole https URL"],
    ["[a](htps://example.org)", "htps://example.org is not a whole https URL"],
  ])("find %s", (link, fault) => {
    expect(brokenLinks(manualOf({ "README.md": link, "a.md": "# Top" }))).toEqual([`README.md:1: ${fault}`]);
  });

  it("make anchors as GitHub does", () => {
    const headings =
      "# `/dao add`, [then](https://example.org) wait\n# It's V1 & V2\n# Café_1\n# Same\n# Same\n```\n# No\n```";
    const anchors = manualOf({ "README.md": headings }).pages.get("README.md").anchors;
    expect([...anchors]).toEqual(["dao-add-then-wait", "its-v1--v2", "café_1", "same", "same-1"]);
  });

  it("find a page or a heading that a message names and that is gone", () => {
    const source = `"See ${DOCS}/a.md#top, ${DOCS}/a.md#end, ../${DOCS}/b.md and other/${DOCS}/c.md."`;
    expect(brokenMentions(manualOf({ [`${DOCS}/a.md`]: "# Top", "cli/a.ts": source }))).toEqual([
      `cli/a.ts: ${DOCS}/a.md#end leads to no heading`,
      `cli/a.ts: ${DOCS}/b.md leads to no file`,
    ]);
  });

  it("find a source file that is gone", () => {
    const manual = manualOf({ "README.md": "`cli/a.ts` `cli/b.ts` `cli/NAME.ts` `other/c.ts`", "cli/a.ts": "" });
    expect(missingPaths(manual)).toEqual(["README.md:1: cli/b.ts does not exist"]);
  });

  it("find a page that only it links to", () => {
    const pages = { [`${DOCS}/a.md`]: "[b](b.md#x)", [`${DOCS}/b.md`]: "", [`${DOCS}/c.md`]: "[c](c.md)" };
    expect(unreachablePages(manualOf({ "README.md": `[a](${DOCS}/a.md)`, ...pages }))).toEqual([`${DOCS}/c.md`]);
  });

  it("find a long cell, and one with two sentences", () => {
    const rows = ["A", "-", "word ".repeat(20), "word ".repeat(21), "It is 0.5 ETH.", "One. Two"];
    expect(longCells(manualOf({ "README.md": rows.map((row) => `| ${row} |`).join("\n") }))).toEqual([
      "README.md:4: a cell has 21 words, and may have 20",
      "README.md:6: a cell has more than one sentence",
    ]);
  });
});
