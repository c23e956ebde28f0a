import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { AbiCoder, hexlify } from "ethers";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { blob, damaged, hostileData, sharedList, sizeOf, word } from "../test/support/hostile-abi.ts";
import { abiTypes, decodeAbi } from "./decode-abi.ts";

const RUNS = { seed: 11, numRuns: 400 };
const abi = AbiCoder.defaultAbiCoder();
const bytes = (limits) => fc.uint8Array(limits).map(hexlify);

const SCALARS = {
  address: bytes({ minLength: 20, maxLength: 20 }),
  bool: fc.boolean(),
  uint8: fc.bigInt(0n, 255n),
  uint256: fc.bigInt(0n, 2n ** 256n - 1n),
  int24: fc.bigInt(-(2n ** 23n), 2n ** 23n - 1n),
  bytes4: bytes({ minLength: 4, maxLength: 4 }),
  bytes: bytes({ maxLength: 70 }),
  string: fc.string({ unit: "binary" }).chain((text) => fc.constantFrom(text, `\ufeff${text}`)),
};

/** A type's name, and a source of its values. */
function typed(depth) {
  const scalar = fc.constantFrom(...Object.entries(SCALARS));
  if (depth === 0) return scalar;
  const inner = typed(depth - 1);
  return fc.oneof(
    scalar,
    inner.map(([type, values]) => [`${type}[]`, fc.array(values, { maxLength: 3 })]),
    inner.map(([type, values]) => [`${type}[2]`, fc.tuple(values, values)]),
    fc.tuple(inner, inner).map(([[one, ones], [other, others]]) => [`(${one},${other})`, fc.tuple(ones, others)]),
  );
}

const encoded = fc.array(typed(3), { minLength: 1, maxLength: 3 }).chain((list) => {
  const types = abiTypes(...list.map(([type]) => type));
  return fc
    .tuple(...list.map(([, values]) => values))
    .map((values) => ({ types, values, data: abi.encode(types, values) }));
});

test("reads whatever ethers encodes, in one reading", async () => {
  const same = fc.property(encoded, ({ types, values, data }) => {
    expect(decodeAbi(types, data)).toEqual(values);
  });
  await fc.assert(same, RUNS);
});

test("what it reads from damaged data is what ethers reads, and no larger than the data", async () => {
  const cases = encoded.chain(({ types, data }) => fc.tuple(fc.constant(types), fc.oneof(damaged(data), hostileData)));
  let read = 0;
  const faithful = fc.property(cases, ([types, data]) => {
    const values = decodeAbi(types, data);
    if (values === null) return;
    read++;
    expect(sizeOf(values)).toBeLessThanOrEqual(sizeOf(data));
    expect(abi.encode(types, values)).toBe(abi.encode(types, abi.decode(types, data)));
  });
  await fc.assert(faithful, RUNS);
  expect(read).toBeGreaterThan(RUNS.numRuns / 10);
});

test("offsets that share bytes are followed only as often as the caller allows", () => {
  const list = (count) => `0x${word(32)}${sharedList(count, blob("ab".repeat(320)))}`;
  expect(decodeAbi(abiTypes("bytes[]"), list(2))).toBeNull();
  expect(decodeAbi(abiTypes("bytes[]"), list(2), 2)[0]).toHaveLength(2);
  expect(decodeAbi(abiTypes("bytes[]"), list(3), 2)).toBeNull();
});

test.each([
  ["a length that no data backs", "uint256[]", word(32) + word(2n ** 32n - 1n)],
  ["a fixed length that no data backs", "uint256[4000000000]", word(1)],
  ["endless items of no size", "()[]", word(32) + word(2n ** 200n)],
  ["endless lists of no size", "uint256[0][]", word(32) + word(2n ** 200n)],
  [
    "empty lists that share offsets",
    "bytes[][][]",
    word(32) + sharedList(999, sharedList(999, sharedList(999, word(0)))),
  ],
])("refuses %s", (_case, type, digits) => {
  expect(decodeAbi(abiTypes(type), `0x${digits}`, 2)).toBeNull();
});

/** ethers' ways to decode, none of which bounds its work. Its coder may be named only to encode. */
function decodersIn(source) {
  const imported = [...source.matchAll(/import\s([^;]*?)from "ethers[^"]*"/g)].map(([, names]) => names).join();
  const rest = source.replace(/import\s[^;]*;/g, "").replace(/AbiCoder\.defaultAbiCoder\(\)\s*\.encode\(/g, "");
  return [
    ...(imported.match(/\*|\bethers\b|\bInterface\b|\w*Contract\w*|\w*Provider\b|AbiCoder as/g) ?? []),
    ...(rest.match(/\bAbiCoder\b|import\("ethers/g) ?? []),
  ];
}

test("no other code decodes ABI data: it uses decodeAbi, wordAt or bytesAt", () => {
  const root = join(import.meta.dirname, "..");
  const files = globSync("{bot,chain,cli,commands,db,governance,web}/**/*.{ts,tsx}", { cwd: root });
  const found = files
    .filter((file) => !file.endsWith(".test.ts"))
    .flatMap((file) => decodersIn(readFileSync(join(root, file), "utf8")).map((name) => `${file}: ${name}`));
  expect(files).toContain("chain/events.ts");
  expect(found).toEqual([]);
  expect(decodersIn('import { Interface } from "ethers"; AbiCoder.defaultAbiCoder().decode()')).toHaveLength(2);
});
