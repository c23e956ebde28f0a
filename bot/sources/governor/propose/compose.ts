import { id } from "ethers";
import { payAction, raisableQuorum } from "../../../../chain/propose/propose-call.ts";
import { treasuryOf } from "../../../../governance/daos/contracts.ts";
import type { PartKind } from "../../../../governance/proposals/draft.ts";
import {
  type Draft,
  descriptionOf,
  headingOf,
  Impossible,
  PartRefusal,
  partsOf,
  type Submission,
} from "../../../../governance/proposals/draft.ts";
import { listPayments } from "../../../../governance/proposals/payment-notes.ts";
import { Refusal } from "../../../../governance/refusal.ts";
import { governorOf } from "../current.ts";
import { planPurchase } from "./kinds/buy-nft.ts";
import { planCall } from "./kinds/call.ts";
import { readPercent } from "./kinds/governor-settings.ts";
import { planGrant } from "./kinds/grant.ts";
import { planMembers } from "./kinds/member.ts";
import { planSetting } from "./kinds/setting.ts";
import { planTransfer } from "./kinds/transfer.ts";
import { checkCount, optional, type Plan, type Request } from "./request.ts";

export const noSpace = () =>
  new Impossible("This DAO has no Snapshot space here. Use /propose signal, or ask a moderator for /dao add-space.");

const PLANNERS: Record<PartKind, (request: Request) => Promise<Plan>> = {
  transfer: planTransfer,
  grant: planGrant,
  "buy-nft": planPurchase,
  setting: planSetting,
  member: planMembers,
  call: planCall,
};

async function planParts(draft: Draft, request: Request): Promise<Plan[]> {
  if (draft.kind === "snapshot") throw noSpace();
  const words = id(descriptionOf({ ...draft, addendum: "" }));
  const plans: Plan[] = [];
  for (const [at, { kind, options, file }] of partsOf(draft).entries()) {
    const own = { options, file: file && { name: file.name, text: file.text ?? "" }, salt: id(`${words} ${at}`) };
    const plan = await PLANNERS[kind]({ ...request, ...own }).catch((error: unknown) => {
      throw draft.kind === "mixed" && error instanceof Refusal ? new PartRefusal(at, error) : error;
    });
    plans.push(plan);
    checkCount(plans.flatMap(({ actions }) => actions).length, "actions");
  }
  // No governor takes a proposal without an action, and every treasury takes nothing from itself.
  return plans.length > 0 ? plans : [{ actions: [payAction(treasuryOf(request.dao.profile), 0n)] }];
}

/** The proposal that a draft comes to. */
export async function compose(draft: Draft, request: Request) {
  if (!headingOf(draft)) throw new Refusal("The title is empty. Write one.");
  const quorumPercent = await optional(request, "quorum", (typed) => readQuorum(request, typed));
  const plans = await planParts(draft, request);
  const actions = plans.flatMap((plan) => plan.actions);
  const addendum = listPayments(plans.flatMap(({ payments = [] }) => payments));
  const markdown = descriptionOf({ ...draft, addendum });
  const written = governorOf(request.context, request.dao).written?.(markdown);
  const content: Submission = {
    ...(written ? { actions, description: written, shown: markdown } : { actions, description: markdown }),
    ...(quorumPercent !== null && { quorumPercent }),
  };
  return {
    content,
    addendum,
    notes: [...new Set(plans.flatMap(({ notes = [] }) => notes))],
    signatures: new Map(plans.flatMap(({ signatures = [] }) => [...signatures])),
    questions: plans.flatMap(({ questions = [] }, part) => questions.map((question) => ({ ...question, part }))),
  };
}

/** The DAO's own quorum, where a proposal can ask for more. */
export async function leastQuorum({ chain, dao }: Request): Promise<bigint> {
  const least = await raisableQuorum(chain, dao.profile);
  if (least === null)
    throw new Impossible("This DAO's governor cannot give one proposal its own quorum. Leave it out.");
  return least;
}

async function readQuorum(request: Request, typed: string): Promise<bigint> {
  const least = await leastQuorum(request);
  const percent = readPercent(typed, 100n);
  if (percent < least) throw new Refusal(`The DAO's own quorum is ${least}%. Ask for more than that, or clear it.`);
  return percent;
}
