import { globSync, readFileSync } from "node:fs";
import { AbiCoder, concat, ErrorFragment, hexlify, id } from "ethers";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { Reverted } from "./errors.ts";
import { explainRevert } from "./explain-revert.ts";

const UNKNOWN = "The contract refused, with an error of its own that Gavel does not know.";

function explain(signature, ...args) {
  const { selector, inputs } = ErrorFragment.from(signature);
  return explainRevert(new Reverted(concat([selector, AbiCoder.defaultAbiCoder().encode(inputs, args)])));
}

function unexplained(errors) {
  const withZeroes = ({ selector, inputs }) => new Reverted(selector + "00".repeat(32 * inputs.length));
  return errors.filter((error) => explainRevert(withZeroes(error)).sentence === UNKNOWN).map((error) => error.format());
}

function errorsIn(...patterns) {
  const abi = globSync(patterns).flatMap((file) => JSON.parse(readFileSync(file, "utf8")).abi);
  return abi.filter(({ type }) => type === "error").map((error) => ErrorFragment.from(error));
}

test("every error that Gavel's own contracts declare has words", () => {
  const source = globSync("contracts/**/*.sol", { exclude: ["**/*.t.sol", "contracts/tools/**", "contracts/test/**"] })
    .map((file) => readFileSync(file, "utf8"))
    .join("\n");
  const declared = errorsIn("artifacts/contracts/**/*.sol/*.json").filter(({ name }) =>
    source.includes(`error ${name}(`),
  );
  expect(declared.length).toBeGreaterThan(20);
  expect([...new Set(unexplained(declared))]).toEqual([]);
});

test("every error of OpenZeppelin's governor, timelock and token standards has words", () => {
  const names = "{IGovernor,TimelockController,IERC20Errors,IERC721Errors,IERC1155Errors}";
  const errors = errorsIn(`node_modules/@openzeppelin/contracts/build/contracts/${names}.json`);
  expect(errors.length).toBeGreaterThan(40);
  expect(unexplained(errors)).toEqual([]);
});

test("a proposal in the wrong state is said to be in the state that it is", () => {
  const state = (current, expected) =>
    explain("GovernorUnexpectedProposalState(uint256,uint8,bytes32)", 1, current, `0x${expected.padStart(64, "0")}`);
  expect(state(0, "02")).toEqual({ cause: "voting-closed", sentence: "Voting on this proposal has not opened yet." });
  expect(state(3, "10")).toEqual({
    cause: "wrong-state",
    sentence: "This proposal was defeated, so that cannot be done now.",
  });
});

test("an unknown reason is quoted on one short line", () => {
  expect(explain("Error(string)", "Vault:\n\u202elocked").sentence).toBe(
    'The contract refused, saying: "Vault: locked"',
  );
  expect(explain("Error(string)", "🎉".repeat(5000)).sentence).toBe(
    `The contract refused, saying: "${"🎉".repeat(160)}…"`,
  );
});

test("panics, old tokens and nodes that send no data are explained", () => {
  expect(explain("Panic(uint256)", 0x12).sentence).toBe("The contract stopped because it divided by zero.");
  expect(explain("Error(string)", "ERC20: transfer amount exceeds balance").cause).toBe("insufficient-funds");
  expect(explainRevert(new Reverted("0x", "execution reverted: voter already voted")).cause).toBe("already-voted");
  expect(explainRevert(new Reverted("0x", "insufficient funds")).cause).toBe("insufficient-funds");
});

test("no revert data throws or shows a selector", async () => {
  const known = ["Error(string)", "Panic(uint256)", "NftExceededCap(uint256)", "Unheard()"].map((each) =>
    id(each).slice(0, 10),
  );
  const plain = fc.property(
    fc.constantFrom(...known),
    fc.uint8Array({ maxLength: 100, size: "max" }),
    (selector, rest) => {
      expect(explainRevert(new Reverted(hexlify(concat([selector, rest])))).sentence).toMatch(/^[A-Z](?!.*0x).*\.$/);
    },
  );
  await fc.assert(plain, { seed: 4, numRuns: 200 });
});
