import { createConfig } from "ponder";
import { parseAbi } from "viem";

const { data, rpcUrl, wsUrl, governor, firstBlock, pollMs } = JSON.parse(process.env.BENCH);

const abi = parseAbi([
  "event ProposalCreated(uint256 proposalId, address proposer, address[] targets, uint256[] values, string[] signatures, bytes[] calldatas, uint256 voteStart, uint256 voteEnd, string description)",
  "event VoteCast(address indexed voter, uint256 proposalId, uint8 support, uint256 weight, string reason)",
]);

export default createConfig({
  database: { kind: "pglite", directory: data },
  chains: { local: { id: 31337, rpc: rpcUrl, ws: wsUrl || undefined, pollingInterval: pollMs } },
  contracts: { Governor: { chain: "local", abi, address: governor, startBlock: firstBlock } },
});
