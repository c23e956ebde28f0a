import { payAction, raisableQuorum } from "../../../../chain/propose/propose-call.ts";
import { treasuryOf } from "../../../../governance/daos/contracts.ts";
import {
  type Draft,
  type DraftKind,
  descriptionOf,
  headingOf,
  Impossible,
  type Submission,
} from "../../../../governance/proposals/draft.ts";
import { Refusal } from "../../../../governance/refusal.ts";
import { governorOf } from "../current.ts";
import { planPurchase } from "./kinds/buy-nft.ts";
import { planCall } from "./kinds/call.ts";
import { readPercent } from "./kinds/governor-settings.ts";
import { planMembers } from "./kinds/member.ts";
import { planSetting } from "./kinds/setting.ts";
import { planTransfer } from "./kinds/transfer.ts";
import { optional, type Plan, type Request } from "./request.ts";

export const noSpace = () =>
  new Impossible("This DAO has no Snapshot space here. Use /propose signal, or ask a moderator for /dao add-space.");

const PLANNERS: Record<DraftKind, (request: Request) => Promise<Plan>> = {
  // No governor takes a proposal without an action, and every treasury takes nothing from itself.
  signal: async ({ dao }) => ({ actions: [payAction(treasuryOf(dao.profile), 0n)] }),
  snapshot: () => Promise.reject(noSpace()),
  transfer: planTransfer,
  "buy-nft": planPurchase,
  setting: planSetting,
  member: planMembers,
  call: planCall,
};

/** The proposal that a draft comes to. */
export async function compose(
  draft: Draft,
  request: Request,
): Promise<{ content: Submission } & Required<Omit<Plan, "actions">>> {
  if (!headingOf(draft)) throw new Refusal("The title is empty. Write one.");
  const quorumPercent = await optional(request, "quorum", (typed) => readQuorum(request, typed));
  const { actions, ...plan } = await PLANNERS[draft.kind](request);
  const told = { notes: [], signatures: new Map(), questions: [], addendum: "", ...plan };
  const markdown = descriptionOf({ ...draft, addendum: told.addendum });
  const written = governorOf(request.context, request.dao).written?.(markdown);
  const content = written ? { actions, description: written, shown: markdown } : { actions, description: markdown };
  return { content: quorumPercent === null ? content : { ...content, quorumPercent }, ...told };
}

async function readQuorum({ chain, dao }: Request, typed: string): Promise<bigint> {
  const least = await raisableQuorum(chain, dao.profile);
  if (least === null) throw new Refusal("This DAO's governor cannot give one proposal its own quorum. Clear it.");
  const percent = readPercent(typed, 100n);
  if (percent < least) throw new Refusal(`The DAO's own quorum is ${least}%. Ask for more than that, or clear it.`);
  return percent;
}
