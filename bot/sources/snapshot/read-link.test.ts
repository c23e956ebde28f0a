import { expect, it } from "vitest";
import { isSpaceName, readSpaceName } from "./read-link.ts";

const ID = `0x${"ab".repeat(32)}`;
const ADDRESS = `0x${"ab".repeat(20)}`;

it.each([
  "ens.eth",
  " ENS.eth\u200b ",
  "s:ens.eth",
  "`ens.eth`",
  "<https://snapshot.box/#/s:ens.eth>",
  "snapshot.box/#/s:ens.eth/",
  "https://snapshot.box/#/s%3Aens.eth/proposals?x=1",
  "https://testnet.snapshot.box/#/s-tn:ens.eth",
  "https://snapshot.org/#/ens.eth/about",
  "https://v1.snapshot.box/#/delegate/ens.eth",
  `https://snapshot.box/#/s:ens.eth/proposal/${ID}/votes?choice=1`,
  `https://snapshot.box/#/org/ens/s:ens.eth/proposal/${ID}`,
  `https://snapshot.box/#/s:ens.eth/profile/${ADDRESS}`,
  "https://snapshot.org/?ref=blog#/ens.eth",
  "https://snapshot.org/#/ens",
  "HTTPS://Snapshot.Box/#/S:ENS.ETH.",
])("reads %s", (typed) => {
  expect([isSpaceName(typed), readSpaceName(typed)]).toEqual([true, { id: "ens.eth" }]);
});

it.each([
  ["gov.sub.dao.shib", { id: "gov.sub.dao.shib" }],
  ["0xgov.eth", { id: "0xgov.eth" }],
  ["🦊.eth", { id: "🦊.eth" }],
  [`https://vote.example.org/#/proposal/${ID}`, { proposal: ID }],
  [`https://snapshot.box/#/org/ens/wg/proposal/${ID}`, { proposal: ID }],
  ["https://Vote.Example.org/#/", { domain: "vote.example.org" }],
  ["https://vote.example.org", { domain: "vote.example.org" }],
])("reads %s", (typed, name) => {
  expect([isSpaceName(typed), readSpaceName(typed)]).toEqual([true, name]);
});

it.each([
  ADDRESS,
  `https://etherscan.io/address/${ADDRESS}#code`,
  `https://snapshot.box/#/eth:${ADDRESS}`,
  "https://www.tally.xyz/gov/ens",
  "nonsense",
  "0x1234",
])("leaves %s to the governors", (typed) => expect(isSpaceName(typed)).toBe(false));

it.each(["", "two words", "https://snapshot.box/#/", `${"x".repeat(100_000)}.eth`, `sn:${ID}`])(
  "refuses what is no space (%#)",
  (typed) => {
    expect(() => readSpaceName(typed)).toThrow(/not a Snapshot space|on a chain/);
  },
);
