const STATES = ["pending", "active", "cancelled", "defeated", "succeeded", "queued", "expired", "executed"];
const CHOICES = ["against", "for", "abstain"];

// Both sides are written as lines, so that a difference names just what is wrong.
const proposalLine = ({ id, state, tally, voteCount }) =>
  `proposal ${id}: ${state}, ${CHOICES.map((choice) => `${tally?.[choice]} ${choice}`).join(", ")}, ${voteCount} votes`;
const voteLine = ({ id, voter, choice, weight, reason }) => `vote on ${id}: ${voter}, ${weight} ${choice}, "${reason}"`;

/** The contract's own account, from the sound node. */
async function contractRecord(node, { governor, proposals }) {
  const topics = [governor.abi.getEvent("VoteCast").topicHash];
  const logs = await node.rpc("eth_getLogs", { address: governor.address, topics, fromBlock: "0x0" });
  const votes = logs.map((log) => {
    const [voter, id, support, weight, reason] = governor.abi.parseLog(log).args;
    return { id, voter: voter.toLowerCase(), choice: CHOICES[Number(support)], weight, reason };
  });
  const lines = votes.map(voteLine);
  for (const { id } of proposals) {
    const [state] = await governor.read("state", id);
    const [against, inFavour, abstain] = (await governor.read("proposalVotes", id)).toArray(true).flat();
    const voteCount = votes.filter((vote) => vote.id === id).length;
    lines.push(
      proposalLine({ id, state: STATES[Number(state)], tally: { against, for: inFavour, abstain }, voteCount }),
    );
  }
  return { lines, voters: new Set(votes.map(({ voter }) => voter)) };
}

/** Votes are read by voter, which takes few requests. One by anybody else shows in its proposal's count. */
async function gavelRecord(api, { governor: { address } }, voters) {
  const lines = (await api.list(`${address}/proposals`)).map(proposalLine);
  for (const voter of voters) {
    const votes = await api.list(`${address}/users/${voter}/votes`);
    lines.push(...votes.map((vote) => voteLine({ ...vote, id: vote.proposal.id })));
  }
  return lines;
}

/** Each line that the API lacks, or has and should not. The chain must be still. */
export async function differences(node, api, dao) {
  const { lines, voters } = await contractRecord(node, dao);
  const lacking = new Set(lines);
  const extra = (await gavelRecord(api, dao, voters)).filter((line) => !lacking.delete(line));
  return [...[...lacking].map((line) => `lacks ${line}`), ...extra.map((line) => `has ${line}`)];
}

/** Each proposal whose listed votes are not its tally. For a governor whose logs and getters disagree. */
export async function unsquared(api, address) {
  const wrong = [];
  for (const { id, tally } of await api.list(`${address}/proposals`)) {
    const sum = (await api.list(`${address}/proposals/${id}/votes`)).reduce(
      (all, vote) => all + BigInt(vote.weight),
      0n,
    );
    if (sum !== BigInt(tally.for)) wrong.push(`proposal ${id} has votes of ${sum} and a tally of ${tally.for}`);
  }
  return wrong;
}

/** Whether Gavel says "synced" both before and after `findWrong` reads its record, and if so what that found. */
export async function sample(api, address, findWrong) {
  const isSynced = async () => (await api.sync(address)).state === "synced";
  const wrong = (await isSynced()) ? await findWrong() : null;
  const synced = wrong !== null && (await isSynced());
  return { synced, wrong: synced ? wrong : [] };
}
