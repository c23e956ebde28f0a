import { ARCHIVE_ONLY, type Faults } from "./faults.ts";

// What free plans refuse, and in which words. They are frozen because test files share a process: to add a fault, spread one.

export const ALCHEMY_FREE: Faults = Object.freeze({
  maxBlocks: 10,
  overCap: {
    status: 400,
    code: -32600,
    message: "Under the Free tier plan, you can make eth_getLogs requests with up to a 10 block range.",
  },
});

export const INFURA_FREE: Faults = Object.freeze({
  maxResults: 10_000,
  overCap: { code: -32005, message: "query returned more than 10000 results" },
});

export const QUICKNODE_FREE: Faults = Object.freeze({
  maxBlocks: 5,
  overCap: { status: 413, code: -32615, message: "eth_getLogs is limited to a 5 range" },
});

export const PUBLICNODE: Faults = Object.freeze({
  maxBlocks: 50_000,
  overCap: { code: -32701, message: "exceed maximum block range: 50000" },
  keptLogs: 100,
  keptStates: 100,
  overStateAge: ARCHIVE_ONLY,
});
