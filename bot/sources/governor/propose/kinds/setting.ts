import { knownKind } from "../../../../../chain/membership/kind.ts";
import { callAction } from "../../../../../chain/propose/propose-call.ts";
import { lacksSetter } from "../../../../../chain/propose/setters.ts";
import type { VotingToken } from "../../../../../governance/daos/contracts.ts";
import type { GovernorProfile } from "../../../../../governance/governor/profile.ts";
import { parseAmount } from "../../../../../governance/input/parse-amount.ts";
import { Impossible, SETTING_NAMES } from "../../../../../governance/proposals/draft.ts";
import { Refusal } from "../../../../../governance/refusal.ts";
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

/** `has` tells, without asking the chain, whether a DAO may have the setting at all. */
type Setting = [setter: Setter, has?: (profile: GovernorProfile) => boolean];

/** A setting of Gavel's own membership contracts, by their kind. */
function membership(setters: Setters): Setting {
  const setterOf = (profile: GovernorProfile) => setters[knownKind(profile) ?? ""];
  const set: Setter = async (request, typed) => {
    const { token } = request.dao.profile;
    const setter = setterOf(request.dao.profile);
    return token && setter ? callAction(token.address, setter[0], setter[1](typed, request, token)) : null;
  };
  return [set, (profile) => setterOf(profile) !== undefined];
}

const onBoth = (signature: string, read: Read): Setters => ({ token: [signature, read], nft: [signature, read] });

const SETTINGS: Record<keyof typeof SETTING_NAMES, Setting> = {
  "voting-delay": [votingDelay],
  "voting-period": [votingPeriod],
  quorum: [quorum],
  threshold: [threshold],
  "timelock-delay": [timelockDelay, ({ timelock }) => timelock !== null],
  sale: membership({ token: ["setSalePrice(uint256)", closing], nft: ["setSalePhase(uint8)", phase] }),
  "sale-price": membership({
    token: ["setSalePrice(uint256)", price],
    nft: ["setPublicPrice(uint256)", price],
  }),
  "presale-price": membership({ nft: ["setPresalePrice(uint256)", price] }),
  "wallet-limit": membership({ nft: ["setWalletLimit(uint256)", count] }),
  "claim-amount": membership({ token: ["setClaimAmount(uint256)", tokens] }),
  "allowlist-fee": membership(onBoth("setAllowlistFee(uint256)", price)),
  "allowlist-places": membership(onBoth("setAllowlistPlaces(uint256)", count)),
};

const isSetting = (name: string): name is keyof typeof SETTINGS => Object.hasOwn(SETTINGS, name);

const noWayToChange = (name: keyof typeof SETTINGS) =>
  new Impossible(
    `Gavel finds no way to change this DAO's ${SETTING_NAMES[name].toLowerCase()}. If its contracts have one, use /propose call.`,
  );

/** Refuses a setting that this kind of DAO is known not to have. */
export function checkSetting(profile: GovernorProfile, name: string): void {
  if (isSetting(name) && SETTINGS[name][1]?.(profile) === false) throw noWayToChange(name);
}

/** Changes one setting, with whichever function this DAO has for it. */
export async function planSetting(request: Request): Promise<Plan> {
  const name = await required(request, "name", (typed) => {
    if (!isSetting(typed)) throw new Refusal(`Choose one of: ${Object.keys(SETTINGS).join(", ")}.`);
    return typed;
  });
  const [setter] = SETTINGS[name];
  const action = await required(request, "value", (typed) => setter(request, typed));
  if (action && !(await lacksSetter(request.chain, request.dao.profile, action))) return { actions: [action] };
  throw noWayToChange(name);
}
