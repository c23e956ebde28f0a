import { getAddress } from "ethers";
import type { Dao } from "../../../../governance/daos/dao.ts";
import { formatPower } from "../../../../governance/daos/dao.ts";
import type { Address } from "../../../../governance/hex.ts";
import { Refusal } from "../../../../governance/refusal.ts";
import type { Context } from "../../../runtime/context.ts";
import type { HubSpace } from "../hub/fields.ts";
import { MOST_IN_LIST, networksField, optionsField, spaceField, stubsField } from "../hub/fields.ts";
import { askerOf, HubTrouble } from "../hub/hub.ts";
import type { Terms } from "../messages.ts";
import { refusalWords } from "../refusals.ts";
import { leastToPropose } from "../space.ts";
import type { Services } from "../voting.ts";
import { powerIn } from "../voting.ts";

const SPACE_KEPT_MS = 3000;
const LIMITS_KEPT_MS = 3_600_000;

/** The sequencer's limit on a whole envelope, less its other fields. */
const MOST_CHARACTERS = 98_000;

/** From Snapshot's docs, for when the hub does not tell. */
const USUAL_LIMITS = { body_limit: [10_000, 50_000], choices_limit: [20, 1000] };

const kindOf = ({ turbo, flagged, verified }: HubSpace) =>
  turbo ? "turbo" : flagged ? "flagged" : verified ? "verified" : "default";

/** A space's rules for a proposal, as they are now. They follow the order of the sequencer's own checks. */
export async function readProposingRules(context: Context, services: Services, dao: Dao) {
  const { read, hub } = services;
  const asker = askerOf(context);
  const space = await read(asker, spaceField(dao.ref), () => SPACE_KEPT_MS);
  if (!space) throw new Refusal(refusalWords("unknown space"));
  const unlessFailed = (error: unknown) => {
    if (error instanceof HubTrouble && error.trouble === "failed") return [];
    throw error;
  };
  const [options, networks] = await Promise.all([
    read(asker, optionsField, () => LIMITS_KEPT_MS).catch(unlessFailed),
    read(asker, networksField, () => LIMITS_KEPT_MS).catch(unlessFailed),
  ]);
  const option = (name: string) => Number(options.find((one) => one.name === `space.${name}`)?.value ?? Infinity);
  const limit = (name: string) => option(`${kindOf(space)}.${name}`);
  const ecosystem = options.find(({ name }) => name === "space.ecosystem.list")?.value.split(",") ?? [];
  const countLimit = (name: string) =>
    kindOf(space) === "default" && ecosystem.includes(dao.ref) ? option(`ecosystem.${name}`) : limit(name);
  const sizeLimit = (name: keyof typeof USUAL_LIMITS) =>
    Number.isFinite(limit(name)) ? limit(name) : (USUAL_LIMITS[name][Number(space.turbo)] ?? 0);
  const isAuthor = (account: Address) => [...space.admins, ...space.moderators, ...space.members].includes(account);

  /** The sequencer's own words for what keeps anyone from proposing. */
  const obstacleTo = (terms: Terms): string | null => {
    const { voting, turbo } = space;
    const used = [dao.chainId.toString(), ...space.strategies.map(({ network }) => network)];
    const obstacles = {
      "invalid space settings: space hibernated": space.hibernated,
      "space is using a non-premium network":
        !turbo && networks.some(({ id, premium }) => !premium && used.includes(id)),
      "invalid voting delay": voting.delay > 0 && voting.delay !== terms.delay,
      "invalid voting period": voting.period > 0 && voting.period !== terms.period,
      "invalid voting type": voting.type !== "" && voting.type !== terms.type,
      "not allowed to set privacy": voting.privacy !== "any" && voting.privacy !== terms.privacy,
      "proposal limit reached":
        space.proposalsCount1d >= countLimit("proposal_limit_per_day") ||
        space.proposalsCount30d >= countLimit("proposal_limit_per_month"),
      [`proposal body length can not exceed ${sizeLimit("body_limit")}`]: terms.body.length > sizeLimit("body_limit"),
      [`number of choices can not exceed ${sizeLimit("choices_limit")}`]:
        terms.choices.length > sizeLimit("choices_limit"),
      "too large message": JSON.stringify(terms).length > MOST_CHARACTERS,
    };
    return Object.entries(obstacles).find(([, stands]) => stands)?.[0] ?? null;
  };

  return {
    space,

    /** What only Snapshot can check, and only once it is signed. */
    caution:
      leastToPropose(space) === null && !space.filters.onlyMembers
        ? "This space has a check of its own on who may propose, which Snapshot makes only after you sign."
        : null,

    check(terms: Terms): void {
      const obstacle = obstacleTo(terms);
      if (obstacle) throw new Refusal(refusalWords(obstacle));
    },

    async whyNot(account: Address): Promise<string | null> {
      if (isAuthor(account)) return null;
      if (space.filters.onlyMembers) return refusalWords("only space authors can propose");
      const least = leastToPropose(space);
      const [power, open] = await Promise.all([
        least ? powerIn(context, services, dao, account) : 0n,
        read(
          asker,
          stubsField({ author: getAddress(account), end_gt: hub.time() }, { first: MOST_IN_LIST }),
          () => SPACE_KEPT_MS,
        ),
      ]);
      if (least && power < least) {
        return `Proposing takes ${formatPower(dao, least)} of voting power, and this account has ${formatPower(dao, power)}.`;
      }
      return open.length >= option("active_proposal_limit_per_author")
        ? refusalWords("active proposal limit reached for author")
        : null;
    },
  };
}
