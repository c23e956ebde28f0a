import { WHY_FLAGGED } from "../../../../governance/proposals/proposal.ts";
import type { DashboardPages } from "../../../server/page-data.ts";
import { Callout } from "../../ui/callout.tsx";
import { Original } from "../../ui/original.tsx";
import { Time } from "../../ui/time.tsx";
import { Freshness } from "../live/freshness.tsx";
import { useApi, useDao } from "../live/use-api.ts";
import { Account, Avatar } from "../parts/address.tsx";
import { Card } from "../parts/card.tsx";
import { SyncNotice } from "../parts/dao-frame.tsx";
import { StateBadge } from "../parts/proposal-item.tsx";
import { daoPath, pageUrl, proposalPath } from "../site.ts";
import { Act } from "./act.tsx";
import { Calls } from "./calls.tsx";
import { Description } from "./description.tsx";
import { Elsewhere } from "./elsewhere.tsx";
import { YetToVote } from "./non-voters.tsx";
import { Result } from "./result.tsx";
import { Timeline } from "./timeline.tsx";
import { Votes, VotesOverTime } from "./votes.tsx";

export function ProposalPage(given: DashboardPages["proposal"]) {
  const dao = useDao(given.dao);
  const { reply: proposal = given.proposal } = useApi(proposalPath(given.proposal), {
    initial: given.proposal,
    on: [`record:${dao.id}`],
  });
  // An edit can change the text, and a reorg can give this number to another proposal, whose tally must not stand beside this one's text.
  if (proposal.descriptionHash !== given.proposal.descriptionHash) location.reload();
  const view = { dao, proposal };

  return (
    <div class="page">
      <header class="stack-tight intro">
        <a class="account back" href={pageUrl(daoPath(dao))}>
          <Avatar address={dao.address ?? dao.id} small />
          <bdi>{dao.name}</bdi>
        </a>
        <h1 class="quoted">
          <span class="muted">{proposal.label}</span> <bdi>{proposal.title}</bdi>
        </h1>
        <p class="meta">
          <StateBadge {...proposal} />
          <span class="by">
            by <Account address={proposal.proposer} dao={dao} />
          </span>
          {proposal.createdAt !== null && <Time unixTime={proposal.createdAt} dateOnly />}
          <Freshness />
        </p>
      </header>
      <SyncNotice dao={dao} />
      {proposal.listing?.flagged && (
        <Callout tone="warning" title="Flagged">
          <p>{WHY_FLAGGED}</p>
        </Callout>
      )}
      <div class="columns proposal">
        <Result {...view}>
          <Act {...view} />
        </Result>
        <div class="page">
          <Calls {...view} />
          {!(proposal.listing?.flagged || proposal.listing?.deleted) && (
            <Card title="Description" aside={<span class="muted small">In the proposer's words</span>}>
              <Description markdown={given.markdown} title={proposal.title} />
              {proposal.description && <Original text={proposal.description} label="The original text" />}
            </Card>
          )}
          <Elsewhere {...view} />
          <VotesOverTime {...view} />
          <Votes {...view} />
          {proposal.state === "active" && !proposal.listing?.flagged && <YetToVote {...view} />}
        </div>
        <Timeline {...view} />
      </div>
    </div>
  );
}
