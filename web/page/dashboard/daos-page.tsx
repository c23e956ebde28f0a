import type { DaoSummary } from "../../../governance/api/v2.ts";
import { shortAddress } from "../../../governance/hex.ts";
import { plural } from "../../../governance/text/format.ts";
import type { DashboardPages } from "../../server/page-data.ts";
import { Freshness } from "./live/freshness.tsx";
import { Avatar } from "./parts/address.tsx";
import { List } from "./parts/list.tsx";
import { Empty } from "./parts/states.tsx";
import { daoPath, pageUrl } from "./site.ts";

function DaoCard({ dao }: { dao: DaoSummary }) {
  return (
    <li class="card stack linked">
      <div class="titled">
        <Avatar address={dao.address ?? dao.id} name={dao.name} />
        <div>
          <h2 class="title">
            <a class="cover quoted" href={pageUrl(daoPath(dao))}>
              {dao.name}
            </a>
          </h2>
          <p class="muted small">
            {dao.chain.name} · {dao.address ? shortAddress(dao.address) : dao.id}
          </p>
        </div>
      </div>
      <p class="spread small">
        <span class="muted">
          {plural(dao.proposalCount, "proposal")} · {plural(dao.voteCount, "vote")}
        </span>
        {dao.sync.state !== "synced" && (
          <span class="badge tone-warning">{dao.sync.state === "loading" ? "Loading" : "Behind"}</span>
        )}
        {dao.activeProposalCount > 0 && <span class="badge tone-info">{dao.activeProposalCount} open</span>}
      </p>
    </li>
  );
}

export function DaosPage({ daos }: DashboardPages["daos"]) {
  const empty = (
    <div class="card">
      <Empty title="No DAO is followed yet">A moderator adds one in Discord, with /dao add.</Empty>
    </div>
  );
  return (
    <div class="page">
      <header class="stack-tight intro">
        <h1>DAOs</h1>
        <p class="muted">Every proposal, vote and payment, as its source records it.</p>
        <p class="meta">
          <Freshness />
        </p>
      </header>
      <List<DaoSummary> name="daos" path="/daos" on={["daos"]} initial={daos} class="tiles" empty={empty}>
        {(dao) => <DaoCard key={dao.id} dao={dao} />}
      </List>
    </div>
  );
}
