import type { DaoSummary, StatsReply } from "../../../../governance/api/v2.ts";
import { BASIC_CHOICES, BASIC_LABELS } from "../../../../governance/ballots/basic.ts";
import { plural } from "../../../../governance/text/format.ts";
import { partsOf, sumOf } from "../parts/bar.tsx";
import { Card } from "../parts/card.tsx";
import { Chart, scaleTop } from "../parts/chart.tsx";
import { ProposalLink, StateBadge } from "../parts/proposal-item.tsx";
import { Empty } from "../parts/states.tsx";
import { compact, exact, percent, plotted, power } from "../site.ts";
import { useUnfolded } from "../view/address-bar.ts";

const LISTED_AT_FIRST = 5;
interface Props {
  dao: DaoSummary;
  turnout: StatsReply["turnout"];
}

/** A column for each proposal: a share of the supply where every supply is known, and voting power otherwise. */
function Columns({ turnout }: Pick<Props, "turnout">) {
  const asShares = turnout.every(({ share }) => share !== null);
  const columns = turnout.map(({ proposal, options, total, quorum, supply }) => {
    const height = (amount: bigint) => plotted(amount) / (asShares ? Number(supply) : 1);
    // Approvals add up to more than was cast.
    const parts = partsOf(options);
    const counts = (parts && sumOf(parts) <= (exact(total ?? "0") * 1001n) / 1000n ? parts : null) ?? [
      { id: "all", label: "", ink: "accent", score: exact(total ?? "0") },
    ];
    return { proposal, height, counts, total: height(sumOf(counts)), quorum: height(exact(quorum ?? "0")) };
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
            {counts.map(({ id, ink, score }) => (
              <i key={id} class={`key-${ink}`} style={{ "--share": `${height(score) / top}` }} />
            ))}
            {quorum > 0 && <b style={{ "--share": `${quorum / top}` }} />}
          </div>
        ))}
      </div>
    </Chart>
  );
}

export function Turnout({ dao, turnout }: Props) {
  const [all, setAll] = useUnfolded("turnout");
  if (turnout.length === 0) {
    return (
      <Card title="Turnout">
        <Empty title="No proposal has come to a vote yet" />
      </Card>
    );
  }
  const keys = (
    <p class="meta">
      {BASIC_CHOICES.filter((choice) => turnout.some(({ options }) => options.some(({ id }) => id === choice))).map(
        (choice) => (
          <span key={choice} class={`key key-${choice}`}>
            {BASIC_LABELS[choice]}
          </span>
        ),
      )}
      <span class="key key-goal">Quorum</span>
    </p>
  );
  return (
    <Card title="Turnout" aside={keys}>
      <Columns turnout={turnout} />
      <ul class="rows">
        {(all ? [...turnout] : turnout.slice(-LISTED_AT_FIRST)).reverse().map(({ proposal, total, share, voters }) => {
          const figures = [
            share === null ? total && power(dao, total) : `${percent(share)} of the supply`,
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
