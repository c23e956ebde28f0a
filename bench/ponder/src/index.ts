import { ponder } from "ponder:registry";
import { proposal, vote } from "ponder:schema";

ponder.on("Governor:ProposalCreated", async ({ event, context }) => {
  const { proposalId: id, description } = event.args;
  // The benchmark reads this line as the moment at which a bot could begin to post.
  console.log(`proposal ${id}`);
  await context.db.insert(proposal).values({ id, description });
});

ponder.on("Governor:VoteCast", async ({ event, context }) => {
  const { proposalId, voter, support, weight, reason } = event.args;
  await context.db.insert(vote).values({ id: event.id, proposalId, voter, support, weight, reason });
});
