import type { DaoSummary, StatsReply } from "../../../../governance/api/v2.ts";
import { ACTIVE_PROPOSALS } from "../../../../governance/figures/stats.ts";
import { formatPercent, plural } from "../../../../governance/text/format.ts";
import type { DashboardPages } from "../../../server/page-data.ts";
import { useApi, useDao } from "../live/use-api.ts";
import { Bar } from "../parts/bar.tsx";
import { Card, Figure } from "../parts/card.tsx";
import { DaoFrame } from "../parts/dao-frame.tsx";
import { Answer, Empty, Reading } from "../parts/states.tsx";
import { counted, daoPath, exact, percent, power } from "../site.ts";
import { Turnout } from "./turnout.tsx";

interface Props {
  dao: DaoSummary;
  stats: StatsReply;
}

function Headlines({ dao, stats: { proposals, passRate, voters, spread, supply, staked } }: Props) {
  const lately = proposals.total > ACTIVE_PROPOSALS ? `over the last ${ACTIVE_PROPOSALS} proposals, ` : "";
  return (
    <dl class="figures">
      <Figure
        label="Pass rate"
        value={passRate === null ? null : percent(passRate)}
        note={`${counted(proposals.passed)} of ${counted(proposals.passed + proposals.defeated)} decided`}
      />
      <Figure
        label="Active voters"
        value={voters && counted(voters.active)}
        note={voters && `${lately}of ${counted(voters.total)} in all`}
      />
      <Figure
        label="A majority takes"
        value={spread?.delegates ? plural(spread.majority, "voter") : null}
        note={spread && `of ${plural(spread.delegates, "delegate")}`}
      />
      <Figure
        label={staked ? "Total staked" : "Supply"}
        value={supply === null ? null : power(dao, supply)}
        note={spread && supply && `${formatPercent(exact(spread.delegated), exact(supply))} can vote`}
      />
    </dl>
  );
}

function Spread({ dao, stats: { spread } }: Props) {
  if (!spread?.delegates) {
    return (
      <Card title="Spread of voting power">
        <Empty title={spread ? "Nobody has voting power yet" : "Not known"} />
      </Card>
    );
  }
  const delegated = exact(spread.delegated);
  return (
    <Card title="Spread of voting power">
      <ul class="tally">
        {spread.bands.map(({ from, to, power: held }) => (
          <li key={from}>
            <p class="spread small">
              <b>{from === 1 ? "The largest" : `The next ${counted(to - from + 1)}`}</b>{" "}
              <span class="muted number">{formatPercent(exact(held), delegated)}</span>
            </p>
            <Bar parts={[{ ink: "accent", score: exact(held) }]} whole={delegated} />
          </li>
        ))}
      </ul>
      <p class="muted small quoted">The median delegate has {power(dao, spread.median)}.</p>
    </Card>
  );
}

function Totals({ stats: { proposals, votes } }: Props) {
  const { total, passed, defeated, cancelled, closed, open } = proposals;
  const counts = {
    Proposals: total,
    Passed: passed,
    Defeated: defeated,
    ...(closed && { Closed: closed }),
    Cancelled: cancelled,
    Open: open,
  };
  return (
    <Card title="In all">
      <dl class="facts">
        {Object.entries({ ...counts, "Votes cast": votes }).map(([name, count]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd class="number">{counted(count)}</dd>
          </div>
        ))}
      </dl>
    </Card>
  );
}

export function StatsPage(given: DashboardPages["stats"]) {
  const dao = useDao(given.dao);
  const asked = useApi<StatsReply>(`${daoPath(dao)}/stats`, { on: [`delegates:${dao.id}`, `record:${dao.id}`] });
  return (
    <DaoFrame dao={dao} tab="Statistics">
      <Answer to={asked}>
        {(stats) => (
          <Reading of={stats}>
            <Headlines dao={dao} stats={stats} />
            <div class="columns">
              <Turnout dao={dao} turnout={stats.turnout} />
              <div class="page">
                <Spread dao={dao} stats={stats} />
                <Totals dao={dao} stats={stats} />
              </div>
            </div>
          </Reading>
        )}
      </Answer>
    </DaoFrame>
  );
}
