import { readKind } from "../../../chain/membership/kind.ts";
import { callAction } from "../../../chain/propose/propose-call.ts";
import { lacksSetter } from "../../../chain/propose/setters.ts";
import type { VotingToken } from "../../../governance/governor.ts";
import { parseAmount } from "../../../governance/parse-amount.ts";
import { Refusal } from "../../../governance/refusal.ts";
import { currencyOf, type Plan, type Request, required } from "../request.ts";
import { quorum, type Setter, threshold, timelockDelay, votingDelay, votingPeriod } from "./governor-settings.ts";

/** In the order of the contract's phases. */
const PHASES = [/^(?:closed?|off)$/i, /^pre-?sale$/i, /^(?:public|open|on)$/i];

type Read = (typed: string, request: Request, token: VotingToken) => bigint;
type Setters = Partial<Record<string, [signature: string, read: Read]>>;

const price: Read = (typed, request) => parseAmount(typed, currencyOf(request));
const count: Read = (typed) => parseAmount(typed, { decimals: 0 });
const tokens: Read = (typed, _request, token) => parseAmount(typed, token);

const phase: Read = (typed) => {
  const index = PHASES.findIndex((wording) => wording.test(typed));
  if (index === -1) throw new Refusal("Write closed, presale or public.");
  return BigInt(index);
};

const closing: Read = (typed) => {
  if (PHASES[0]?.test(typed)) return 0n;
  throw new Refusal("This DAO's sale is open while it has a price. Write closed, or set the sale price to open it.");
};

/** A setting of Gavel's own membership contracts, by their kind. */
function membership(setters: Setters): Setter {
  return async (request, typed) => {
    const { token } = request.dao.profile;
    const setter = token && setters[(await readKind(request.chain, token)) ?? ""];
    return setter ? callAction(token.address, setter[0], setter[1](typed, request, token)) : null;
  };
}

const onBoth = (signature: string, read: Read) => membership({ token: [signature, read], nft: [signature, read] });

const SETTINGS: Record<string, [label: string, setter: Setter]> = {
  "voting-delay": ["Voting delay", votingDelay],
  "voting-period": ["Voting period", votingPeriod],
  quorum: ["Quorum", quorum],
  threshold: ["Proposal threshold", threshold],
  "timelock-delay": ["Timelock delay", timelockDelay],
  sale: ["Sale", membership({ token: ["setSalePrice(uint256)", closing], nft: ["setSalePhase(uint8)", phase] })],
  "sale-price": [
    "Sale price",
    membership({ token: ["setSalePrice(uint256)", price], nft: ["setPublicPrice(uint256)", price] }),
  ],
  "presale-price": ["Presale price", membership({ nft: ["setPresalePrice(uint256)", price] })],
  "wallet-limit": ["Limit per wallet", membership({ nft: ["setWalletLimit(uint256)", count] })],
  "claim-amount": ["Claim amount", membership({ token: ["setClaimAmount(uint256)", tokens] })],
  "allowlist-fee": ["Allowlist fee", onBoth("setAllowlistFee(uint256)", price)],
  "allowlist-places": ["Allowlist places", onBoth("setAllowlistPlaces(uint256)", count)],
};

export const SETTING_NAMES = Object.fromEntries(Object.entries(SETTINGS).map(([name, [label]]) => [name, label]));

/** Changes one setting, with whichever function this DAO has for it. */
export async function planSetting(request: Request): Promise<Plan> {
  const [label, setter] = await required(request, "name", (name) => {
    const setting = SETTINGS[name];
    if (!setting) throw new Refusal(`Choose one of: ${Object.keys(SETTINGS).join(", ")}.`);
    return setting;
  });
  const action = await required(request, "value", (typed) => setter(request, typed));
  if (action && !(await lacksSetter(request.chain, request.dao.profile, action))) return { actions: [action] };
  throw new Refusal(
    `Gavel finds no way to change this DAO's ${label.toLowerCase()}. If its contracts have one, use /propose call.`,
  );
}
