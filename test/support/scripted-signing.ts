import { pino } from "pino";
import type { Signing } from "../../bot/links/signing.ts";
import { Refusal } from "../../governance/refusal.ts";
import type { Attempt, Progress, Signer, SigningView, Step, WalletChain } from "../../governance/signing/signing.ts";
import { createServer, type ServerOptions } from "../../web/server/create-server.ts";

export const BASE: WalletChain = {
  id: 8453,
  name: "Base",
  currency: "ETH",
  rpcUrl: "https://rpc.example",
  explorerUrl: "https://explorer.example",
};
export const ETHEREUM: WalletChain = { ...BASE, id: 1, name: "Ethereum" };

const GOVERNOR = "0x9fe46736679d2d9a65f0992f2272de9f3c7fa6e0";

export const VIEW: SigningView = {
  heading: "Vote For on #7",
  subject: "Fund the spring grants round",
  facts: [
    { label: "DAO", text: "Orchard" },
    { label: "Governor", address: GOVERNOR },
    { label: "Voting ends", unixTime: 1_900_000_000 },
  ],
  actions: [
    {
      text: "Send 3.25 ETH to 0x7099…79c8",
      decoded: true,
      warnings: [],
      addresses: ["0x70997970c51812dc3a010c7d01b50e0d17dc79c8"],
    },
    {
      text: "Let 0x9fe4…a6e0 spend any amount of USDC",
      decoded: true,
      warnings: ["Unlimited approval"],
      addresses: [],
    },
  ],
  simulation: { verdict: "succeeds" },
  audience: { member: "José 🎉", server: "Orchard" },
  caution: null,
  chains: [BASE],
  expiresAt: 1_899_900_000,
};

export const TRANSACTION = {
  kind: "transaction",
  label: "Vote For",
  note: "You vote with 120 GOV.",
  ticket: "paid",
  to: GOVERNOR,
  data: `0x56781388${"7".padStart(64, "0")}${"1".padStart(64, "0")}`,
  value: "0xde0b6b3a7640000",
} satisfies Step;

export const MESSAGE = {
  kind: "message",
  label: "Sign in",
  note: null,
  ticket: "sign-in",
  message: "Sign in as José 🎉\nNonce: 12345678",
} satisfies Step;

export const BALLOT = {
  kind: "typed-data",
  label: "Vote For, free",
  note: "You vote with 120 GOV.",
  ticket: "free",
  typedData: {
    domain: { name: "Orchard" },
    types: { EIP712Domain: [{ name: "name", type: "string" }], Ballot: [{ name: "support", type: "uint8" }] },
    primaryType: "Ballot",
    message: { support: 1 },
  },
} satisfies Step;

export const WAITING: Progress = { state: "waiting", message: "Your vote is on its way to the chain." };
export const CONFIRMED: Progress = {
  state: "confirmed",
  message: "Your vote is counted.",
  explorerUrl: "https://explorer.example/tx/0x1",
};

/** What one link answers. An error is thrown; a test changes the script as it goes. */
export interface Script {
  view: SigningView | Error;
  next: Step | Progress | Error | ((signer: Signer) => Step | Progress | Error);
  progress: Progress | Error | ((attempt: Attempt) => Progress | Error);
}

/** The real server over links whose answers a test writes. It is not yet listening. */
export async function createScriptedServer(options: Partial<ServerOptions> = {}) {
  const links = new Map<string, Script & { token: string; signers: Signer[]; attempts: Attempt[] }>();
  const logged: string[] = [];

  function find(token: string) {
    return orThrow(links.get(token) ?? new Refusal("This link has expired. Run /vote again for a new one."));
  }
  const signing: Signing = {
    view: async (token) => orThrow(find(token).view),
    async next(token, signer) {
      const { next, signers } = find(token);
      signers.push(signer);
      return orThrow(typeof next === "function" ? next(signer) : next);
    },
    async progress(token, attempt) {
      const { progress, attempts } = find(token);
      attempts.push(attempt);
      return orThrow(typeof progress === "function" ? progress(attempt) : progress);
    },
    release: async (token) => void find(token),
  };

  const app = await createServer({
    signing,
    readiness: () => ({ ready: true, problems: [] }),
    publicUrl: "http://127.0.0.1",
    log: pino({ level: "trace" }, { write: (line) => void logged.push(line) }),
    trustProxy: false,
    ...options,
  });

  function addLink(script: Partial<Script> = {}) {
    const token = `secret-${links.size}`.padEnd(200, "_");
    links.set(token, {
      view: VIEW,
      next: TRANSACTION,
      progress: CONFIRMED,
      ...script,
      token,
      signers: [],
      attempts: [],
    });
    return find(token);
  }
  return { app, addLink, logged };
}

function orThrow<Value>(value: Value | Error): Value {
  if (value instanceof Error) throw value;
  return value;
}
