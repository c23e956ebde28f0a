import { randomUUID } from "node:crypto";
import { FunctionFragment } from "ethers";
import { describeChain } from "../../chain/known-chains.ts";
import { fromJson, toJson } from "../../db/json.ts";
import type { Dao, Member } from "../../governance/daos/dao.ts";
import { analysisView } from "../../governance/effects/lines.ts";
import { WhichColumn } from "../../governance/lists/columns.ts";
import type {
  ComposerView,
  Composition,
  ContractFunctions,
  DraftCheck,
  Saved,
  SaveOutcome,
  Saving,
} from "../../governance/proposals/composer.ts";
import type { Draft, PartKind } from "../../governance/proposals/draft.ts";
import {
  checkLength,
  headingOf,
  MAX_PARTS,
  MAX_TITLE,
  NeedsGrantContract,
  PART_KINDS,
  PartRefusal,
  partsOf,
  termsIn,
  withParts,
} from "../../governance/proposals/draft.ts";
import type { Field } from "../../governance/proposals/kinds.ts";
import { KINDS } from "../../governance/proposals/kinds.ts";
import { labelOf } from "../../governance/proposals/proposal.ts";
import { Refusal } from "../../governance/refusal.ts";
import { capitalised } from "../../governance/text/format.ts";
import type { IssuedLink } from "../links/links.ts";
import { Over } from "../links/signing.ts";
import { idOf, readToken, signToken } from "../links/token.ts";
import { asRefusal } from "../runtime/explain-error.ts";
import type { BotContext } from "../sources/source.ts";
import { abilityOf } from "../sources/source.ts";
import type { Allowance } from "../visitors/allowance.ts";
import { checkSize } from "./attachment.ts";
import type { Proposals } from "./proposing.ts";

/** A long text takes more than one sitting. It signs nothing, and opens one draft. */
const LIFETIME_SECONDS = 86_400;
const MOST_DRAFT_KB = 900;

const AGAIN = "Run /propose compose in Discord for a new one: your draft is kept.";

export type Composer = ReturnType<typeof createComposer>;

interface Parts {
  proposing: Proposals;
  allowance: Allowance;
  secret: string;
  publicUrl: string;
}

function savedFrom(draft: Draft): Saved {
  const text = [draft.text, draft.sequel].filter(Boolean).join("\n\n");
  return {
    composition: { title: draft.title, text, terms: termsIn(draft), parts: partsOf(draft) },
    stamp: draft.stamp ?? "",
  };
}

function checkLimits({ title, text, parts }: Composition): void {
  checkLength(text);
  if (title.length > MAX_TITLE) throw new Refusal(`The title takes ${MAX_TITLE} characters. Shorten it.`);
  if (parts.length > MAX_PARTS) throw new Refusal(`One proposal takes ${MAX_PARTS} actions. Split it up.`);
  for (const { file } of parts) if (file) checkSize({ ...file, size: file.text?.length ?? 0 });
  if (JSON.stringify(parts).length > MOST_DRAFT_KB * 1024)
    throw new Refusal("Its files are too large together. Take one out.");
}

/** The page on which a member writes a draft. Its links are signed apart from those that lead to a wallet. */
export function createComposer(context: BotContext, { proposing, allowance, secret, publicUrl }: Parts) {
  const { db, now, steady } = context;
  const { drafts } = proposing;
  const ownSecret = `${secret} composer`;

  async function open(token: string) {
    const { id, expiresAt } = readToken(ownSecret, token);
    const [body, keptUntil = 0] = [await db.links.body(id), await db.links.keptUntil(id)];
    if (body === undefined || keptUntil <= steady() || expiresAt * 1000 <= now())
      throw new Over("Expired", `This link has expired. ${AGAIN}`);
    const { member, draftId } = fromJson<{ member: Member; draftId: string }>(body);
    const draft = await drafts.get(member, draftId);
    return { link: { id, member }, member, draft, dao: await proposing.daoOf(member, draft) };
  }

  function kindsFor(dao: Dao): ComposerView["kinds"] {
    const can = (kind: PartKind, options = {}) => {
      try {
        abilityOf(context, dao, "proposing").checkDraft(dao, { kind, options });
        return true;
      } catch (error) {
        if (error instanceof Refusal) return false;
        throw error;
      }
    };
    const offered = (kind: PartKind, field: Field): Field =>
      field.choices
        ? {
            ...field,
            choices: Object.fromEntries(
              Object.entries(field.choices).filter(([value]) => can(kind, { [field.name]: value })),
            ),
          }
        : field;
    const fieldsOf = (kind: PartKind) =>
      KINDS[kind].fields.filter(({ name }) => name !== "quorum").map((field) => offered(kind, field));
    return Object.fromEntries(PART_KINDS.filter((kind) => can(kind)).map((kind) => [kind, fieldsOf(kind)]));
  }

  async function termFieldsFor(member: Member, dao: Dao, draft: Draft): Promise<Field[]> {
    if (abilityOf(context, dao, "proposing").signed) return KINDS.snapshot.fields;
    const asking = drafts.checkAbility(member, dao, { kind: "signal", options: { quorum: "100" } });
    return draft.options.quorum
      ? KINDS.signal.fields
      : asking.then(
          () => KINDS.signal.fields,
          () => [],
        );
  }

  async function blocked(member: Member, draft: Draft, error: unknown): Promise<DraftCheck> {
    const refusal = error instanceof PartRefusal ? error.refusal : asRefusal(error);
    if (!refusal) throw error;
    const { message } = refusal;
    const isOfOnlyPart = partsOf(draft).length === 1 && !message.startsWith("quorum:");
    const part = error instanceof PartRefusal ? error.at : isOfOnlyPart ? 0 : null;
    const way = refusal instanceof NeedsGrantContract && {
      label: "Deploy it",
      url: (await proposing.forGrantContract(member, draft)).url,
    };
    const questions = refusal instanceof WhichColumn ? [{ ...refusal.question, part: part ?? 0 }] : [];
    return { obstacle: { message, part, ...(way && { way }) }, questions, outlook: null };
  }

  return {
    async issue(member: Member, draft: Draft): Promise<IssuedLink> {
      await proposing.withFile(member, draft);
      const body = toJson({ member, draftId: draft.id, salt: randomUUID() });
      const claims = { id: idOf(body), expiresAt: Math.floor(now() / 1000) + LIFETIME_SECONDS };
      await db.links.add(claims.id, member, body, steady() + LIFETIME_SECONDS * 1000);
      return { url: `${publicUrl}/c/${signToken(ownSecret, claims)}`, expiresAt: claims.expiresAt };
    },

    async view(token: string): Promise<ComposerView> {
      const { link, member, draft, dao } = await open(token);
      allowance("poll", link);
      const made = draft.title ? await drafts.submittedAs(dao, draft) : undefined;
      return {
        ...savedFrom(draft),
        draftId: draft.id,
        dao: { name: dao.name, network: dao.contracts ? describeChain(dao.chainId).name : capitalised(dao.noun) },
        audience: { member: member.name, server: member.serverName },
        kinds: kindsFor(dao),
        termFields: await termFieldsFor(member, dao, draft),
        submittedAs: made ? labelOf(made) : null,
      };
    },

    async save(token: string, { composition, stamp, bases }: Saving): Promise<SaveOutcome> {
      const { member, draft, dao } = await open(token);
      checkLimits(composition);
      const { title, text, parts, terms } = composition;
      const { sequel: _, ...rest } = draft;
      const kind = abilityOf(context, dao, "proposing").signed ? "snapshot" : draft.kind;
      const changed = withParts({ ...rest, kind, title, text, stamp }, parts, terms);
      if (await db.drafts.replace(member, changed, [stamp, ...bases], steady())) return {};
      return { theirs: savedFrom(await drafts.get(member, draft.id)) };
    },

    /** What the draft would do as it is saved. It needs no title yet. */
    async check(token: string): Promise<DraftCheck> {
      const { link, member, draft, dao } = await open(token);
      allowance("review", link);
      try {
        // With a stamp that no draft has, nothing of this stand-in is kept.
        const titled = headingOf(draft) ? draft : { ...draft, title: "Untitled", stamp: randomUUID() };
        const {
          analysis,
          facts = [],
          notes,
          addendum,
          needed,
          lacksProposer,
          questions,
        } = await proposing.review(member, titled);
        const doing = dao.contracts
          ? analysisView(analysis, dao.contracts)
          : { actions: [], simulation: null, effects: null };
        return { obstacle: null, questions, outlook: { ...doing, facts, notes, addendum, needed, lacksProposer } };
      } catch (error) {
        return blocked(member, draft, error);
      }
    },

    /** The link that submits the draft. It has no `url` if the draft is no longer as the page last saved it. */
    async submit(token: string, stamp: string): Promise<Partial<IssuedLink>> {
      const { link, member, draft } = await open(token);
      if ((draft.stamp ?? "") !== stamp) return {};
      allowance("review", link);
      try {
        return await proposing.linkFor(member, await proposing.review(member, draft));
      } catch (error) {
        throw asRefusal(error) ?? error;
      }
    },

    async functions(token: string, target: string): Promise<ContractFunctions> {
      const { link, member, dao } = await open(token);
      allowance("check", link);
      const asking = abilityOf(context, dao, "proposing").functionsOf?.(context, dao, {
        options: { target },
        guildId: member.guildId,
      });
      const found = await asking?.catch((error: unknown) => Promise.reject(asRefusal(error) ?? error));
      const functions = Object.values(found?.functions ?? {}).map((signature) => {
        const fragment = FunctionFragment.from(signature);
        return {
          signature,
          label: fragment.format(),
          inputs: fragment.inputs.map((input) => ({ name: input.name, type: input.format() })),
        };
      });
      return { name: found?.name ?? null, functions: functions.sort((a, b) => a.label.localeCompare(b.label)) };
    },
  };
}
