import type { DaoSummary, TreasuryReply } from "../../../../governance/api/v2.ts";
import { unseenMovements } from "../../../../governance/figures/treasury.ts";
import { checksummed, shortAddress, ZERO_ADDRESS } from "../../../../governance/hex.ts";
import { largerOf } from "../../../../governance/larger-of.ts";
import { oneLine } from "../../../../governance/text/cut.ts";
import { plural } from "../../../../governance/text/format.ts";
import type { DashboardPages } from "../../../server/page-data.ts";
import { CopyField } from "../../ui/copy-field.tsx";
import { Icon } from "../../ui/icon.tsx";
import { Time } from "../../ui/time.tsx";
import { useApi, useDao } from "../live/use-api.ts";
import { Explore } from "../parts/address.tsx";
import { Bar } from "../parts/bar.tsx";
import { Card, Filters } from "../parts/card.tsx";
import { StepChart } from "../parts/chart.tsx";
import { DaoFrame } from "../parts/dao-frame.tsx";
import { ProposalLink } from "../parts/proposal-item.tsx";
import { Answer, Empty, Reading } from "../parts/states.tsx";
import { compact, counted, daoPath, exact, pageUrl, rounded } from "../site.ts";
import { useFilter } from "../view/address-bar.ts";
import { Amount, tokenIdWords } from "./amount.tsx";

interface Props {
  dao: DaoSummary;
  treasury: TreasuryReply;
}

function Holdings({ dao, treasury: { address, vaults, holdings, foldedAway } }: Props) {
  return (
    <Card title="Holdings">
      <ul class="rows holdings">
        {holdings.map(({ asset, amount, items, committed }) => (
          <li key={asset.address}>
            <Amount dao={dao} asset={asset} amount={amount} />
            {items.length > 0 && (
              <p class="muted small">{items.map(({ tokenId }) => tokenIdWords(tokenId)).join(", ")}</p>
            )}
            {committed !== "0" && (
              <p class="muted small">
                {rounded(committed)} <bdi>{asset.symbol}</bdi> promised by passed proposals
                {amount !== null && exact(committed) > exact(amount) && ", which is more than it holds"}
              </p>
            )}
          </li>
        ))}
      </ul>
      {foldedAway > 0 && (
        <p class="muted small">{plural(foldedAway, "unlisted token")} not shown, since anyone can send junk.</p>
      )}
      <CopyField label={`Its address on ${dao.chain.name}`} value={checksummed(address)} />
      {vaults.map((vault) => (
        <CopyField key={vault} label="Counted with it" value={checksummed(vault)} />
      ))}
    </Card>
  );
}

function Commitments({ dao, treasury: { commitments } }: Props) {
  if (commitments.length === 0) return null;
  return (
    <Card title="Passed, not yet spent">
      <ul class="rows">
        {commitments.map(({ proposal, spends }) => (
          <li key={proposal.id}>
            <ProposalLink proposal={proposal} />
            {spends.map((spend, index) => (
              <p key={index} class="small">
                <Amount dao={dao} {...spend} />
              </p>
            ))}
          </li>
        ))}
      </ul>
    </Card>
  );
}

function Grants({ dao, treasury: { grants, asOf } }: Props) {
  if (grants.length === 0) return null;
  return (
    <Card title="Grants">
      <ul class="rows">
        {grants.map(({ wallet, payee, asset, amount, vested, claimed, cliffAt, endsAt, proposal }) => (
          <li key={wallet} class="stack-tight">
            <p>
              <Amount dao={dao} asset={asset} amount={amount} /> to <Explore dao={dao} kind="address" id={payee} />
            </p>
            <Bar parts={[{ ink: "accent", score: exact(vested) }]} whole={largerOf(exact(vested), exact(amount))} />
            <p class="muted small">
              {rounded(vested)} vested, {rounded(claimed)} claimed.{" "}
              {cliffAt > (asOf?.time ?? 0) && (
                <>
                  First claim on <Time unixTime={cliffAt} dateOnly />.{" "}
                </>
              )}
              Fully vested on <Time unixTime={endsAt} dateOnly />.
            </p>
            <p class="small">
              <ProposalLink proposal={proposal} />
            </p>
          </li>
        ))}
      </ul>
    </Card>
  );
}

function History({ treasury }: Props) {
  const history = treasury.history.filter(({ points }) => points.length > 1);
  const assets = history.map(({ asset }) => asset.address ?? "native");
  const [asset, choose] = useFilter("asset", assets, assets[0] ?? "");
  const chosen = assets.indexOf(asset);
  const names = history.map(({ asset: { symbol, address } }) =>
    oneLine(address ? `${symbol} ${shortAddress(address)}` : symbol),
  );
  const { points = [] } = history[chosen] ?? {};
  const line = points.map(({ time, amount }): [number, number] => [time, Number(amount)]);
  const [first, last] = [line[0], line[line.length - 1]];
  const options = Object.fromEntries(names.map((name, index) => [name, assets[index] ?? ""]));
  return (
    <Card
      title="Balance over time"
      aside={<Filters label="Asset" options={options} chosen={asset} onChoose={choose} />}
    >
      {first && last ? (
        <StepChart
          label={`The balance of ${names[chosen]} went from ${compact(first[1])} to ${compact(last[1])}`}
          lines={[{ ink: "accent", points: line }]}
          from={first[0]}
          to={last[0]}
        />
      ) : (
        <Empty title="No earlier balance is known yet" />
      )}
    </Card>
  );
}

function Movements({ dao, treasury: { movements } }: Props) {
  return (
    <Card
      title="Movements"
      aside={
        <a class="link" href={pageUrl(`${daoPath(dao)}/ledger`)}>
          The whole ledger
        </a>
      }
    >
      {movements.length === 0 && <Empty title="No movement has been seen" />}
      <ul class="rows">
        {movements.map(({ direction, counterparty, time, block, transactionHash, ...quantity }, index) => (
          <li
            key={`${transactionHash} ${index - movements.findIndex((other) => other.transactionHash === transactionHash)}`}
            class="row"
          >
            <span class={`direction tone-${direction === "in" ? "success" : "neutral"}`}>
              <Icon name={direction} />
            </span>
            <div class="grow">
              <Amount dao={dao} {...quantity} />
              <p class="spread muted small">
                {counterparty === ZERO_ADDRESS ? (
                  <span>{direction === "in" ? "Minted" : "Burnt"}</span>
                ) : (
                  <span>
                    {direction === "in" ? "From" : "To"} <Explore dao={dao} kind="address" id={counterparty} />
                  </span>
                )}
                <Explore dao={dao} kind="tx" id={transactionHash}>
                  {time === null ? `Block ${counted(block)}` : <Time unixTime={time} dateOnly />}
                </Explore>
              </p>
            </div>
          </li>
        ))}
      </ul>
      <p class="muted small">{unseenMovements(dao.chain.currency)}</p>
    </Card>
  );
}

export function TreasuryPage(given: DashboardPages["treasury"]) {
  const dao = useDao(given.dao);
  const asked = useApi<TreasuryReply>(`${daoPath(dao)}/treasury`, { on: [`treasury:${dao.id}`, `record:${dao.id}`] });
  return (
    <DaoFrame dao={dao} tab="Treasury">
      <Answer to={asked}>
        {(treasury) => (
          <Reading of={treasury}>
            {treasury.asOf && (
              <div class="columns reversed">
                <div class="page">
                  <Holdings dao={dao} treasury={treasury} />
                  <Commitments dao={dao} treasury={treasury} />
                  <Grants dao={dao} treasury={treasury} />
                </div>
                <div class="page">
                  <History dao={dao} treasury={treasury} />
                  <Movements dao={dao} treasury={treasury} />
                </div>
              </div>
            )}
          </Reading>
        )}
      </Answer>
    </DaoFrame>
  );
}
