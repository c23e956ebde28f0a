import { ExternalLink } from "../../ui/external-link.tsx";
import { Card } from "../parts/card.tsx";
import { ProposalLink, StateBadge } from "../parts/proposal-item.tsx";
import type { View } from "../site.ts";

function Discussion({ url }: { url: string | null }) {
  return (
    url && (
      <p>
        <ExternalLink href={url}>Discussion at {new URL(url).hostname}</ExternalLink>
      </p>
    )
  );
}

/** Where else the same matter stands: its own site, its forum thread, and its other stages. */
export function Elsewhere({ proposal: { listing, cites, citedBy } }: Pick<View, "proposal">) {
  const stages = Object.entries({ "Cites a temperature check": cites, "Cited on chain by": citedBy }).filter(
    ([, some]) => some.length > 0,
  );
  if (stages.length === 0 && (!listing || listing.deleted)) return null;
  return (
    <Card title="Elsewhere">
      {stages.map(([heading, some]) => (
        <div key={heading} class="stack-tight">
          <h3 class="muted small">{heading}</h3>
          {some.map((stage) => (
            <div key={stage.id}>
              <p>
                <ProposalLink proposal={stage} /> <StateBadge state={stage.state} />
              </p>
              <Discussion url={stage.discussion} />
            </div>
          ))}
        </div>
      ))}
      {listing && !listing.deleted && (
        <div class="stack-tight">
          <Discussion url={listing.discussion} />
          <p>
            <ExternalLink href={listing.url}>See it on Snapshot</ExternalLink>
          </p>
        </div>
      )}
    </Card>
  );
}
