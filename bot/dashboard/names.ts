import { describeChain } from "../../chain/known-chains.ts";
import type { DaoIdentity } from "../../governance/api/dao.ts";
import type { ProposalName } from "../../governance/api/proposal.ts";
import type { Dao } from "../../governance/daos/dao.ts";
import { labelOf } from "../../governance/proposals/known-proposal.ts";
import { daoPath, daoRef, proposalPath } from "../daos/choose.ts";
import type { Context } from "../runtime/context.ts";

export function daoIdentityOf({ dashboardUrl }: Context, { profile }: Dao): DaoIdentity {
  const { chainId, address, token } = profile;
  const { name, currency, explorerUrl } = describeChain(chainId);
  const id = daoRef(profile);
  const chain = { name, currency, explorerUrl };
  return { id, chainId, address, name: profile.name, chain, token, url: `${dashboardUrl}${daoPath({ profile })}` };
}

export function proposalNameOf(
  { dashboardUrl }: Context,
  proposal: { dao: Dao; id: bigint; title: string },
): ProposalName {
  const { id, title } = proposal;
  const dao = daoRef(proposal.dao.profile);
  return { id: `${id}`, dao, label: labelOf(proposal), title, url: `${dashboardUrl}${proposalPath(proposal)}` };
}
