import { z } from "zod";
import type { Dashboard } from "../../../bot/dashboard/dashboard.ts";
import { signingLink, unsignedTransaction } from "../../../governance/api/fields.ts";
import { mapPage, pageOf } from "../../../governance/api/values.ts";
import { labelOf, type Proposal } from "../../../governance/proposals/proposal.ts";
import { laterRoutes } from "./later-routes.ts";
import { ballotBody, pageQuery, proposalBody, proposalsQuery, readAddress, voteBody, votesQuery } from "./requests.ts";
import { type Route, route } from "./route.ts";
import type { Version } from "./version.ts";
import { votesCsv } from "./votes-csv.ts";

/** Every operation of the API. */
export function apiRoutes(dashboard: Dashboard, version: Version): Route[] {
  const { daos, proposals, votes, figures, acts } = dashboard;
  const daoAt = ({ dao }: { dao: string }) => daos.find(dao, version.source);
  const proposalAt = async (params: { dao: string; id: string }) => proposals.find(await daoAt(params), params.id);
  const filtered = <Query extends { choice?: string | undefined }>({ ballot }: Proposal, query: Query) => ({
    ...query,
    choice: query.choice && version.choice.stored(ballot, query.choice),
  });
  const intended = ({ ballot }: Proposal, { choice, reason }: { choice: string; reason: string }) => ({
    choice: version.choice.read(ballot, choice),
    reason,
  });

  return [
    route({
      name: "listDaos",
      path: "/daos",
      summary: "The DAOs that this Gavel follows",
      query: pageQuery,
      reply: pageOf(version.dao.schema),
      json: async ({ query }) => mapPage(await daos.list(query, version.source), version.dao.of),
    }),
    route({
      name: "getDao",
      path: "/daos/:dao",
      summary: "A DAO, with its rules and how far it has been read",
      reply: version.daoDetail.schema,
      async json({ params }) {
        const dao = await daoAt(params);
        return version.daoDetail.of(await daos.record(dao), await daos.rules(dao));
      },
    }),
    route({
      name: "listProposals",
      path: "/daos/:dao/proposals",
      summary: "A DAO's proposals, newest first",
      query: proposalsQuery(version),
      reply: pageOf(version.proposal.schema),
      json: async ({ params, query }) =>
        mapPage(
          await proposals.list(await daoAt(params), {
            ...query,
            states: query.state?.includes("unknown") ? [...query.state, ...(version.unnamed ?? [])] : query.state,
          }),
          version.proposal.of,
        ),
    }),
    route({
      name: "getProposal",
      path: "/daos/:dao/proposals/:id",
      summary: "A proposal in full",
      reply: version.proposalDetail.schema,
      json: async ({ params }) => version.proposalDetail.of(await proposals.record(await proposalAt(params))),
    }),
    route({
      name: "listVotes",
      path: "/daos/:dao/proposals/:id/votes",
      summary: "A proposal's votes",
      query: votesQuery(version),
      reply: pageOf(version.vote.schema),
      async json({ params, query }) {
        const proposal = await proposalAt(params);
        return mapPage(await votes.on(proposal, filtered(proposal, query)), (vote) => version.vote.of(vote, proposal));
      },
      async csv({ params, query }) {
        const proposal = await proposalAt(params);
        return votesCsv(
          labelOf(proposal),
          votes.all(proposal, filtered(proposal, query)),
          (vote) => version.csv(vote, proposal),
          version.number,
        );
      },
    }),
    route({
      name: "getTreasury",
      path: "/daos/:dao/treasury",
      summary: "What a DAO holds, has promised and has moved",
      reply: version.treasury.schema,
      async json({ params }) {
        const dao = await daoAt(params);
        return version.treasury.of(await figures.treasury(dao), dao);
      },
    }),
    route({
      name: "listDelegates",
      path: "/daos/:dao/delegates",
      summary: "The addresses with voting power, the greatest first",
      query: pageQuery,
      reply: version.delegates.schema,
      async json({ params, query }) {
        const dao = await daoAt(params);
        return version.delegates.of(await figures.delegates(dao, query), dao);
      },
    }),
    route({
      name: "getStats",
      path: "/daos/:dao/stats",
      summary: "Pass rate, turnout, voters and the spread of power",
      reply: version.stats.schema,
      async json({ params }) {
        const dao = await daoAt(params);
        return version.stats.of(await figures.stats(dao), dao);
      },
    }),
    route({
      name: "getUser",
      path: "/users/:address",
      summary: "An address's power, votes, proposals and participation in each DAO",
      reply: version.user.schema,
      async json({ params }) {
        const record = await figures.user(readAddress(params.address));
        const shown = record.daos.filter(({ dao }) => !version.source || dao.source === version.source);
        return version.user.of({ ...record, daos: shown });
      },
    }),
    route({
      name: "listUserVotes",
      path: "/daos/:dao/users/:address/votes",
      summary: "An address's votes in one DAO, newest first",
      query: pageQuery,
      reply: pageOf(version.userVote.schema),
      async json({ params, query }) {
        const page = await votes.by(await daoAt(params), readAddress(params.address), query);
        return mapPage(page, ({ proposal, ...vote }) => version.userVote.of(vote, proposal));
      },
    }),
    route({
      name: "prepareProposal",
      path: "/daos/:dao/proposals",
      summary: "A checked, unsigned transaction that makes a proposal",
      body: proposalBody,
      reply: unsignedTransaction,
      json: async ({ params, body }) => acts.propose(await daoAt(params), body.proposer, body.content),
    }),
    route({
      name: "prepareVote",
      path: "/daos/:dao/proposals/:id/vote",
      summary: "A checked, unsigned transaction that casts a vote",
      body: voteBody(version),
      reply: unsignedTransaction,
      async json({ params, body }) {
        const proposal = await proposalAt(params);
        return acts.vote(proposal, body.voter ?? null, intended(proposal, body));
      },
    }),
    route({
      name: "createVoteLink",
      path: "/daos/:dao/proposals/:id/vote-link",
      summary: "A link to the page where any wallet can cast this vote",
      body: ballotBody(version),
      reply: signingLink,
      async json({ params, body }) {
        const proposal = await proposalAt(params);
        return acts.voteLink(proposal, intended(proposal, body));
      },
    }),
    route({
      name: "createExecutionLink",
      path: "/daos/:dao/proposals/:id/execute-link",
      summary: "A link to the page where any wallet can queue or execute, whichever is next",
      body: z.object({}, "must be a JSON object"),
      reply: signingLink,
      json: async ({ params }) => acts.executionLink(await proposalAt(params)),
    }),
    ...(version.number > 1 ? laterRoutes(dashboard) : []),
  ];
}
