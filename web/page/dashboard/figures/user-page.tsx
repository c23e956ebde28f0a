import { MOST_TOPICS, type Topic } from "../../../../governance/api/topics.ts";
import type { DaoName, HoldingsReply, ProposalSummary, UserReply, UserVote } from "../../../../governance/api/v2.ts";
import { checksummed, shortAddress, ZERO_ADDRESS } from "../../../../governance/hex.ts";
import type { DashboardPages } from "../../../server/page-data.ts";
import { Callout } from "../../ui/callout.tsx";
import { Freshness } from "../live/freshness.tsx";
import { useApi } from "../live/use-api.ts";
import { Account, Avatar, Explore, ROLES } from "../parts/address.tsx";
import { Figure } from "../parts/card.tsx";
import { List } from "../parts/list.tsx";
import { ProposalLink, ProposalRow } from "../parts/proposal-item.tsx";
import { Answer, Empty, Failed, Loading } from "../parts/states.tsx";
import { VoteRow } from "../parts/vote-row.tsx";
import { counted, daoPath, pageUrl, percent, power, userPath } from "../site.ts";
import { DelegateStatement } from "./statement.tsx";

type Held = HoldingsReply["items"][number];

interface Props {
  dao: DaoName;
  address: string;
  record: UserReply["daos"][number] | undefined;
  held: Held | undefined;
  on: Topic[];
}

/** Who votes with an address's tokens. */
function Tokens({ address, held: { dao, balance, delegate, role } }: { address: string; held: Held }) {
  const what = role && (
    <p>
      <span class="badge tone-neutral">{ROLES[role]}</span> This is the DAO's own contract, and no member.
    </p>
  );
  if (balance === null || balance === "0") return what;
  return (
    <>
      {what}
      <p>
        It holds <bdi>{power(dao, balance)}</bdi>
        {delegate === null && "."}
        {delegate === ZERO_ADDRESS && ", which have not been delegated, so nobody can vote with them."}
        {delegate === address && ", and votes with them itself."}
        {delegate !== null && ![ZERO_ADDRESS, address].includes(delegate) && (
          <>
            , and has delegated them to <Account address={delegate} />
          </>
        )}
      </p>
    </>
  );
}

function InDao({ dao, address, record, held, on }: Props) {
  // For the page's mark, since only a DAO says how far its source has been read.
  useApi(daoPath(dao), { on });
  const { participation = null, statement = null, votesCast = 0, proposalsMade = 0 } = record ?? {};
  const votes = held?.power ?? record?.power ?? null;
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
        <Figure label="Voting power" value={votes === null ? null : power(dao, votes)} />
        <Figure label="Participation" value={participation === null ? null : percent(participation)} />
        <Figure label="Votes" value={counted(votesCast)} />
        <Figure label="Proposals" value={counted(proposalsMade)} />
      </dl>
      {(dao.token || held) && (
        <div class="card stack">
          {held && <Tokens address={address} held={held} />}
          {statement && (
            <h3>
              Calls itself <bdi class="quoted">{statement.name}</bdi>{" "}
              <span class="explore">{shortAddress(address)}</span>
            </h3>
          )}
          {!held?.role && <DelegateStatement dao={dao} address={address} statement={statement} />}
        </div>
      )}
      <div class="columns even">
        <div class="card stack">
          <h3>Votes</h3>
          <List<UserVote>
            path={`${daoPath(dao)}${userPath(address)}/votes`}
            name={`votes-${dao.id}`}
            step={10}
            on={on}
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
            path={`${daoPath(dao)}/proposals?proposer=${address}`}
            name={`proposals-${dao.id}`}
            step={10}
            on={on}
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
  const asked = useApi<UserReply>(userPath(address), { on: ["daos", "chains"] });
  const { reply: holdings, problem } = useApi<HoldingsReply>(`${userPath(address)}/holdings`, { on: ["chains"] });
  const { items = [], missing = [] } = holdings ?? {};
  return (
    <div class="page">
      <header class="titled intro">
        <Avatar address={address} />
        <div>
          <h1>{shortAddress(address)}</h1>
          <p class="mono muted">{checksummed(address)}</p>
          <p class="meta">
            <Freshness />
          </p>
        </div>
      </header>
      {missing.length > 0 && (
        <Callout tone="info">
          <p>{missing.join(" ")}</p>
        </Callout>
      )}
      <Answer to={asked}>
        {({ daos, loading }) => {
          const known = [...new Map([...daos, ...items].map(({ dao }) => [dao.id, dao])).values()];
          const within = <Entry extends { dao: DaoName }>(entries: Entry[], { id }: DaoName) =>
            entries.find(({ dao }) => dao.id === id);
          if (known.length > 0)
            return known.map((dao, at) => (
              <InDao
                key={dao.id}
                dao={dao}
                address={address}
                record={within(daos, dao)}
                held={within(items, dao)}
                on={[at < MOST_TOPICS - 2 ? `record:${dao.id}` : "chains"]}
              />
            ));
          if (!holdings && problem) return <Failed problem={problem} />;
          if (loading || !holdings) return <Loading />;
          return (
            <div class="card">
              <Empty title="This address has no record here">
                {missing.length > 0 ? "It has no vote or proposal" : "It has no tokens, voting power, vote or proposal"}{" "}
                in any DAO that this Gavel follows.
              </Empty>
            </div>
          );
        }}
      </Answer>
    </div>
  );
}
