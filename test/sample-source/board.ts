import { verifyTypedData } from "ethers";
import { startLoop } from "../../bot/runtime/loop.ts";
import { sink } from "../../bot/sources/sink/sink.ts";
import type { Source } from "../../bot/sources/source.ts";
import { countVote } from "../../governance/ballots/ballot.ts";
import { Refusal } from "../../governance/refusal.ts";

const NAME = "board";
export const BOARD = "village.board";

const DOMAIN = { name: "Notice board" };
const FIELDS = [
  { name: "question", type: "string" },
  { name: "choice", type: "string" },
  { name: "at", type: "uint64" },
];

/** A notice board that keeps its own time, and takes signed votes on questions with any options. */
export function createBoard(powers: Record<string, bigint>) {
  const questions = [];
  const votes = [];
  let position = 0;

  function statusOf({ ref, ballot, opensAt, closesAt }) {
    const tally = Object.fromEntries(ballot.options.map(({ id }) => [id, 0n]));
    for (const vote of votes.filter(({ proposalRef }) => proposalRef === ref)) {
      for (const [id, score] of Object.entries(countVote(ballot, vote))) tally[id] += score;
    }
    const [most] = Object.values(tally).sort((one, other) => Number(other - one));
    const winners = Object.keys(tally).filter((id) => most > 0n && tally[id] === most);
    return {
      ...(board.time < closesAt ? { state: "active" } : { state: "closed", winners }),
      ...{ tally, quorum: 0n, majority: null, opensAt, closesAt, needsQueuing: false, eta: null, expiresAt: null },
    };
  }

  const board = {
    /** Years before any chain's. */
    time: 1_600_000_000,
    position: () => position,
    powerOf: (account) => powers[account] ?? 0n,
    hasVoted: (ref, account) => votes.some(({ proposalRef, voter }) => proposalRef === ref && voter === account),
    statusOf: (ref) => statusOf(questions.find((question) => question.ref === ref)),

    ask(text, labels, seconds) {
      const options = labels.map((label, at) => ({ id: `${at + 1}`, label }));
      const ballot = { type: "single-choice", options, quorumCounts: options.map(({ id }) => id), takesReason: true };
      const times = { createdAt: board.time, opensAt: board.time, closesAt: board.time + seconds };
      const ref = `q${questions.length + 1}`;
      questions.push({ ref, position: ++position, proposer: `0x${"a".repeat(40)}`, text, ballot, ...times });
      return ref;
    },

    vote(proposalRef, voter, { choice, reason = "" }) {
      if (board.hasVoted(proposalRef, voter)) return;
      const weight = board.powerOf(voter);
      votes.push({ proposalRef, position: ++position, time: board.time, voter, choice, weight, split: null, reason });
    },

    report: () => ({
      time: board.time,
      votes: [...votes],
      proposals: questions.map(({ opensAt: _, closesAt: __, ...question }) => ({
        ...question,
        status: board.statusOf(question.ref),
      })),
    }),
  };
  return board;
}

/** All that Gavel needs to follow it. */
export const boardSource =
  (board) =>
  (context, onPosts): Source => {
    const identity = {
      ...{ source: NAME, ref: BOARD, name: "The village", noun: "board", chainId: 31337 },
      ...{ unit: { symbol: "VOICE", decimals: 2 }, contracts: null, exactTimes: true },
    };
    let reached = null;
    let told = "";

    async function read() {
      const [dao] = await context.db.daos.of(NAME);
      const [position, report] = [board.position(), board.report()];
      const news = JSON.stringify([position, report.proposals.map(({ status }) => status.state)]);
      if (dao && news !== told) {
        told = news;
        await context.db.transaction((stores) => sink(stores, dao, report, context.now()));
        onPosts();
      }
      reached = { position, time: report.time };
    }
    const loop = startLoop(read, 50, (error) => context.log.error({ err: error }, "Could not read the board"));

    return {
      name: NAME,
      claims: (typed) => typed === BOARD,
      locate: async () => ({
        ref: BOARD,
        position: board.position(),
        time: board.time,
        save: ({ daos }) => daos.addOther(identity, {}, board.position()),
        begin: async () => null,
      }),
      describe: () => ({ kind: "Notice board", caveats: [] }),

      reached: async () => reached,
      async reread() {
        told = "";
      },
      health: async () => ({ problem: null, historyProblem: null, lacks: [], audited: true }),
      problems: () => [],
      retry: loop.wake,
      stop: loop.stop,

      current: async (_context, proposal) => ({
        proposal: { ...proposal, status: board.statusOf(proposal.ref) },
        time: board.time,
      }),
      power: async (_context, _proposal, account) => board.powerOf(account),
      hasVoted: async (_context, { ref }, account) => board.hasVoted(ref, account),
      holding: async (_context, _dao, account) => ({ balance: null, votes: board.powerOf(account), delegate: null }),

      cast: (_context, { ref }, vote) => ({
        by: "signature",
        typedData: ({ at }) => ({
          domain: DOMAIN,
          types: { EIP712Domain: [{ name: "name", type: "string" }], Vote: FIELDS },
          primaryType: "Vote",
          message: { question: ref, choice: vote.choice, at },
        }),
        async submit({ account, at }, signature) {
          const signer = verifyTypedData(
            DOMAIN,
            { Vote: FIELDS },
            { question: ref, choice: vote.choice, at },
            signature,
          );
          if (signer.toLowerCase() !== account) throw new Refusal("That signature is another wallet's. Sign again.");
          board.vote(ref, account, vote);
          return null;
        },
      }),
    };
  };
