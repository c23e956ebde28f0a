import { expect, test } from "vitest";
import { fromJson } from "../../db/json.ts";
import { whyItFails } from "./analysis.ts";
import { analysisView } from "./lines.ts";

const contracts = { chainId: 1, address: `0x${"3".repeat(40)}`, timelock: null, token: null };
const action = { text: "Pause 0x12ab…34cd", decoded: true, warnings: ["Grants a role"], addresses: [] };
const simulation = { verdict: "fails", reason: "Action 1: The contract is paused." };
const stored = (more) => fromJson(JSON.stringify({ actions: [action], simulation, ...more }));
const textsOf = ({ effects }) => effects.lines.map(({ text }) => text);

test("an analysis that was stored as sentences alone is drawn as it was", () => {
  const view = analysisView(stored({}), contracts);
  expect(view).toMatchObject({ actions: [action], simulation });
  expect(textsOf(view)).toEqual(["Grants a role", "Pause 0x12ab…34cd"]);
  expect(whyItFails(stored({}))).toBe("Action 1: The contract is paused.");
});

test("so is one that has sentences beside its effects", () => {
  const list = [
    { kind: "shape", on: contracts.address, concern: "rules", names: ["function 0x12345678"], accounts: [] },
    { kind: "call", action: 0, read: "known" },
  ];
  const names = { currency: "ETH", contracts: {}, familiar: [] };
  const effects = { basis: "calldata", at: 1, list, names, scale: null, nfts: [] };
  expect(textsOf(analysisView(stored({ effects }), contracts))).toEqual([
    "On the governor (0x3333…3333), function 0x12345678 may change the DAO's rules",
    "Pause 0x12ab…34cd",
  ]);
});
