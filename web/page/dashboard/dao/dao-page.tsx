import type { DaoName, DaoSummary, ProposalSummary, TreasuryReply } from "../../../../governance/api/v2.ts";
import type { DashboardPages } from "../../../server/page-data.ts";
import { CopyField } from "../../ui/copy-field.tsx";
import { Amount } from "../figures/amount.tsx";
import { useApi, useDao } from "../live/use-api.ts";
import { Card, Filters } from "../parts/card.tsx";
import { DaoFrame } from "../parts/dao-frame.tsx";
import { List } from "../parts/list.tsx";
import { OpenProposal, ProposalRow } from "../parts/proposal-item.tsx";
import { Answer, Empty, Loading } from "../parts/states.tsx";
import { apiUrl, daoPath, pageUrl } from "../site.ts";
import { useFilter } from "../view/address-bar.ts";
import { Rules } from "./rules.tsx";

const HOLDINGS_SHOWN = 4;
const PASSED = "succeeded,queued,executed,expired";
const RESULTS = { All: "all", Passed: "passed", Defeated: "defeated", Cancelled: "cancelled" } as const;
const STATES = {
  all: `${PASSED},defeated,counting,closed,cancelled,vetoed,unknown`,
  passed: PASSED,
  defeated: "defeated",
  cancelled: "cancelled,vetoed",
};

const activeFirst = (one: ProposalSummary, other: ProposalSummary) =>
  Number(other.state === "active") - Number(one.state === "active");

function Results({ dao }: { dao: DaoSummary }) {
  const [result, choose] = useFilter("results", Object.values(RESULTS), "all");
  const path = `${daoPath(dao)}/proposals?state=${STATES[result]}`;
  const empty = <Empty title={result === "all" ? "Nothing has been decided yet" : "No proposal has had this result"} />;
  return (
    <Card title="Results" aside={<Filters label="Result" options={RESULTS} chosen={result} onChoose={choose} />}>
      <List<ProposalSummary> key={path} name="results" path={path} step={20} on={[`record:${dao.id}`]} empty={empty}>
        {(proposal) => <ProposalRow key={proposal.id} proposal={proposal} />}
      </List>
    </Card>
  );
}

function Holdings({ dao }: { dao: DaoSummary }) {
  const treasury = useApi<TreasuryReply>(`${daoPath(dao)}/treasury`, { on: [`treasury:${dao.id}`] });
  const more = (
    <a class="link" href={pageUrl(`${daoPath(dao)}/treasury`)}>
      See all<span class="visually-hidden"> of the treasury</span>
    </a>
  );
  return (
    <Card title="Treasury" aside={more}>
      <Answer to={treasury}>
        {({ holdings, loading, missing }) => {
          if (holdings.length === 0) return loading ? <Loading /> : <p class="muted small">{missing.join(" ")}</p>;
          return (
            <ul class="stack-tight holdings">
              {holdings.slice(0, HOLDINGS_SHOWN).map(({ asset, amount }) => (
                <li key={asset.address}>
                  <Amount dao={dao} asset={asset} amount={amount} />
                </li>
              ))}
            </ul>
          );
        }}
      </Answer>
    </Card>
  );
}

/** The proposals of a DAO's other stage, the newest first. */
function OtherStage({ other }: { other: DaoName }) {
  // For the page's mark, since its source can fail by itself.
  useApi(daoPath(other), { on: [`record:${other.id}`] });
  const more = (
    <a class="link" href={pageUrl(daoPath(other))}>
      <bdi>{other.address ? other.name : other.id}</bdi>
    </a>
  );
  return (
    <Card title={other.address ? "On-chain proposals" : "Temperature checks"} aside={more}>
      <List<ProposalSummary>
        name="stage"
        path={`${daoPath(other)}/proposals`}
        step={5}
        on={[`record:${other.id}`]}
        empty={<Empty title="There are none yet" />}
      >
        {(proposal) => <ProposalRow key={proposal.id} proposal={proposal} />}
      </List>
    </Card>
  );
}

export function DaoPage({ dao: initial, open }: DashboardPages["dao"]) {
  const dao = useDao(initial);
  const empty = (
    <div class="card">
      <Empty title="No vote is open">Members make proposals in Discord, with /propose.</Empty>
    </div>
  );
  return (
    <DaoFrame dao={dao} tab="Proposals">
      <div class="columns">
        <div class="page">
          <h2 class="visually-hidden">Open votes</h2>
          <List
            path={`${daoPath(dao)}/proposals?state=active,pending`}
            name="open"
            initial={open}
            on={[`record:${dao.id}`]}
            class="page"
            empty={empty}
            compare={activeFirst}
          >
            {(proposal) => <OpenProposal key={proposal.id} dao={dao} proposal={proposal} />}
          </List>
          {dao.pairedWith && <OtherStage other={dao.pairedWith} />}
          <Results dao={dao} />
        </div>
        <div class="page">
          {dao.treasury && <Holdings dao={dao} />}
          {(dao.address || dao.rules) && <Rules dao={dao} />}
          <Card title="Deadlines in your calendar">
            <CopyField
              label="Subscribe to this address"
              value={location.origin + apiUrl(`${daoPath(dao)}/calendar.ics`)}
            />
          </Card>
        </div>
      </div>
    </DaoFrame>
  );
}
