import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { LIVE_STATES } from "../../../../governance/proposals/lifecycle.ts";
import { WHY_FLAGGED } from "../../../../governance/proposals/proposal.ts";
import type { DashboardPages } from "../../../server/page-data.ts";
import { Callout } from "../../ui/callout.tsx";
import { Original } from "../../ui/original.tsx";
import { Time } from "../../ui/time.tsx";
import { Account, Avatar } from "../parts/address.tsx";
import { Card } from "../parts/card.tsx";
import { SyncNotice } from "../parts/dao-frame.tsx";
import { StateBadge } from "../parts/proposal-item.tsx";
import { Empty, Loading, Stale } from "../parts/states.tsx";
import { daoPath, pageUrl, proposalPath } from "../site.ts";
import { useApi } from "../use-api.ts";
import { Act } from "./act.tsx";
import { Calls } from "./calls.tsx";
import { Elsewhere } from "./elsewhere.tsx";
import { YetToVote } from "./non-voters.tsx";
import { Result } from "./result.tsx";
import { Timeline } from "./timeline.tsx";
import { Votes, VotesOverTime } from "./votes.tsx";

/** A proposal's text. The Markdown parser is the largest thing on the page, so it loads after the rest. */
export function Description({ markdown, title }: { markdown: string; title: string }) {
  const [drawn, setDrawn] = useState<ComponentChildren>(<Loading />);
  useEffect(() => {
    import("../../ui/markdown/draw.tsx")
      .then(({ drawMarkdown }) => drawMarkdown(markdown, title) ?? <Empty title="There is no text beyond the title" />)
      .catch(() => <div class="prose quoted">{markdown}</div>)
      .then(setDrawn);
  }, [markdown, title]);
  return <>{drawn}</>;
}

export function ProposalPage(given: DashboardPages["proposal"]) {
  const live = [...LIVE_STATES, "counting"].includes(given.proposal.state);
  const dao = useApi(daoPath(given.dao), { initial: given.dao, live }).reply ?? given.dao;
  const { reply: proposal = given.proposal, problem } = useApi(proposalPath(given.proposal), {
    initial: given.proposal,
    live,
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
            by <Account address={proposal.proposer} />
          </span>
          {proposal.createdAt !== null && <Time unixTime={proposal.createdAt} dateOnly />}
        </p>
      </header>
      <SyncNotice dao={dao} />
      {proposal.listing?.flagged && (
        <Callout tone="warning" title="Flagged">
          <p>{WHY_FLAGGED}</p>
        </Callout>
      )}
      {problem && <Stale problem={problem} />}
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
          <Votes {...view} live={live} />
          {proposal.state === "active" && !proposal.listing?.flagged && <YetToVote {...view} />}
        </div>
        <Timeline {...view} />
      </div>
    </div>
  );
}
