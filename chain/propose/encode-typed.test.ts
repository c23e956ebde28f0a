import { Interface } from "ethers";
import { describe, expect, it } from "vitest";
import { encodeTyped, readFunction, typedArguments } from "./encode-typed.ts";
import { actionOf, readSafeBatch } from "./safe-batch.ts";

const A = `0x${"a".repeat(40)}`;
const asItIs = async (address) => address;
const encoded = (signature, values) => new Interface([`function ${signature}`]).encodeFunctionData("f", values);

async function encode(signature, text) {
  const fragment = readFunction(signature);
  return encodeTyped(fragment, typedArguments(fragment, text), asItIs);
}

it.each([
  ["f()", "", []],
  ["f(address to, uint amount)", ` ${A} ,\n 123456789012345678901234567890`, [A, 123456789012345678901234567890n]],
  ["f(uint256,uint256,uint256)", "1.5 ether\n1e3\n0xff", [15n * 10n ** 17n, 1000, 255]],
  ["f(int8,int8,bool)", "-128, 127, TRUE", [-128, 127, true]],
  ["f(string)", "ipfs://a,b (c)", ["ipfs://a,b (c)"]],
  ["f(string,string,string)", '"a, \\"b\\"", “c, d”, ""', ['a, "b"', "c, d", ""]],
  [
    "f((address,uint8[])[],bytes,bytes2)",
    `[(${A}, [1,2]), ["${A}", []],], 0x, 0xABcd`,
    [
      [
        [A, [1, 2]],
        [A, []],
      ],
      "0x",
      "0xabcd",
    ],
  ],
])("encodes %s from %j", async (signature, text, values) => {
  expect(await encode(signature, text)).toBe(encoded(signature, values));
});

it("takes a declaration as Solidity writes it", () => {
  expect(readFunction("function f(bytes memory data) external payable;").format()).toBe("f(bytes)");
});

it.each([
  ["f(uint256)", "1.5", "must be a whole number"],
  ["f(uint256)", "1.000", "ambiguous"],
  ["f(uint256)", "-1", "negative"],
  ["f(uint256[])", "[1,000]", "split at its comma"],
  ["f(uint8)", "256", "too large"],
  ["f(int8)", "128", "too large"],
  ["f(bool)", "no", "true or false"],
  ["f(bytes32)", "0x01", "64 hex digits"],
  ["f(bytes)", "0x1", "even number"],
  ["f(uint8[2])", "[1]", "Give 2 values"],
  ["f(uint8[])", "1", "Give a list"],
  ["f(uint8)", "[1]", "not a list"],
  ["f(uint8[])", "[1", "] is missing"],
  ["f(uint8[])", "[1)", "closes nothing"],
  ["f(uint8,uint8)", "1,,2", "missing before a comma"],
  ["f(string,string)", '"a" "b"', "comma is missing"],
  ["f(string,string)", 'a, "b', "never closed"],
  ["f(uint8[])", "[".repeat(50), "nested"],
  ["f(uint7)", "1", "not a function's signature"],
])("refuses %s with %j", async (signature, text, words) => {
  await expect(encode(signature, text)).rejects.toMatchObject({
    name: "Refusal",
    message: expect.stringContaining(words),
  });
});

describe("a Safe Transaction Builder file", () => {
  async function read(transaction, chainId = "1") {
    const { transactions } = readSafeBatch(JSON.stringify({ chainId, transactions: [{ to: A, ...transaction }] }), 1);
    return actionOf(transactions[0], asItIs);
  }
  const calling = (inputs, values) => ({ contractMethod: { name: "f", inputs }, contractInputsValues: values });
  const amount = [{ name: "n", type: "uint256" }];

  it("reads lists and tuples, in a string or as JSON, and unnamed inputs", async () => {
    const components = [{ name: "who", type: "address" }, ...amount];
    const inputs = [
      { name: "pairs", type: "tuple[]", components },
      { name: "flags", type: "bool[]" },
      { name: "", type: "string" },
    ];
    const values = { pairs: `[["${A}",9007199254740993]]`, flags: [true, "false"], 2: "[a, b" };
    expect((await read(calling(inputs, values))).calldata).toBe(
      encoded("f((address,uint256)[],bool[],string)", [[[A, 9007199254740993n]], [true, false], "[a, b"]),
    );
  });

  it.each([
    ["uint256", ' "007" ', 7],
    ["uint256", "aaaaffff", 0xaaaaffff],
    ["int8", "-0x10", -16],
    ["bool", " TRUE ", true],
    ["bool[]", `[true, "False", '1', 0]`, [true, false, true, false]],
    ["uint8[][]", "[['1', 0x02], []]", [[1, 2], []]],
    ["address", A.slice(2), A],
    ["address[]", `['${A}', ${A}]`, [A, A]],
    ["bytes4", "0x12", "0x12000000"],
    ["bytes[]", "[0x123, 0x]", ["0x0123", "0x"]],
    ["string", undefined, ""],
    ["string", " it's [1] ", " it's [1] "],
    ["string[]", '["it\'s", "a, b"]', ["it's", "a, b"]],
  ])("reads the %s %j as Safe does", async (type, n, value) => {
    expect((await read(calling([{ name: "n", type }], { n }))).calldata).toBe(encoded(`f(${type})`, [value]));
  });

  it("reads a tuple by its names, a value in hex, and a function with no inputs", async () => {
    const inputs = [{ name: "pair", type: "tuple", components: [{ name: "who", type: "address" }, ...amount] }];
    const pair = `{"n": 9007199254740993, "who": "${A}"}`;
    expect((await read(calling(inputs, { pair }))).calldata).toBe(
      encoded("f((address,uint256))", [[A, 9007199254740993n]]),
    );
    expect(await read({ value: "0x10", contractMethod: { name: "f" } })).toMatchObject({
      value: 16n,
      calldata: encoded("f()", []),
    });
  });

  it.each([
    [calling(amount, { n: "1e18" }), 'Safe reads "1e18" as hex'],
    [{ contractMethod: { inputs: amount }, contractInputsValues: { n: "1" } }, "not a function that Gavel can read"],
    [{ operation: 1 }, "delegatecall"],
    [{ value: "0.5" }, "value, in wei"],
    [{ value: 1e20 }, "transactions.0.value"],
    [{ data: "0x123" }, "transactions.0.data"],
    [calling(amount, { n: 1e20 }), "JSON rounds such a number"],
    [calling(amount, {}), '"n": The value is missing'],
    [calling([{ type: "cat" }], {}), "not a function that Gavel can read"],
  ])("refuses %j", async (transaction, words) => {
    await expect(read(transaction)).rejects.toMatchObject({ name: "Refusal", message: expect.stringContaining(words) });
  });

  it("refuses a batch for another chain", async () => {
    await expect(read({}, "8453")).rejects.toThrow("made for Base, and this DAO is on Ethereum");
  });
});
