import { knownKind } from "../../../chain/membership/kind.ts";
import { callAction } from "../../../chain/propose/propose-call.ts";
import { lacksSetter } from "../../../chain/propose/setters.ts";
import type { VotingToken } from "../../../governance/daos/contracts.ts";
import type { GovernorProfile } from "../../../governance/governor/profile.ts";
import { parseAmount } from "../../../governance/input/parse-amount.ts";
import { Refusal } from "../../../governance/refusal.ts";
import { currencyOf, Impossible, type Plan, type Request, required } from "../request.ts";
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

/** `has` tells, without asking the chain, whether a DAO may have the setting at all. */
type Setting = [label: string, setter: Setter, has?: (profile: GovernorProfile) => boolean];

/** A setting of Gavel's own membership contracts, by their kind. */
function membership(label: string, setters: Setters): Setting {
  const setterOf = (profile: GovernorProfile) => setters[knownKind(profile) ?? ""];
  const set: Setter = async (request, typed) => {
    const { token } = request.dao.profile;
    const setter = setterOf(request.dao.profile);
    return token && setter ? callAction(token.address, setter[0], setter[1](typed, request, token)) : null;
  };
  return [label, set, (profile) => setterOf(profile) !== undefined];
}

const onBoth = (signature: string, read: Read): Setters => ({ token: [signature, read], nft: [signature, read] });

const SETTINGS: Record<string, Setting> = {
  "voting-delay": ["Voting delay", votingDelay],
  "voting-period": ["Voting period", votingPeriod],
  quorum: ["Quorum", quorum],
  threshold: ["Proposal threshold", threshold],
  "timelock-delay": ["Timelock delay", timelockDelay, ({ timelock }) => timelock !== null],
  sale: membership("Sale", { token: ["setSalePrice(uint256)", closing], nft: ["setSalePhase(uint8)", phase] }),
  "sale-price": membership("Sale price", {
    token: ["setSalePrice(uint256)", price],
    nft: ["setPublicPrice(uint256)", price],
  }),
  "presale-price": membership("Presale price", { nft: ["setPresalePrice(uint256)", price] }),
  "wallet-limit": membership("Limit per wallet", { nft: ["setWalletLimit(uint256)", count] }),
  "claim-amount": membership("Claim amount", { token: ["setClaimAmount(uint256)", tokens] }),
  "allowlist-fee": membership("Allowlist fee", onBoth("setAllowlistFee(uint256)", price)),
  "allowlist-places": membership("Allowlist places", onBoth("setAllowlistPlaces(uint256)", count)),
};

export const SETTING_NAMES = Object.fromEntries(Object.entries(SETTINGS).map(([name, [label]]) => [name, label]));

const noWayToChange = (label: string) =>
  new Impossible(
    `Gavel finds no way to change this DAO's ${label.toLowerCase()}. If its contracts have one, use /propose call.`,
  );

/** Refuses a setting that this kind of DAO is known not to have. */
export function checkSetting(profile: GovernorProfile, name: string): void {
  const [label = "", , has] = SETTINGS[name] ?? [];
  if (has && !has(profile)) throw noWayToChange(label);
}

/** Changes one setting, with whichever function this DAO has for it. */
export async function planSetting(request: Request): Promise<Plan> {
  const [label, setter] = await required(request, "name", (name) => {
    const setting = SETTINGS[name];
    if (!setting) throw new Refusal(`Choose one of: ${Object.keys(SETTINGS).join(", ")}.`);
    return setting;
  });
  const action = await required(request, "value", (typed) => setter(request, typed));
  if (action && !(await lacksSetter(request.chain, request.dao.profile, action))) return { actions: [action] };
  throw noWayToChange(label);
}
