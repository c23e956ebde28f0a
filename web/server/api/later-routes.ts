import { z } from "zod";
import type { Dashboard } from "../../../bot/dashboard/dashboard.ts";
import { signingLink } from "../../../governance/api/fields.ts";
import * as schemas from "../../../governance/api/v2.ts";
import type { Dao } from "../../../governance/daos/dao.ts";
import { quorumOutlook } from "../../../governance/figures/delegates.ts";
import type { Book, BookSummary, LedgerRow } from "../../../governance/figures/ledger.ts";
import { readPeriod } from "../../../governance/figures/ledger.ts";
import { ledgerFileName, ledgerLines } from "../../../governance/figures/ledger-csv.ts";
import { plainAmount } from "../../../governance/text/format.ts";
import { amountsIn, proposalNameOf } from "./present.ts";
import { pageQuery, readAddress, word } from "./requests.ts";
import type { Route } from "./route.ts";
import { route } from "./route.ts";
import { identityOf } from "./v2.ts";

const day = z.string().max(40).optional();

const ledgerQuery = pageQuery.extend({
  from: day.describe("The first day, month or moment in UTC, such as `2027-03-01` or `2027-03`."),
  to: day.describe("The last, which is included."),
  format: word(["json", "csv"]).optional().describe("`csv` gives every row in one file, oldest first."),
});

const noFields = z.object({}, "must be a JSON object");

/** The operations that the first version lacks. */
export function laterRoutes(dashboard: Dashboard): Route[] {
  const { daos, proposals, figures, acts, ledgers } = dashboard;
  const proposalAt = async (params: { dao: string; id: string }) =>
    proposals.find(await daos.find(params.dao), params.id);
  const bookOf = ({ asset, tokenId }: Book) => ({ asset, tokenId: tokenId === null ? null : `${tokenId}` });

  function rowOf(dao: Dao, row: LedgerRow) {
    const [amount, { proposal }] = [amountsIn(plainAmount, row.asset), row];
    return {
      ...row,
      ...bookOf(row),
      amount: amount(row.amount),
      balance: amount(row.balance),
      proposal: proposal && proposalNameOf(dashboard, dao, proposal, proposal.label),
    };
  }

  function summaryOf(book: BookSummary) {
    const amount = amountsIn(plainAmount, book.asset);
    const { opening, received, sent, unlogged, closing } = book;
    return {
      ...bookOf(book),
      opening: amount(opening),
      received: amount(received),
      sent: amount(sent),
      unlogged: amount(unlogged),
      closing: amount(closing),
    };
  }

  return [
    route({
      name: "createBallotLink",
      path: "/daos/:dao/proposals/:id/ballot-link",
      summary: "A link to the page where anyone can fill in this proposal's ballot, and cast it",
      body: noFields,
      reply: signingLink,
      json: async ({ params }) => acts.ballotLink(await proposalAt(params)),
    }),
    route({
      name: "createDelegateLink",
      path: "/daos/:dao/delegates/:address/delegate-link",
      summary: "A link to the page where any wallet can delegate to this address",
      body: noFields,
      reply: signingLink,
      json: async ({ params }) => acts.delegateLink(await daos.find(params.dao), readAddress(params.address)),
    }),
    route({
      name: "listNonVoters",
      path: "/daos/:dao/proposals/:id/non-voters",
      summary: "The largest delegates who have yet to vote on an open proposal",
      reply: schemas.nonVoters,
      async json({ params }) {
        const proposal = await proposalAt(params);
        const found = await figures.nonVoters(proposal);
        const [{ listed, ...rest }, amount] = [found, amountsIn(plainAmount, proposal.dao.unit)];
        const items = listed.map((each) => ({ ...each, power: amount(each.power) }));
        return { ...rest, items, lacking: amount(found.lacking), outlook: quorumOutlook(proposal.dao, found) };
      },
    }),
    route({
      name: "getHoldings",
      path: "/users/:address/holdings",
      summary: "What an address has of each DAO's voting token, and to whom it has delegated",
      reply: schemas.holdings,
      async json({ params }) {
        const { items, ...rest } = await dashboard.holdings(readAddress(params.address));
        const shown = items.map(({ dao, balance, votes, delegate, role }) => {
          const amount = amountsIn(plainAmount, dao.unit);
          return { dao: identityOf(dashboard, dao), balance: amount(balance), power: amount(votes), delegate, role };
        });
        return { ...rest, items: shown };
      },
    }),
    route({
      name: "getLedger",
      path: "/daos/:dao/ledger",
      summary: "Every movement of a treasury, newest first, with each asset's opening and closing balance",
      query: ledgerQuery,
      reply: schemas.ledger,
      async json({ params, query }) {
        const dao = await daos.find(params.dao);
        const ledger = await ledgers.page(dao, readPeriod(query.from, query.to), query);
        return { ...ledger, books: ledger.books.map(summaryOf), items: ledger.items.map((row) => rowOf(dao, row)) };
      },
      async csv({ params, query }) {
        const period = readPeriod(query.from, query.to);
        return {
          name: ledgerFileName(period),
          chunks: ledgerLines(await ledgers.whole(await daos.find(params.dao), period)),
        };
      },
    }),
    route({
      name: "getCalendar",
      path: "/daos/:dao/calendar.ics",
      summary: "A DAO's deadlines, for a calendar to subscribe to",
      type: "text/calendar",
      reply: z.string(),
      json: async ({ params }) => dashboard.calendar(await daos.find(params.dao)),
    }),
  ];
}
