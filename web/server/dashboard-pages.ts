import type { Dashboard } from "../../bot/dashboard/dashboard.ts";
import type { DaoSummary } from "../../governance/api/v2.ts";
import { mapPage } from "../../governance/api/values.ts";
import { shortAddress } from "../../governance/hex.ts";
import { isDecided, STATE_NAMES } from "../../governance/proposals/lifecycle.ts";
import type { Proposal } from "../../governance/proposals/proposal.ts";
import { powerCast } from "../../governance/proposals/proposal.ts";
import { asMarkdown } from "../../governance/text/as-markdown.ts";
import { formatPercent, plural } from "../../governance/text/format.ts";
import { readAddress } from "./api/requests.ts";
import { version2 } from "./api/v2.ts";
import { PAGE_SIZE } from "./limits.ts";
import type { DashboardPage } from "./page-data.ts";

/** A page's data, with the words and the one true path that a link preview shows for it. */
export interface Shown {
  data: DashboardPage;
  title: string;
  description: string;
  path: string;
}

export type PageParams = Record<"dao" | "id" | "address", string>;

const FIRST_PAGE = { limit: PAGE_SIZE.usual };
const TABS = [
  ["treasury", "Treasury", "What it holds, has promised and has paid."],
  ["ledger", "Ledger", "Every movement of its treasury, with the balances that they add up to."],
  ["delegates", "Delegates", "Who has its voting power, and how they use it."],
  ["stats", "Statistics", "Its pass rate, turnout, voters and spread of power."],
] as const;

function describeDao({ chain, proposalCount, activeProposalCount, voteCount }: DaoSummary): string {
  const open = activeProposalCount > 0 ? ` ${plural(activeProposalCount, "proposal")} can be voted on now.` : "";
  return `A DAO on ${chain.name}, with ${plural(proposalCount, "proposal")} and ${plural(voteCount, "vote")}.${open}`;
}

/** A chat app keeps a preview for long, so a count that can still change says so. */
function describeVotes({ status, voteCount, ballot }: Proposal & { voteCount: number }): string {
  if (voteCount === 0) return "";
  const votes = plural(voteCount, "vote") + (isDecided(status.state) ? "" : " so far");
  if (ballot.type !== "basic") return votes;
  const shares = ballot.options.flatMap(({ id, label }) => {
    const score = status.tally?.[id];
    return score ? `${label} ${formatPercent(score, powerCast(status))}` : [];
  });
  return [votes, ...shares].join(", ");
}

/** Each page of the dashboard, by its route. */
export function dashboardPages(dashboard: Dashboard): Record<string, (params: PageParams) => Promise<Shown>> {
  const { daos, proposals } = dashboard;
  const show = version2(dashboard);

  const home = async (): Promise<Shown> => ({
    data: { page: "daos", daos: mapPage(await daos.list(FIRST_PAGE), show.dao.of) },
    title: "DAOs",
    description: "Every proposal, vote and payment, as its source records it.",
    path: "/",
  });

  async function overview(params: PageParams): Promise<Shown> {
    const found = await daos.find(params.dao);
    const dao = show.daoDetail.of(await daos.record(found), await daos.rules(found));
    const open = mapPage(
      await proposals.list(found, { ...FIRST_PAGE, states: ["active", "pending"] }),
      show.proposal.of,
    );
    return {
      data: { page: "dao", dao, open },
      title: dao.name,
      description: describeDao(dao),
      path: `/daos/${dao.id}`,
    };
  }

  const tabs = TABS.map(([page, name, about]) => [
    `/daos/:dao/${page}`,
    async (params: PageParams): Promise<Shown> => {
      const dao = show.dao.of(await daos.record(await daos.find(params.dao)));
      return {
        data: { page, dao },
        title: `${name} of ${dao.name}`,
        description: about,
        path: `/daos/${dao.id}/${page}`,
      };
    },
  ]);

  return {
    "/": home,
    "/daos": home,
    "/daos/:dao": overview,
    "/daos/:dao/proposals": overview,
    ...Object.fromEntries(tabs),

    async "/daos/:dao/proposals/:id"(params: PageParams): Promise<Shown> {
      const found = await daos.find(params.dao);
      const stored = await proposals.find(found, params.id);
      const proposal = show.proposalDetail.of(await proposals.record(stored));
      const dao = show.dao.of(await daos.record(found));
      const { id, label, title, state, summary, description } = proposal;
      return {
        data: { page: "proposal", dao, proposal, markdown: asMarkdown(description) },
        title: `${label} ${title}`,
        description: [dao.name, STATE_NAMES[state], describeVotes(stored), summary].filter(Boolean).join(" · "),
        path: `/daos/${dao.id}/proposals/${id}`,
      };
    },

    async "/users/:address"(params: PageParams): Promise<Shown> {
      const address = readAddress(params.address);
      return {
        data: { page: "user", address },
        title: shortAddress(address),
        description: "This address's voting power, votes and proposals.",
        path: `/users/${address}`,
      };
    },
  };
}
