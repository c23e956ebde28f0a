import { useState } from "preact/hooks";
import type { DaoSummary } from "../../../../governance/api/dao.ts";
import type { StatsReply } from "../../../../governance/api/figures.ts";
import { CHOICE_NAMES, totalOf } from "../../../../governance/proposals/outcome.ts";
import { plural } from "../../../../governance/text/format.ts";
import { partsOf, tallyOf } from "../parts/bar.tsx";
import { Card } from "../parts/card.tsx";
import { Chart, scaleTop } from "../parts/chart.tsx";
import { ProposalLink, StateBadge } from "../parts/proposal-item.tsx";
import { Empty } from "../parts/states.tsx";
import { compact, percent, plotted, power } from "../site.ts";

const LISTED_AT_FIRST = 5;
const NO_VOTES = { for: "0", against: "0", abstain: "0" };

interface Props {
  dao: DaoSummary;
  turnout: StatsReply["turnout"];
}

/** A column for each proposal: a share of the supply where every supply is known, and voting power otherwise. */
function Columns({ dao, turnout }: Props) {
  const asShares = turnout.every(({ share }) => share !== null);
  const columns = turnout.map(({ proposal, tally, quorum, supply }) => {
    const height = (amount: bigint) =>
      asShares ? Number(amount) / Number(supply) : plotted(amount, dao.token?.decimals);
    const counts = tallyOf(tally ?? NO_VOTES);
    return { proposal, height, counts, total: height(totalOf(counts)), quorum: height(BigInt(quorum ?? 0)) };
  });
  const top = scaleTop(Math.max(...columns.flatMap(({ total, quorum }) => [total, quorum])));
  return (
    <Chart
      label={`Turnout on the last ${plural(turnout.length, "proposal")}, which are listed below`}
      top={top}
      format={asShares ? percent : compact}
      ends={["Oldest", "Newest"]}
    >
      <div class="chart-columns">
        {columns.map(({ proposal, height, counts, quorum }) => (
          <div key={proposal.id} title={`${proposal.label} ${proposal.title}`}>
            {partsOf(counts).map(([ink, amount]) => (
              <i key={ink} class={`key-${ink}`} style={{ "--share": `${height(amount) / top}` }} />
            ))}
            {quorum > 0 && <b style={{ "--share": `${quorum / top}` }} />}
          </div>
        ))}
      </div>
    </Chart>
  );
}

export function Turnout({ dao, turnout }: Props) {
  const [all, setAll] = useState(false);
  if (turnout.length === 0) {
    return (
      <Card title="Turnout">
        <Empty title="No proposal has come to a vote yet" />
      </Card>
    );
  }
  const keys = (
    <p class="meta">
      {dao.choices.map((choice) => (
        <span key={choice} class={`key key-${choice}`}>
          {CHOICE_NAMES[choice]}
        </span>
      ))}
      <span class="key key-goal">Quorum</span>
    </p>
  );
  return (
    <Card title="Turnout" aside={keys}>
      <Columns dao={dao} turnout={turnout} />
      <ul class="rows">
        {(all ? [...turnout] : turnout.slice(-LISTED_AT_FIRST)).reverse().map(({ proposal, tally, share, voters }) => {
          const figures = [
            share === null ? tally && power(dao, totalOf(tallyOf(tally))) : `${percent(share)} of the supply`,
            voters === null ? null : plural(voters, "voter"),
          ];
          return (
            <li key={proposal.id} class="row linked">
              <div class="grow">
                <ProposalLink proposal={proposal} cover />
                <p class="muted small quoted">{figures.filter(Boolean).join(" · ")}</p>
              </div>
              <div class="row-end">
                <StateBadge state={proposal.state} />
              </div>
            </li>
          );
        })}
      </ul>
      {turnout.length > LISTED_AT_FIRST && (
        <button type="button" class="button quiet" onClick={() => setAll(!all)}>
          {all ? "Show fewer" : `Show all ${turnout.length}`}
        </button>
      )}
    </Card>
  );
}
