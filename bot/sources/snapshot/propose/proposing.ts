import { hexlify, toUtf8Bytes } from "ethers";
import { describeChain } from "../../../../chain/known-chains.ts";
import type { Dao } from "../../../../governance/daos/dao.ts";
import { formatPower } from "../../../../governance/daos/dao.ts";
import type { Address } from "../../../../governance/hex.ts";
import type { Draft, Submission } from "../../../../governance/proposals/draft.ts";
import { Impossible } from "../../../../governance/proposals/draft.ts";
import { Refusal, refuseIf } from "../../../../governance/refusal.ts";
import type { Signer } from "../../../../governance/signing/signing.ts";
import type { Context } from "../../../runtime/context.ts";
import { keyOf } from "../../sink/sink.ts";
import type { Proposing } from "../../source.ts";
import { stubsField } from "../hub/fields.ts";
import { askerOf } from "../hub/hub.ts";
import type { Terms } from "../messages.ts";
import { proposalMessage } from "../messages.ts";
import { textOf } from "../proposal.ts";
import { envelopeKey } from "../sequencer.ts";
import { leastToPropose } from "../space.ts";
import type { Services } from "../voting.ts";
import { readProposingRules } from "./rules.ts";
import { factsOf, termsOf } from "./terms.ts";

/** Snapshot's site stays this far behind the head, since its own nodes may. */
const BLOCKS_BEHIND = 4;
const BLOCKS_KEPT_MS = 60_000;

const termsIn = ({ terms }: Submission) => terms as Terms;

/** How a proposal is made in a space. */
export function snapshotProposing(services: Services): Proposing {
  const { hub, read, sequencer } = services;

  /** The block at which power will be counted: from the operator's node, the wallet's, or else the hub's own record. */
  async function blockFor(context: Context, dao: Dao, signer: Signer): Promise<{ block: number; note: string | null }> {
    const ownHead = await context.chains
      .get(dao.chainId)
      ?.block("latest")
      .catch(() => null);
    const head = ownHead?.number ?? (signer.chainId === dao.chainId ? signer.block : undefined);
    if (head) return { block: Math.max(1, head - BLOCKS_BEHIND), note: null };

    const { name } = describeChain(dao.chainId);
    const recent = await read(
      askerOf(context),
      stubsField({ network: `${dao.chainId}` }, { first: 20 }),
      () => BLOCKS_KEPT_MS,
    );
    const [newest] = recent.toSorted((a, b) => b.snapshot - a.snapshot);
    if (!newest?.snapshot)
      throw new Refusal(`Gavel has to know the newest block of ${name}. Switch your wallet to ${name}, and try again.`);
    const day = new Date(newest.created * 1000).toISOString().slice(0, 16).replace("T", " at ");
    return {
      block: newest.snapshot,
      note: `Your wallet did not tell the newest block of ${name}, so voting power will be counted at block ${newest.snapshot.toLocaleString("en-US")}, from ${day} UTC or before. Tokens that came later will have no vote.`,
    };
  }

  async function check(context: Context, dao: Dao, account: Address, content: Submission): Promise<void> {
    const rules = await readProposingRules(context, services, dao);
    rules.check(termsIn(content));
    refuseIf(await rules.whyNot(account));
  }

  function checkDraft(_dao: Dao, { kind }: Pick<Draft, "kind">): void {
    if (kind === "signal" || kind === "snapshot") return;
    throw new Impossible(
      "A Snapshot vote moves no funds and calls no contract. Use /propose snapshot to put the question.",
    );
  }

  return {
    checkDraft,
    async checkAbility(context, dao, { options }) {
      const rules = await readProposingRules(context, services, dao);
      // Choices that are mistyped can be mended in the form.
      const { type = "", duration = "", quorum = "" } = options;
      const fixed = { type, quorum, choices: "1;2", duration: rules.space.voting.period ? duration : "" };
      rules.check(termsOf(rules.space, { title: "Any", text: "", options: fixed }));
    },
    async copy(_context, { ballot, listing }) {
      const type = ballot.type === "unsupported" ? "" : ballot.type;
      const choices = ballot.options.map(({ label }) => label.replace(/[;|]/g, ",")).join("; ");
      return { parts: [], terms: { type, choices, discussion: listing?.discussion ?? "" } };
    },
    restrictedTo: (content) => content,
    warning: async () => null,
    call: () =>
      Promise.reject(
        new Refusal("A proposal in a Snapshot space is no transaction. Use /propose snapshot in Discord."),
      ),

    async review(context, dao, draft, { wallets }) {
      checkDraft(dao, draft);
      const rules = await readProposingRules(context, services, dao);
      const terms = termsOf(rules.space, draft);
      rules.check(terms);
      const least = leastToPropose(rules.space);
      return {
        content: { actions: [], description: hexlify(toUtf8Bytes(textOf(terms.title, terms.body))), terms },
        facts: factsOf(terms),
        notes: [
          ...(rules.space.filters.onlyMembers ? ["Only the space's authors, moderators and admins can propose."] : []),
          ...(rules.caution ? [rules.caution] : []),
        ],
        needed: least ? `at least ${formatPower(dao, least)}` : null,
        eligibilities: await Promise.all(
          wallets.map(async (account) => ({ account, objection: await rules.whyNot(account) })),
        ),
        analysis: { actions: [], simulation: null },
        questions: [],
        addendum: "",
        isRestricted: false,
      };
    },

    signed: {
      wantsBlock: ({ chains }, dao) => !chains.get(dao.chainId),

      async check(context, dao, signer, content) {
        await check(context, dao, signer.account, content);
        return { ...(await blockFor(context, dao, signer)), at: hub.time() };
      },

      signable: (context, dao, content, block) =>
        sequencer.signable(
          context,
          dao,
          (offer) => proposalMessage(dao.ref, termsIn(content), block, offer),
          (account) => check(context, dao, account, content),
        ),

      async madeThrough({ db }, dao, offer) {
        const envelope = await db.envelopes.get(envelopeKey(offer));
        return envelope?.state === "taken" || (envelope?.state === "waiting" && envelope.isVerified)
          ? keyOf(dao, envelope.id)
          : null;
      },
    },
  };
}
