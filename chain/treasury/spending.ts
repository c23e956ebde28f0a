import { treasuryOf } from "../../governance/daos/contracts.ts";
import type { Spending } from "../../governance/figures/treasury.ts";
import type { GovernorProfile } from "../../governance/governor/profile.ts";
import type { Address, Hex } from "../../governance/hex.ts";
import { ZERO_ADDRESS } from "../../governance/hex.ts";
import type { Action } from "../../governance/proposals/proposal.ts";
import { calldataOf } from "../actions/decode.ts";
import { readCalls } from "../actions/read-calls.ts";
import type { Spend } from "../actions/spends.ts";
import { movementsOf, spendsOf } from "../actions/spends.ts";
import { dialectOf } from "../dialects/dialects.ts";

const MOST_MENTIONS = 50;
/** A word that holds an address, and is too large to be an amount. */
const ADDRESS_WORD = /^0{24}(?!0{8})/;

export function addressesIn(calldata: Hex): Address[] {
  const words = calldata.toLowerCase().slice(10).match(/.{64}/g) ?? [];
  return words.filter((word) => ADDRESS_WORD.test(word)).map((word) => `0x${word.slice(24)}`);
}

/** Being paid does not count as a mention, or any payee could have a token of its own shown. */
function mentionsOf(action: Action, profile: GovernorProfile): Address[] {
  const calldata = calldataOf(action);
  if (calldata === "0x" || spendsOf([action], profile).some(({ asset }) => asset !== "native")) return [];
  return [action.target, ...addressesIn(calldata)];
}

/** What the actions spend of what other contracts hold, such as a wallet that the treasury owns. */
function spentElsewhere(profile: GovernorProfile, actions: Action[]): Spend[] {
  const movements = readCalls(actions, profile).flatMap(movementsOf);
  return movements.filter(
    ({ from, to, approval }) => !approval && ![to, treasuryOf(profile), ZERO_ADDRESS].includes(from),
  );
}

/** `executor` runs the actions, where that is not the DAO's timelock. */
export function spendingOf(given: GovernorProfile, actions: Action[], executor?: Address): Spending {
  const profile = executor ? { ...given, timelock: executor } : given;
  const treasury = treasuryOf(profile);
  // Where the governor hands the timelock the ETH of each call, the treasury's own is never spent.
  const governorPays = dialectOf(profile).traits.etherFrom === "governor";
  const own = governorPays ? actions.map((action) => ({ ...action, value: 0n })) : actions;
  const paying = own.filter(({ target, value }) => value > 0n && target !== treasury);
  return {
    spends: [...spendsOf(own, profile), ...spentElsewhere(profile, own)].map(
      ({ asset, standard, amount, tokenId, from }) => ({
        ...(from !== treasuryOf(given) && { from }),
        token: asset === "native" ? null : asset,
        maybeNft: standard === "erc20-or-erc721",
        amount,
        tokenId,
      }),
    ),
    grants: readCalls(actions, profile).flatMap((reading) =>
      reading.kind === "decoded" && reading.args.exact && reading.meaning?.grants
        ? reading.meaning.grants(reading.args.values as never, reading.call)
        : [],
    ),
    payments: paying.map(({ target, value }) => ({ to: target, amount: value })),
    payees: [...new Set(spendsOf(actions, profile).map(({ to }) => to))],
    mentions: [...new Set(own.flatMap((action) => mentionsOf(action, profile)))].slice(0, MOST_MENTIONS),
  };
}
