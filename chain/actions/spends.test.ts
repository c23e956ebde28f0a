import { toBeHex } from "ethers";
import { expect, test } from "vitest";
import { call, named, pay } from "../../test/support/actions.ts";
import { spendsOf } from "./spends.ts";

const [treasury, ann, asset] = [0xaa, 0xbb, 0xcc].map((number) => toBeHex(number, 20));
const profile = { address: treasury, timelock: null, token: null };
const move = (from, to) => call(asset, "transferFrom(address,address,uint256)", [from, to, 9]);

test("lists what leaves the treasury, in order", () => {
  const actions = [
    pay(ann, 1n),
    named(asset, "transfer(address,uint256)", [ann, 2], 3n),
    call(asset, "safeTransferFrom(address,address,uint256)", [treasury, ann, 4]),
    call(asset, "safeBatchTransferFrom(address,address,uint256[],uint256[],bytes)", [treasury, ann, [5], [6], "0x"]),
    move(treasury, ann),
  ];
  const spends = [
    { asset: "native", standard: "native", amount: 1n, tokenId: null },
    { asset: "native", standard: "native", amount: 3n, tokenId: null },
    { asset, standard: "erc20", amount: 2n, tokenId: null },
    { asset, standard: "erc721", amount: 1n, tokenId: 4n },
    { asset, standard: "erc1155", amount: 6n, tokenId: 5n },
    { asset, standard: "erc20-or-erc721", amount: 9n, tokenId: 9n },
  ];
  expect(spendsOf(actions, profile)).toMatchObject(spends);
  expect(spendsOf(actions, profile).map(({ to }) => to)).toEqual([ann, asset, ann, ann, ann, ann]);
});

test("leaves out approvals, other people's money and what stays in the treasury", () => {
  const actions = [
    pay(ann, 0n),
    pay(treasury, 1n),
    call(asset, "approve(address,uint256)", [ann, 1]),
    call(ann, "relay(address,uint256,bytes)", [asset, 1, "0x"]),
    move(ann, treasury),
    move(ann, asset),
  ];
  expect(spendsOf(actions, profile)).toEqual([]);
});
