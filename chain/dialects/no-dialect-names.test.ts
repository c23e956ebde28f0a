import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findChainId } from "../known-chains.ts";
import { DIALECTS } from "./dialects.ts";

// Two dialects are named for their chains, which other code does name.
const NAMES = Object.keys(DIALECTS)
  .filter((name) => findChainId(name) === null)
  .join("|");
const TITLES = Object.values(DIALECTS).map(({ title }) => title);

const WAYS_TO_ASK = [
  new RegExp(`["'\`](${NAMES})["'\`]`),
  new RegExp(`\\bDIALECTS\\.(${NAMES})\\b`),
  new RegExp(`\\b(${TITLES.join("|")})\\b`),
  /\bdialect\s*[!=]==?/,
  /[!=]==?\s*[\w.?]*\bdialect\b/,
  /\bdialect\??\.(startsWith|endsWith|includes|match|slice)\(/,
  /(\bswitch |\.(includes|has|test))\([\w.?]*\bdialect\)/,
];

/** A table that is keyed by the name is a test of it too. Only detection uses the registry in that way. */
const LOOKS_UP = /(?<!\bDIALECTS)(?<=[\w)\]}])\[[\w.?]*\bdialect\]/;

function namingsIn(source) {
  return source
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => !/^(\/\/|\/?\*)/.test(line))
    .filter((line) => [...WAYS_TO_ASK, LOOKS_UP].some((way) => way.test(line)));
}

test("no code outside chain/dialects tells a dialect by its name: it asks for a trait", () => {
  const root = join(import.meta.dirname, "../..");
  const files = globSync("{bot,chain,cli,commands,db,governance,sandbox,web}/**/*.{ts,tsx}", { cwd: root }).filter(
    (file) => !file.endsWith(".test.ts") && !file.startsWith("chain/dialects/"),
  );
  const found = files.flatMap((file) =>
    namingsIn(readFileSync(join(root, file), "utf8")).map((line) => `${file}: ${line}`),
  );
  expect(files).toContain("chain/open-governor.ts");
  expect(found).toEqual([]);
});

test.each([
  "const own = profile.dialect === wanted;",
  "if (wanted !== dao.profile.dialect) return;",
  'if (dialect.startsWith("oz")) return;',
  "if (COMPOUND.includes(profile.dialect)) return;",
  "switch (profile.dialect) {",
  "const title = NAMES[dialect];",

  'const compound = ["alpha", "bravo"];',
  'if (title === "Compound Bravo") return;',
  "if (dialectOf(profile) === DIALECTS.oz5) return;",
])("the search finds %s", (line) => {
  expect(namingsIn(line)).toEqual([line]);
});
