import { useId } from "preact/hooks";
import type { DaoSummary, DelegatesReply } from "../../../../governance/api/v2.ts";
import { formatPercent, plural } from "../../../../governance/text/format.ts";
import type { DashboardPages } from "../../../server/page-data.ts";
import { useDao } from "../live/use-api.ts";
import { Account, roleOf } from "../parts/address.tsx";
import { Bar } from "../parts/bar.tsx";
import { Card } from "../parts/card.tsx";
import { DaoFrame } from "../parts/dao-frame.tsx";
import { Rows, useList } from "../parts/list.tsx";
import { Answer, Empty, Reading } from "../parts/states.tsx";
import { daoPath, exact, pageUrl, percent, power, userPath } from "../site.ts";
import { DelegateStatement } from "./statement.tsx";

interface RowProps {
  dao: DaoSummary;
  delegate: DelegatesReply["items"][number];
  /** `null` for one of the DAO's own contracts. */
  rank: number | null;
  delegated: bigint;
}

function DelegateRow({ dao, delegate, rank, delegated }: RowProps) {
  const { address, votesCast, proposalsMade, participation, statement } = delegate;
  const held = delegate.power === null ? null : exact(delegate.power);
  const record = [
    participation === null ? plural(votesCast, "vote") : `Voted on ${percent(participation)}`,
    ...(proposalsMade > 0 ? [`Proposed ${proposalsMade}`] : []),
  ];
  return (
    <li class="stack-tight">
      <div class="row">
        <span class="rank muted small number">{rank}</span>
        <div class="grow">
          <Account address={address} name={statement?.name} dao={dao} />
          <p class="muted small">
            {rank === null
              ? "The DAO's own contract, and no member"
              : record.map((fact) => fact.replaceAll(" ", "\u00a0")).join(" · ")}
          </p>
        </div>
        <div class="row-end">
          <bdi class="number">{held === null ? "Not known" : power(dao, held)}</bdi>
          {held !== null && delegated > 0n && (
            <div class="share muted small number">
              <Bar parts={[{ ink: "accent", score: held }]} whole={delegated} />
              {formatPercent(held, delegated)}
            </div>
          )}
        </div>
      </div>
      {statement && <DelegateStatement dao={dao} address={address} statement={statement} />}
    </li>
  );
}

function LookUp() {
  const id = useId();
  function open(event: SubmitEvent) {
    event.preventDefault();
    const address = new FormData(event.currentTarget as HTMLFormElement).get("address");
    location.assign(pageUrl(userPath(`${address}`.trim())));
  }
  return (
    <Card title="Look up an address">
      <form class="stack" onSubmit={open}>
        <div class="field">
          <label for={id} class="visually-hidden">
            Address
          </label>
          <input
            id={id}
            name="address"
            placeholder="0x…"
            pattern="\s*0[xX][0-9a-fA-F]{40}\s*"
            title="0x and 40 hex digits"
            autocomplete="off"
            spellcheck={false}
            required
          />
        </div>
        <button type="submit" class="button">
          See its record
        </button>
      </form>
      <p class="muted small">
        A delegate votes with its own tokens and with any that are lent to it. To lend yours, open its page or use
        /delegate in Discord. To appear by name, use /statement there.
      </p>
    </Card>
  );
}

export function DelegatesPage(given: DashboardPages["delegates"]) {
  const dao = useDao(given.dao);
  const asked = useList<DelegatesReply>({
    name: "delegates",
    path: `${daoPath(dao)}/delegates`,
    on: [`delegates:${dao.id}`, `record:${dao.id}`],
  });
  const members = asked.reply?.items.filter(({ address }) => !roleOf(dao, address)) ?? [];
  const totals = asked.reply?.totals;
  const total = totals && <bdi class="muted small">{power(dao, totals.delegated)} can vote</bdi>;
  const delegated = exact(totals?.delegated ?? "0");
  return (
    <DaoFrame dao={dao} tab="Delegates">
      <div class="columns">
        <Card title={totals ? plural(totals.delegates, "delegate") : "Delegates"} aside={total}>
          <Answer to={asked}>
            {(reply) => (
              <Reading of={reply}>
                <Rows of={asked} empty={totals && <Empty title="Nobody has voting power yet" />}>
                  {(delegate) => (
                    <DelegateRow
                      key={delegate.address}
                      dao={dao}
                      delegate={delegate}
                      rank={members.indexOf(delegate) + 1 || null}
                      delegated={delegated}
                    />
                  )}
                </Rows>
              </Reading>
            )}
          </Answer>
        </Card>
        <LookUp />
      </div>
    </DaoFrame>
  );
}
