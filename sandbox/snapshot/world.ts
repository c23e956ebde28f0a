import { randomBytes } from "node:crypto";
import { getAddress } from "ethers";
import { count } from "./count.ts";

const DAY = 86_400;

/** Above this many votes, live scores are counted at most every five minutes. */
const MOST_COUNTED_LIVE = 20_000;

interface Rule {
  name: string;
  params: { minScore?: number };
}

export interface SpaceRow {
  id: string;
  name: string;
  network: string;
  symbol: string;
  domain: string;
  admins: string[];
  moderators: string[];
  members: string[];
  verified: boolean;
  flagged: boolean;
  hibernated: boolean;
  turbo: boolean;
  strategies: { name: string; network: string }[];
  filters: { minScore: number; onlyMembers: boolean };
  voting: {
    delay: number | null;
    period: number | null;
    type: string | null;
    quorum: number | null;
    quorumType: string;
    privacy: string;
    hideAbstain: boolean;
  };
  validation: Rule;
  voteValidation: Rule;
  /** Voting power by address, in lower case. It stands for the strategies. */
  powers: Record<string, number>;
}

export interface ProposalRow extends Pick<SpaceRow, "network" | "strategies" | "validation" | "flagged" | "powers"> {
  id: string;
  ipfs: string;
  space: string;
  author: string;
  created: number;
  updated: number | null;
  type: string;
  title: string;
  body: string;
  discussion: string;
  choices: string[];
  start: number;
  end: number;
  snapshot: number;
  quorum: number;
  quorumType: string;
  privacy: string;
  scores: number[];
  scores_total: number;
  scores_state: string;
  scores_updated: number;
  votes: number;
}

export interface VoteRow {
  id: string;
  space: string;
  proposal: string;
  voter: string;
  created: number;
  choice: unknown;
  reason: string;
  vp: number;
  /** What an encrypted choice turns out to be. */
  sealed?: unknown;
}

/** All that the hub can be asked for. It can be cloned, to stand for a replica that lags. */
export interface Rows {
  spaces: Map<string, SpaceRow>;
  proposals: Map<string, ProposalRow>;
  /** By proposal, and then by voter. */
  votes: Map<string, Map<string, VoteRow>>;
  messages: { mci: number; id: string; type: string; space: string }[];
}

export type NewSpace = Partial<Omit<SpaceRow, "voting">> & { id: string; voting?: Partial<SpaceRow["voting"]> };
export type NewVote = Pick<VoteRow, "voter" | "choice"> & Partial<VoteRow>;

const randomId = () => `0x${randomBytes(32).toString("hex")}`;

function found<Row>(row: Row | undefined, what: string): Row {
  if (row) return row;
  throw new Error(`The stand-in has no ${what}.`);
}

export type SnapshotWorld = ReturnType<typeof createSnapshotWorld>;

/** Snapshot's records and its clock. Whatever changes them here is taken as it is: the checks are the sequencer's. */
export function createSnapshotWorld() {
  const rows: Rows = { spaces: new Map(), proposals: new Map(), votes: new Map(), messages: [] };
  let aheadSeconds = 0;

  const time = () => Math.floor(Date.now() / 1000) + aheadSeconds;
  const spaceAt = (id: string) => found(rows.spaces.get(id), `space ${id}`);
  const proposalAt = (id: string) => found(rows.proposals.get(id), `proposal ${id}`);
  const votesOn = (id: string) => [...(rows.votes.get(id)?.values() ?? [])];
  const log = (type: string, space: string, id = randomId()) =>
    void rows.messages.push({ mci: rows.messages.length + 1, id, type, space });

  function recount(proposal: ProposalRow): void {
    const votes = votesOn(proposal.id);
    const { scores, total } = count(proposal.type, proposal.choices.length, votes);
    Object.assign(proposal, { scores, scores_total: total, votes: votes.length, scores_updated: time() });
  }

  function finish(proposal: ProposalRow): void {
    recount(proposal);
    proposal.scores_state = "final";
  }

  return {
    rows,
    time,
    log,
    proposalAt,
    votesOn,

    advance(seconds: number): void {
      aheadSeconds += seconds;
    },

    stateOf: ({ start, end }: ProposalRow) => (time() > end ? "closed" : time() > start ? "active" : "pending"),

    /** Adds a space, or changes its settings. */
    setSpace({ voting, powers, ...given }: NewSpace): SpaceRow {
      const known = rows.spaces.get(given.id);
      const space: SpaceRow = {
        ...{ name: given.id, network: "1", symbol: "VOTE", domain: "", admins: [], moderators: [], members: [] },
        ...{ verified: false, flagged: false, hibernated: false, turbo: false },
        strategies: [{ name: "erc20-balance-of", network: given.network ?? "1" }],
        filters: { minScore: 0, onlyMembers: false },
        validation: { name: "basic", params: {} },
        voteValidation: { name: "any", params: {} },
        ...known,
        ...given,
        voting: {
          delay: null,
          period: null,
          type: null,
          quorum: null,
          quorumType: "default",
          privacy: "",
          hideAbstain: false,
          ...known?.voting,
          ...voting,
        },
        powers: {
          ...known?.powers,
          ...Object.fromEntries(Object.entries(powers ?? {}).map(([key, vp]) => [key.toLowerCase(), vp])),
        },
      };
      rows.spaces.set(space.id, space);
      log("settings", space.id);
      return space;
    },

    /** It is open for three days, unless it says otherwise. Returns its id. */
    propose(spaceId: string, given: Partial<ProposalRow> = {}): string {
      const { network, strategies, voteValidation, voting, powers } = spaceAt(spaceId);
      const created = given.created ?? time();
      const proposal: ProposalRow = {
        ...{
          id: randomId(),
          ipfs: randomId(),
          space: spaceId,
          created,
          updated: null,
          author: getAddress(`0x${"a".repeat(40)}`),
        },
        ...{ type: "basic", title: "Untitled", body: "", discussion: "", choices: ["For", "Against", "Abstain"] },
        ...{
          start: created - 1,
          end: created + 3 * DAY,
          snapshot: 1000,
          network,
          strategies,
          powers,
          validation: voteValidation,
        },
        ...{
          quorum: voting.quorum ?? 0,
          quorumType: voting.quorumType,
          privacy: voting.privacy === "any" ? "" : voting.privacy,
        },
        ...{ scores: [], scores_total: 0, scores_state: "pending", scores_updated: 0, votes: 0, flagged: false },
        ...given,
      };
      rows.proposals.set(proposal.id, proposal);
      rows.votes.set(proposal.id, new Map());
      log("proposal", spaceId, proposal.id);
      return proposal.id;
    },

    /** Each replaces its voter's last. */
    vote(id: string, ...votes: NewVote[]): void {
      const proposal = proposalAt(id);
      const byVoter = found(rows.votes.get(id), `proposal ${id}`);
      for (const given of votes) {
        const key = given.voter.toLowerCase();
        const created = Math.max(time(), (byVoter.get(key)?.created ?? 0) + 1);
        const vote = {
          id: randomId(),
          space: proposal.space,
          proposal: id,
          created,
          reason: "",
          vp: proposal.powers[key] ?? 0,
          ...given,
        };
        byVoter.set(key, vote);
        log("vote", proposal.space, vote.id);
      }
      if (proposal.votes <= MOST_COUNTED_LIVE || time() - proposal.scores_updated >= 300) recount(proposal);
    },

    edit(id: string, changes: Partial<ProposalRow>): void {
      log("update-proposal", Object.assign(proposalAt(id), changes, { updated: time(), ipfs: randomId() }).space);
    },

    /** Snapshot's own staff leave no message. */
    flag(id: string, { flagged = true, byStaff = false } = {}): void {
      const { space } = Object.assign(proposalAt(id), { flagged });
      if (!byStaff) log("flag-proposal", space);
    },

    remove(id: string): void {
      log("delete-proposal", proposalAt(id).space);
      rows.proposals.delete(id);
      rows.votes.delete(id);
    },

    /** What asking for scores does. Encrypted votes wait for `reveal`. */
    countScores(id: string): boolean {
      const proposal = rows.proposals.get(id);
      if (!proposal || time() <= proposal.start) return false;
      if (proposal.scores_state === "final" || (proposal.privacy === "shutter" && time() > proposal.end)) return true;
      (time() > proposal.end ? finish : recount)(proposal);
      return true;
    },

    /** The key to a closed proposal's votes has come. */
    reveal(id: string): void {
      for (const vote of votesOn(id)) vote.choice = vote.sealed ?? vote.choice;
      finish(proposalAt(id));
    },
  };
}
