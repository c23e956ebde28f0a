import type { Block, Chain, Log } from "../../../../chain/chain.ts";
import { findCreation, likelyBlocks } from "../../../../chain/find-creation.ts";
import { openGovernor } from "../../../../chain/open-governor.ts";
import type { GovernorDao } from "../../../../governance/governor/profile.ts";

/** `none`: the governor has no such proposal. `too-old`: it was made before `since`. `missing`: no URL has its log. */
export type Search = Log | "none" | "too-old" | "missing";

/** The log that made a proposal, found from its id by the governor's getters. */
export async function searchFor(chain: Chain, dao: GovernorDao, id: bigint, head: Block, since = 0): Promise<Search> {
  const governor = openGovernor(chain, dao.profile);
  // Twice, since a node's empty answer reads as "none".
  const likely = (await likelyBlocks(chain, governor, id, head)) ?? (await likelyBlocks(chain, governor, id, head));
  if (!likely) return "none";
  const log = await findCreation(chain, governor, id, likely, head);
  if ((log?.blockNumber ?? likely.to) < since) return "too-old";
  return log ?? "missing";
}
