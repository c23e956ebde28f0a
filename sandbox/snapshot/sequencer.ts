import { createHash } from "node:crypto";
import { getAddress, Interface, isAddress, recoverAddress, TypedDataEncoder } from "ethers";
import { z } from "zod";
import { isValidChoice } from "./count.ts";
import { OPTIONS, PREMIUM_NETWORKS } from "./hub.ts";
import type { SnapshotWorld, SpaceRow } from "./world.ts";

const DAY = 86_400;

/** What each message is, by the SHA-256 of its types. */
const KINDS: Record<string, "vote" | "proposal" | "delete-proposal"> = {
  fb8fa9816cd42974e7f1af671aa548c8c458553364ed809e45042f141de8c0d5: "vote",
  "5f95ed849bafb034c37e340dc06ad6fa6985d674714cb602a6bf11119ffba2a1": "vote",
  afc5911fd9722b3dc5e8b16a552997510644a52d2b229c3868fb1910b112416e: "vote",
  e037b37311c75c995f732b57cd456bdc685e5eac29668698be34388cafb14097: "proposal",
  dd19ee4357e5bc813529e1b537b77ccb767135701f0223434f3b53f1ac03dcc6: "delete-proposal",
};

const ERC1271 = new Interface(["function isValidSignature(bytes32,bytes)"]);

const head = z.looseObject({ from: z.string(), space: z.string(), timestamp: z.int() });
const envelope = z.strictObject({
  address: z.string().refine((text) => isAddress(text) && getAddress(text) === text),
  sig: z.string().regex(/^0x[\da-f]*$/i),
  data: z.strictObject({
    domain: z.object({ name: z.string(), version: z.string(), chainId: z.int().optional() }),
    types: z.record(z.string(), z.array(z.object({ name: z.string(), type: z.string() }))),
    primaryType: z.string().optional(),
    message: head,
  }),
});
const vote = head.extend({
  proposal: z.string(),
  choice: z.unknown(),
  reason: z.string().max(5000),
  app: z.string().max(24),
  metadata: z.string(),
});
const line = z.string().min(1).max(256);
const proposal = z.object({
  type: z.enum(["basic", "single-choice", "approval", "ranked-choice", "copeland", "weighted", "quadratic", "custom"]),
  title: line,
  body: z.string(),
  discussion: z.union([z.literal(""), z.url().max(256)]),
  choices: z.array(line).min(1),
  start: z.int(),
  end: z.int(),
  snapshot: z.int(),
  privacy: z.enum(["", "shutter"]),
});

/** The sequencer's own words. */
export class Refused extends Error {}

function demand(condition: unknown, refusal: string): asserts condition {
  if (!condition) throw new Refused(refusal);
}

function parsed(text: unknown): unknown {
  try {
    return JSON.parse(String(text));
  } catch {
    return text;
  }
}

/** What the sequencer asks of a space's chain. */
export interface SequencerChain {
  head(): Promise<number>;
  call(to: string, data: string): Promise<string>;
}

/** Takes envelopes into a world, with the real checks in their order. It gives each one's id. */
export function createSequencer(world: SnapshotWorld, chain: SequencerChain) {
  const { rows, time } = world;
  const taken = new Set<string>();
  const isAmong = (address: string, ...lists: string[][]) =>
    lists.flat().some((one) => one.toLowerCase() === address.toLowerCase());
  const meets = ({ name, params }: SpaceRow["validation"], vp: number) =>
    name === "any" || (name === "basic" && vp >= (params.minScore ?? 0));

  async function isSigned(address: string, digest: string, sig: string): Promise<boolean> {
    const byKey = await Promise.resolve()
      .then(() => recoverAddress(digest, sig))
      .catch(() => null);
    if (byKey === address) return true;
    const answer = await chain
      .call(address, ERC1271.encodeFunctionData("isValidSignature", [digest, sig]))
      .catch(() => "");
    return answer.startsWith("0x1626ba7e");
  }

  function takeVote(id: string, space: SpaceRow, message: unknown): void {
    const given = vote.safeParse(message).data;
    demand(given, "wrong vote format");
    demand(given.metadata.length <= 2000, "too large metadata");
    const { from: voter, timestamp: created, reason } = given;
    const on = rows.proposals.get(given.proposal);
    demand(on?.space === space.id, "unknown proposal");
    demand(
      [created, time()].every((moment) => moment >= on.start && moment <= on.end),
      "not in voting window",
    );
    const isShielded = on.privacy === "shutter";
    demand(!isShielded || !reason, "reason not allowed with shutter");
    const choice = typeof given.choice === "string" && !isShielded ? parsed(given.choice) : given.choice;
    demand(
      isShielded ? `${choice}`.startsWith("0x") : isValidChoice(on.type, on.choices.length, choice),
      "invalid choice",
    );
    const vp = on.powers[voter.toLowerCase()] ?? 0;
    demand(meets(on.validation, vp), "failed vote validation");
    demand(vp > 0, "no voting power");
    const earlier = rows.votes.get(on.id)?.get(voter.toLowerCase());
    demand(!earlier || earlier.created <= created, "already voted at later time");
    demand(earlier?.created !== created || earlier.id < id, "already voted same time with lower index");
    world.vote(on.id, { id, voter, choice, reason, created });
  }

  function takeProposal(id: string, space: SpaceRow, message: z.infer<typeof head>, newestBlock: number): void {
    const { from: author, timestamp: created } = message;
    const { voting, filters, validation } = space;
    const kind = space.turbo ? "turbo" : space.flagged ? "flagged" : space.verified ? "verified" : "default";
    const limit = (name: string) => OPTIONS[`space.${kind}.${name}`] ?? 0;
    demand(!space.hibernated, "invalid space settings: space hibernated");
    demand(space.turbo || PREMIUM_NETWORKS.includes(space.network), "space is using a non-premium network");
    const given = proposal.safeParse(message).data;
    demand(given, "wrong proposal format");
    demand(given.end > time(), "proposal end date must be in the future");
    demand(given.type !== "basic" || [2, 3].includes(given.choices.length), "wrong choices for basic type voting");
    demand(!voting.delay || given.start === created + voting.delay, "invalid voting delay");
    demand(!voting.period || given.end - given.start === voting.period, "invalid voting period");
    demand(!voting.type || given.type === voting.type, "invalid voting type");
    demand(voting.privacy === "any" || given.privacy === voting.privacy, "not allowed to set privacy");

    const isAuthor = isAmong(author, space.admins, space.moderators, space.members);
    const rule = { ...validation, params: { minScore: validation.params.minScore || filters.minScore } };
    demand(isAuthor || !filters.onlyMembers, "only space authors can propose");
    demand(isAuthor || meets(rule, space.powers[author.toLowerCase()] ?? 0), "validation failed");
    demand(given.snapshot > 0 && given.snapshot <= newestBlock, "invalid snapshot block");

    const all = [...rows.proposals.values()];
    const since = (seconds: number) =>
      all.filter((one) => one.space === space.id && one.created > time() - seconds).length;
    const open = all.filter((one) => one.author === author && one.end > time()).length;
    demand(
      since(DAY) < limit("proposal_limit_per_day") && since(30 * DAY) < limit("proposal_limit_per_month"),
      "proposal limit reached",
    );
    demand(
      isAuthor || open < (OPTIONS["space.active_proposal_limit_per_author"] ?? 0),
      "active proposal limit reached for author",
    );
    demand(
      given.body.length <= limit("body_limit"),
      `proposal body length can not exceed ${limit("body_limit")} characters`,
    );
    demand(
      given.choices.length <= limit("choices_limit"),
      `number of choices can not exceed ${limit("choices_limit")}`,
    );
    world.propose(space.id, { ...given, id, author, created });
  }

  function takeDeletion(space: SpaceRow, message: z.infer<typeof head>): void {
    const target = rows.proposals.get(`${message.proposal}`);
    demand(target?.space === space.id, "unknown proposal");
    demand(
      isAmong(message.from, [target.author], space.admins, space.moderators),
      "not authorized to archive proposal",
    );
    world.remove(target.id);
  }

  return async function take(body: string): Promise<string> {
    const raw = parsed(body);
    const given = envelope.safeParse(raw).data;
    demand(given, "wrong envelope format");
    demand(body.length <= 100_000, "too large message");
    const { address, sig, data } = given;
    const { domain, message } = data;
    demand(message.timestamp <= time() + 300 && message.timestamp >= time() - 6 * DAY, "wrong timestamp");
    demand(domain.name === "snapshot" && domain.version === "0.1.4", "wrong domain");
    // As it was sent, since the order of its keys counts.
    const { EIP712Domain: _, ...types } = (raw as typeof given).data.types;
    const kind = KINDS[createHash("sha256").update(JSON.stringify(types)).digest("hex")];
    demand(kind, "wrong types");
    const space = rows.spaces.get(message.space);
    demand(space, "unknown space");
    demand(message.from === address, "wrong alias");
    const id = await Promise.resolve()
      .then(() => TypedDataEncoder.hash(domain, types, message))
      .catch(() => null);
    demand(id && (await isSigned(address, id, sig)), "signature validation failed");
    const newestBlock = kind === "proposal" ? await chain.head() : 0;
    demand(!taken.has(id), "duplicate message");

    if (kind === "vote") takeVote(id, space, message);
    else if (kind === "proposal") takeProposal(id, space, message, newestBlock);
    else takeDeletion(space, message);
    taken.add(id);
    return id;
  };
}
