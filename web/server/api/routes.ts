import { z } from "zod";
import type { Dashboard } from "../../../bot/dashboard/dashboard.ts";
import { daoDetail, daoSummary } from "../../../governance/api/dao.ts";
import { delegates, stats, treasury, user } from "../../../governance/api/figures.ts";
import {
  proposalDetail,
  proposalSummary,
  signingLink,
  unsignedTransaction,
  userVote,
  vote,
} from "../../../governance/api/proposal.ts";
import { pageOf } from "../../../governance/api/values.ts";
import { labelOf } from "../../../governance/proposals/known-proposal.ts";
import { ballotBody, pageQuery, proposalBody, proposalsQuery, readAddress, voteBody, votesQuery } from "./requests.ts";
import { type Route, route } from "./route.ts";
import { votesCsv } from "./votes-csv.ts";

/** Every operation of the API. */
export function apiRoutes({ daos, proposals, votes, figures, acts }: Dashboard): Route[] {
  const proposalAt = async ({ dao, id }: { dao: string; id: string }) => proposals.find(await daos.find(dao), id);

  return [
    route({
      name: "listDaos",
      path: "/daos",
      summary: "The DAOs that this Gavel follows",
      query: pageQuery,
      reply: pageOf(daoSummary),
      json: ({ query }) => daos.list(query),
    }),
    route({
      name: "getDao",
      path: "/daos/:dao",
      summary: "A DAO, with its rules and how far it has been read",
      reply: daoDetail,
      json: async ({ params }) => daos.detail(await daos.find(params.dao)),
    }),
    route({
      name: "listProposals",
      path: "/daos/:dao/proposals",
      summary: "A DAO's proposals, newest first",
      query: proposalsQuery,
      reply: pageOf(proposalSummary),
      json: async ({ params, query }) => proposals.list(await daos.find(params.dao), { ...query, states: query.state }),
    }),
    route({
      name: "getProposal",
      path: "/daos/:dao/proposals/:id",
      summary: "A proposal in full",
      reply: proposalDetail,
      json: async ({ params }) => proposals.detail(await proposalAt(params)),
    }),
    route({
      name: "listVotes",
      path: "/daos/:dao/proposals/:id/votes",
      summary: "A proposal's votes",
      query: votesQuery,
      reply: pageOf(vote),
      json: async ({ params, query }) => votes.on(await proposalAt(params), query),
      async csv({ params, query }) {
        const proposal = await proposalAt(params);
        return votesCsv(labelOf(proposal), votes.all(proposal, query));
      },
    }),
    route({
      name: "getTreasury",
      path: "/daos/:dao/treasury",
      summary: "What a DAO holds, has promised and has moved",
      reply: treasury,
      json: async ({ params }) => figures.treasury(await daos.find(params.dao)),
    }),
    route({
      name: "listDelegates",
      path: "/daos/:dao/delegates",
      summary: "The addresses with voting power, the greatest first",
      query: pageQuery,
      reply: delegates,
      json: async ({ params, query }) => figures.delegates(await daos.find(params.dao), query),
    }),
    route({
      name: "getStats",
      path: "/daos/:dao/stats",
      summary: "Pass rate, turnout, voters and the spread of power",
      reply: stats,
      json: async ({ params }) => figures.stats(await daos.find(params.dao)),
    }),
    route({
      name: "getUser",
      path: "/users/:address",
      summary: "An address's power, votes, proposals and participation in each DAO",
      reply: user,
      json: async ({ params }) => figures.user(readAddress(params.address)),
    }),
    route({
      name: "listUserVotes",
      path: "/daos/:dao/users/:address/votes",
      summary: "An address's votes in one DAO, newest first",
      query: pageQuery,
      reply: pageOf(userVote),
      json: async ({ params, query }) => votes.by(await daos.find(params.dao), readAddress(params.address), query),
    }),
    route({
      name: "prepareProposal",
      path: "/daos/:dao/proposals",
      summary: "A checked, unsigned transaction that makes a proposal",
      body: proposalBody,
      reply: unsignedTransaction,
      json: async ({ params, body }) => acts.propose(await daos.find(params.dao), body.proposer, body.content),
    }),
    route({
      name: "prepareVote",
      path: "/daos/:dao/proposals/:id/vote",
      summary: "A checked, unsigned transaction that casts a vote",
      body: voteBody,
      reply: unsignedTransaction,
      json: async ({ params, body: { voter, ...ballot } }) =>
        acts.vote(await proposalAt(params), voter ?? null, ballot),
    }),
    route({
      name: "createVoteLink",
      path: "/daos/:dao/proposals/:id/vote-link",
      summary: "A link to the page where any wallet can cast this vote",
      body: ballotBody,
      reply: signingLink,
      json: async ({ params, body }) => acts.voteLink(await proposalAt(params), body),
    }),
    route({
      name: "createExecutionLink",
      path: "/daos/:dao/proposals/:id/execute-link",
      summary: "A link to the page where any wallet can queue or execute, whichever is next",
      body: z.object({}, "must be a JSON object"),
      reply: signingLink,
      json: async ({ params }) => acts.executionLink(await proposalAt(params)),
    }),
  ];
}
