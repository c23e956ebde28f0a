import { parse } from "csv-parse/sync";
import { describe, expect, it } from "vitest";
import { textCell } from "./csv.ts";

const readBack = (text) => parse(`${textCell(text)},end`)[0][0];

describe("a cell of text", () => {
  it.each(["Pros:\n- cheap (for now)\n- fast; +1 from me\n@bob agrees", 'Déjà "vu", naïve', "a;=b", " indented"])(
    "stays as it was: %j",
    (text) => {
      expect(readBack(text)).toBe(text);
    },
  );

  it.each([
    ["=1+1", "'=1+1"],
    [" \t@SUM(A1)", "' \t'@SUM(A1)"],
    ["\u200b＝1", "'\u200b＝1"],
    ['ok;=HYPERLINK ("x")', 'ok;\'=HYPERLINK ("x")'],
    ["ok\n-2+3+cmd|' /C calc'!A0", "ok\n'-2+3+cmd|' /C calc'!A0"],
    ["ok\t +WEBSERVICE(A1)", "ok\t' +WEBSERVICE(A1)"],
  ])("cannot be run, even where semicolons or tabs split it: %j", (text, cell) => {
    expect(readBack(text)).toBe(cell);
  });
});
