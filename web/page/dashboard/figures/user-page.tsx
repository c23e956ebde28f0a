import type { ProposalSummary, UserReply, UserVote } from "../../../../governance/api/v2.ts";
import { checksummed, shortAddress } from "../../../../governance/hex.ts";
import type { DashboardPages } from "../../../server/page-data.ts";
import { Avatar, Explore } from "../parts/address.tsx";
import { Figure } from "../parts/card.tsx";
import { List } from "../parts/list.tsx";
import { ProposalLink, ProposalRow } from "../parts/proposal-item.tsx";
import { Answer, Empty, Loading } from "../parts/states.tsx";
import { VoteRow } from "../parts/vote-row.tsx";
import { counted, daoPath, pageUrl, percent, power, userPath } from "../site.ts";
import { useApi } from "../use-api.ts";
import { DelegateStatement } from "./statement.tsx";

function InDao({ record }: { record: UserReply["daos"][number] }) {
  const { dao, address, participation, statement } = record;
  return (
    <section class="page">
      <div class="spread intro">
        <h2>
          <a class="account back" href={pageUrl(daoPath(dao))}>
            <Avatar address={dao.address ?? dao.id} small />
            <bdi>{dao.name}</bdi>
          </a>
        </h2>
        <Explore dao={dao} kind="address" id={address}>
          {dao.chain.name}
        </Explore>
      </div>
      <dl class="figures">
        <Figure label="Voting power" value={record.power === null ? null : power(dao, record.power)} />
        <Figure label="Participation" value={participation === null ? null : percent(participation)} />
        <Figure label="Votes" value={counted(record.votesCast)} />
        <Figure label="Proposals" value={counted(record.proposalsMade)} />
      </dl>
      {dao.token && (
        <div class="card stack">
          {statement && (
            <h3>
              Calls itself <bdi class="quoted">{statement.name}</bdi>{" "}
              <span class="explore">{shortAddress(address)}</span>
            </h3>
          )}
          <DelegateStatement dao={dao} address={address} statement={statement} />
        </div>
      )}
      <div class="columns even">
        <div class="card stack">
          <h3>Votes</h3>
          <List<UserVote>
            path={`${daoPath(dao)}${userPath(address)}/votes?limit=10`}
            empty={<Empty title="It has not voted" />}
          >
            {(vote) => (
              <VoteRow key={`${vote.blockNumber} ${vote.logIndex}`} dao={dao} vote={vote}>
                <ProposalLink proposal={vote.proposal} />
              </VoteRow>
            )}
          </List>
        </div>
        <div class="card stack">
          <h3>Proposals</h3>
          <List<ProposalSummary>
            path={`${daoPath(dao)}/proposals?limit=10&proposer=${address}`}
            empty={<Empty title="It has made no proposal" />}
          >
            {(proposal) => <ProposalRow key={proposal.id} proposal={proposal} />}
          </List>
        </div>
      </div>
    </section>
  );
}

export function UserPage({ address }: DashboardPages["user"]) {
  const asked = useApi<UserReply>(userPath(address));
  return (
    <div class="page">
      <header class="titled intro">
        <Avatar address={address} />
        <div>
          <h1>{shortAddress(address)}</h1>
          <p class="mono muted">{checksummed(address)}</p>
        </div>
      </header>
      <Answer to={asked}>
        {({ daos, loading }) => {
          if (daos.length > 0) return daos.map((record) => <InDao key={record.dao.id} record={record} />);
          if (loading) return <Loading />;
          return (
            <div class="card">
              <Empty title="This address has no record here">
                It has no voting power, vote or proposal in any DAO that this Gavel follows.
              </Empty>
            </div>
          );
        }}
      </Answer>
    </div>
  );
}
