import { requireBlock } from "../../chain/chain.ts";
import { readMeasure } from "../../chain/holdings.ts";
import { tokenOf } from "../../governance/daos/dao.ts";
import type { Measure, Threshold } from "../../governance/daos/role-rule.ts";
import { parseAmount } from "../../governance/input/parse-amount.ts";
import { Refusal } from "../../governance/refusal.ts";
import { chooseFollow } from "../daos/choose.ts";
import { type Context, chainOf } from "../runtime/context.ts";

/** A rule as a moderator typed it. */
export interface TypedRule {
  requires: Measure | "linked";
  minimum: string | null;
  dao: string | null;
}

/** A threshold that was read earlier, in a form that fits in a button. */
export interface Terms {
  measure: Measure;
  daoId: number;
  minimum: bigint;
}

const MEASURE_NAMES: Record<Measure, string> = { holding: "holdings", power: "voting power" };

/** The threshold that a moderator means, once the token is known to tell what it takes. `null` for a linked wallet. */
export async function readThreshold(context: Context, guildId: string, typed: TypedRule): Promise<Threshold | null> {
  const { requires: measure } = typed;
  if (measure === "linked") {
    if (typed.minimum === null && typed.dao === null) return null;
    throw new Refusal("A role for a linked wallet takes no minimum and no DAO. Leave them out, or require a holding.");
  }
  const { dao } = await chooseFollow(context, guildId, typed.dao);
  const { name, contracts } = dao;
  const unreadable = new Refusal(
    `Gavel cannot read members' ${MEASURE_NAMES[measure]} in ${name}. Have the role require something else.`,
  );
  if (!contracts?.token) throw unreadable;
  const { token, address } = contracts;
  const minimum = typed.minimum === null ? 1n : parseAmount(typed.minimum, token);
  if (minimum === 0n) {
    throw new Refusal("Every wallet has at least 0. Give a higher minimum, or leave it out for any amount above 0.");
  }
  const threshold = { measure, dao, token, minimum };
  const chain = chainOf(context, dao);
  const head = await requireBlock(chain, "latest");
  if ((await readMeasure(chain, threshold, address, head.number)) === null) throw unreadable;
  return threshold;
}

/** The threshold with these terms, if the server still follows its DAO. */
export async function thresholdOf({ db }: Context, guildId: string, terms: Terms): Promise<Threshold> {
  const { measure, daoId, minimum } = terms;
  const dao = (await db.follows.inServer(guildId)).find((follow) => follow.dao.id === daoId)?.dao;
  const token = dao && tokenOf(dao);
  if (!dao || !token) throw new Refusal("This server no longer follows that DAO. Run /roles add again.");
  return { measure, dao, token, minimum };
}
