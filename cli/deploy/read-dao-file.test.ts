import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { parseDaoFile } from "../../ignition/dao-file.ts";
import { readDaoFile } from "./read-dao-file.ts";

const folder = mkdtempSync(join(tmpdir(), "gavel-dao-file-"));
afterAll(() => rmSync(folder, { recursive: true }));

const CLEAN = '{\n"name": "Café",\n"membership": {\n"kind": "members"\n}\n}\n';

function read(contents: string | Buffer) {
  writeFileSync(join(folder, "dao.json"), contents);
  const { json, ...source } = readDaoFile(join(folder, "dao.json"));
  return parseDaoFile(json, { ...source, deployer: `0x${"1".repeat(40)}` });
}

describe("reading a DAO file", () => {
  it.each([
    ["UTF-16 and CRLF", Buffer.from(`\uFEFF${CLEAN.replaceAll("\n", "\r\n")}`, "utf16le")],
    ["a BOM", `\uFEFF${CLEAN}`],
    ["comments and a trailing comma", `// Ours\n${CLEAN.replace('"members"', '"members",')}`],
  ])("is the same with %s", (_, contents) => {
    expect(read(contents)).toEqual(read(CLEAN));
  });

  it("finds a CSV beside the file, wherever the command runs", () => {
    writeFileSync(join(folder, "list.csv"), Buffer.from(`\uFEFFaddress\r\n0x${"2".repeat(40)}\r\n`, "utf16le"));
    expect(read(CLEAN.replace('"members"', '"members", "members": "list.csv"')).membership).toMatchObject({
      holdings: [{ address: `0x${"2".repeat(40)}` }],
    });
  });

  it.each([
    [
      CLEAN.replace('"members"', '"members",\n"symbl": "A"'),
      'dao.json, line 5 (membership.symbl): "symbl" is an unknown',
    ],
    [CLEAN.replace('"members"', '"members",\n"members": [\n"0x12"]'), "line 6 (membership.members[0])"],
    [CLEAN.replace('"members"', '"members",\n"members": "gone.csv"'), "gone.csv does not exist"],
    [CLEAN.replace('"members"', '"members",\n"kind": "nft"'), 'line 5: "kind" is given twice'],
    [CLEAN.replace('"members"', '"token", "cap": 100.00000000000000001'), "line 4: JSON rounds"],
    [CLEAN.replace('"Café",', '"Café"'), "line 3: this is not valid JSON (comma expected)"],
    [CLEAN.replace('"Café"', "“Café”"), "straight double quotes"],
    [CLEAN.replace('"name": "Café",', ""), 'line 1 (name): "name" is missing'],
    [Buffer.from(CLEAN, "latin1"), "Save the file as UTF-8"],
    ["", "not valid JSON"],
    ["[]", "expected object"],
    ["[".repeat(100_000), "nested"],
  ])("names the line and the cause of fault %#", (contents, cause) => {
    expect(() => read(contents)).toThrow(cause);
  });
});
