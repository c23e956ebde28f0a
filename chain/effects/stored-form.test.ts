import { concat, MaxUint256, toBeHex, ZeroAddress } from "ethers";
import { afterAll, expect, test } from "vitest";
import { fromJson, toJson } from "../../db/json.ts";
import { analysisView } from "../../governance/effects/lines.ts";
import { UNREADABLE_ACTIONS } from "../../governance/proposals/proposal.ts";
import { startLocalChain } from "../../sandbox/local-chain.ts";
import { call, named, pay } from "../../test/support/actions.ts";
import { ann, bo, clubOn, ETH } from "../../test/support/examined.ts";
import { encodeCall } from "../abi.ts";
import { KNOWN_FUNCTIONS } from "../actions/read-calls.ts";
import { RpcRefused } from "../errors.ts";

const club = await clubOn(await startLocalChain());
afterAll(club.close);
const { governor, treasury, token, nft, errand, profile, chain, look } = club;

/** No name or argument here has a space, so any value with one, but for an NFT's address and id, is Gavel's wording. */
function sentencesIn(value) {
  if (typeof value === "string") return /\s/.test(value) && !/^0x[\da-f]{40} \d+$/.test(value) ? [value] : [];
  return typeof value === "object" && value ? Object.values(value).flatMap(sentencesIn) : [];
}

/** What a member is shown, having checked that none of it was stored. */
function drawnFromStore(analysis) {
  const json = toJson(analysis);
  expect([...new Set(sentencesIn(JSON.parse(json)))]).toEqual([]);
  const view = analysisView(fromJson(json), profile);
  expect(view).toEqual(analysisView(analysis, profile));
  return view;
}

function sample(type, number, account) {
  if (type.isArray()) return Array(number ? 6 : 0).fill(sample(type.arrayChildren, number, account));
  if (type.isTuple()) return type.components.map((each) => sample(each, number, account));
  const [, bits] = /^uint(\d+)$/.exec(type.type) ?? [];
  if (bits) return BigInt.asUintN(Number(bits), number);
  const others = { address: account, bool: number > 0n, bytes: number ? encodeCall("pause()") : "0x" };
  return { ...others, string: number ? "ipfs://x" : "", bytes32: toBeHex(number, 32) }[type.type];
}

test.each(Object.entries({ governor, treasury, token, nft, errand, "an empty address": ann }))(
  "no known call of %s is stored as a sentence",
  async (_, target) => {
    const values = [
      [0n, ZeroAddress],
      [1n, treasury],
      [90n * ETH, bo],
      [MaxUint256, bo],
    ];
    for (const [number, account] of values) {
      const actions = [...KNOWN_FUNCTIONS.values()].map(({ fragment }) =>
        call(
          target,
          fragment.format(),
          fragment.inputs.map((type) => sample(type, number, account)),
        ),
      );
      const { actions: shown } = drawnFromStore(await look(actions));
      expect(shown.filter(({ text }) => /^[A-Z][a-z]+ \S/.test(text))).toHaveLength(KNOWN_FUNCTIONS.size);
    }
  },
);

test("nor is a payment, or a call that Gavel cannot read", async () => {
  const pause = call(errand, "pause()", [], 1n);
  const { actions } = drawnFromStore(
    await look([
      pay(ann, 20n * ETH),
      pay(ann, 0n),
      pay(treasury, 0n),
      call(governor, "mystery()"),
      named(errand, "tune(uint8[],bool[],string)", [[1, 2], [], "loud"]),
      { ...pause, calldata: `${pause.calldata}00` },
      { ...pause, calldata: encodeCall("burn(uint256)", [1]).slice(0, -2) },
      { ...pause, signature: "f(bool[])", calldata: concat([new Uint8Array(20_000)]) },
    ]),
  );
  expect(actions.map(({ text }) => text.split(" ")[0]).join()).toBe("Send,Send,Do,Unknown,Call,Pause,Malformed,Unread");
});

const refusing = {
  ...chain,
  request: (method, params) =>
    method === "eth_getCode" ? Promise.reject(new RpcRefused(-32_602, "No.")) : chain.request(method, params),
};

test.each([
  ["Action 2: The treasury does not have enough ETH.", [pay(ann, ETH), pay(ann, 50n * ETH)]],
  [
    "Action 1: The treasury does not hold enough of the token.",
    [call(token, "transfer(address,uint256)", [ann, 101n * ETH])],
  ],
  ["Action 1: A quorum cannot be more than 100%.", [call(governor, "updateQuorumNumerator(uint256)", [101])]],
  ["Action 1: The contract refused without giving a reason.", [call(token, "mystery()")]],
  ["There are no actions that Gavel could try.", UNREADABLE_ACTIONS],
  ["The node that Gavel uses could not run the simulation.", [pay(ann, ETH)], refusing],
])("nor is the verdict: %s", async (reason, actions, via = chain) => {
  expect(drawnFromStore(await look(actions, {}, via)).simulation.reason).toBe(reason);
});
