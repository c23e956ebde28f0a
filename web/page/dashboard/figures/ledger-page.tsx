import { useEffect, useId } from "preact/hooks";
import type { DaoSummary, LedgerReply, TreasuryReply } from "../../../../governance/api/v2.ts";
import { ZERO_ADDRESS } from "../../../../governance/hex.ts";
import { formatAmount, plural } from "../../../../governance/text/format.ts";
import type { DashboardPages } from "../../../server/page-data.ts";
import { Icon } from "../../ui/icon.tsx";
import { Time } from "../../ui/time.tsx";
import { useApi, useDao } from "../live/use-api.ts";
import { Explore } from "../parts/address.tsx";
import { Card } from "../parts/card.tsx";
import { DaoFrame } from "../parts/dao-frame.tsx";
import { Rows, useList } from "../parts/list.tsx";
import { ProposalLink } from "../parts/proposal-item.tsx";
import { Answer, Empty, Reading } from "../parts/states.tsx";
import { apiUrl, counted, daoPath } from "../site.ts";
import { tokenIdWords } from "./amount.tsx";

type Book = LedgerReply["books"][number];

/** Every digit, with its sign. Books are checked to the last one. */
const figure = (amount: string) => amount.replace(/\d+/, (whole) => formatAmount(BigInt(whole), 0)).replace("-", "−");

function AssetName({ dao, asset, tokenId }: Pick<Book, "asset" | "tokenId"> & { dao: DaoSummary }) {
  return (
    <>
      <bdi>{asset.standard === "unknown" ? "raw units" : asset.symbol}</bdi> {tokenId && tokenIdWords(tokenId)}{" "}
      {asset.address && <Explore dao={dao} kind="address" id={asset.address} />}
    </>
  );
}

function Summary({ dao, book }: { dao: DaoSummary; book: Book }) {
  const { opening, received, sent, unlogged, closing } = book;
  const lines = {
    Opening: opening,
    Received: received,
    Sent: sent === "0" ? sent : `-${sent}`,
    ...(unlogged !== "0" && { "Not in the logs": unlogged }),
    Closing: closing,
  };
  return (
    <li>
      <h3>
        <AssetName dao={dao} {...book} />
      </h3>
      <dl class="book small">
        {Object.entries(lines).map(([label, amount]) => (
          <div key={label} class="spread">
            <dt class="muted">{label}</dt>
            <dd class="number">{amount === null ? "Not known" : figure(amount)}</dd>
          </div>
        ))}
      </dl>
    </li>
  );
}

function Row({ dao, row }: { dao: DaoSummary; row: LedgerReply["items"][number] }) {
  const { amount, counterparty, name, note, proposal, time, block } = row;
  const isIn = !amount.startsWith("-");
  return (
    <li class="row">
      <span class={`direction tone-${isIn ? "success" : "neutral"}`}>
        <Icon name={isIn ? "in" : "out"} />
      </span>
      <div class="grow">
        <p class="amount">
          <b>
            {isIn && "+"}
            {figure(amount)}
          </b>{" "}
          <AssetName dao={dao} {...row} />
        </p>
        <p class="spread muted small">
          <span>
            {counterparty === ZERO_ADDRESS
              ? isIn
                ? "Minted"
                : "Burnt"
              : counterparty && (
                  <>
                    {isIn ? "From" : "To"} <bdi>{name}</bdi> <Explore dao={dao} kind="address" id={counterparty} />
                  </>
                )}
          </span>
          <Explore dao={dao} kind="tx" id={row.transactionHash}>
            {time === null ? `Block ${counted(block)}` : <Time unixTime={time} dateOnly />}
          </Explore>
        </p>
        {note && <p class="small quoted">{note}</p>}
        {proposal && (
          <p class="small">
            <ProposalLink proposal={proposal} />
          </p>
        )}
      </div>
    </li>
  );
}

/** The period is in the page's address, so that it can be linked to and survives Back. */
function PeriodForm({ query, file }: { query: URLSearchParams; file: string }) {
  const id = useId();
  return (
    <form class="card stack">
      <div class="period">
        {Object.entries({ from: "From", to: "To" }).map(([name, label]) => (
          <div key={name} class="field">
            <label for={id + name}>{label}</label>
            <input id={id + name} name={name} type="date" defaultValue={query.get(name) ?? ""} />
          </div>
        ))}
      </div>
      <button type="submit" class="button">
        Show these days
      </button>
      <div class="spread">
        <span class="muted small">Days are in UTC, and both count.</span>
        <a class="link" href={file}>
          <Icon name="download" />
          Download as CSV
        </a>
      </div>
    </form>
  );
}

export function LedgerPage(page: DashboardPages["ledger"]) {
  const dao = useDao(page.dao);
  const given = new URLSearchParams(location.search);
  const query = new URLSearchParams({ from: given.get("from") ?? "", to: given.get("to") ?? "" });
  const path = `${daoPath(dao)}/ledger?${query}`;
  // A ledger is dear to draw up, so it is read again only when the treasury shows that something has happened.
  const { reply: treasury } = useApi<TreasuryReply>(`${daoPath(dao)}/treasury`, { on: [`treasury:${dao.id}`] });
  const asked = useList<LedgerReply>({ name: "ledger", path, on: [] });
  const { holdings, movements, progress, missing, isOutdated, asOf } = treasury ?? {};
  const news = JSON.stringify([holdings, movements, progress, missing]);
  const isOvertaken =
    asked.reply?.isOutdated && isOutdated === false && (asOf?.block ?? 0) > (asked.reply.asOf?.block ?? 0);
  useEffect(() => void (treasury && asked.retry()), [news]);
  useEffect(() => void (isOvertaken && asked.retry()), [isOvertaken]);
  const books = asked.reply?.books ?? [];
  return (
    <DaoFrame dao={dao} tab="Ledger">
      <div class="columns reversed">
        <div class="page">
          <PeriodForm query={query} file={apiUrl(`${daoPath(dao)}/ledger.csv?${query}`)} />
          {books.length > 0 && (
            <Card title="Balances">
              <ul class="rows">
                {books.map((book) => (
                  <Summary key={`${book.asset.address} ${book.tokenId}`} dao={dao} book={book} />
                ))}
              </ul>
            </Card>
          )}
        </div>
        <Card title={asked.reply ? plural(asked.reply.rowCount, "row") : "Rows"}>
          <Answer to={asked}>
            {(ledger) => (
              <Reading of={ledger}>
                <Rows of={asked} empty={ledger.asOf && <Empty title="Nothing moved in this period" />}>
                  {(row, at) => <Row key={ledger.rowCount - at} dao={dao} row={row} />}
                </Rows>
              </Reading>
            )}
          </Answer>
        </Card>
      </div>
    </DaoFrame>
  );
}
