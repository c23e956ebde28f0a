import { Wallet } from "ethers";
import { z } from "zod";
import type { Chain, Chains } from "../../chain/chain.ts";
import { describeChain, findChainId } from "../../chain/known-chains.ts";
import { Refusal } from "../../governance/refusal.ts";
import { sourcifyUrl } from "../config.ts";
import { notes } from "../setting-notes.ts";

const URL_PROTOCOLS = ["http:", "https:", "ws:", "wss:"];

/** What `gavel deploy` reads and the bot does not. */
export const deploySettings = {
  DEPLOYER_PRIVATE_KEY: z.string().trim().optional().register(notes, {
    about: "The key that pays for `gavel deploy`, which you should remove afterwards",
    page: "launch.md",
  }),
};

/** The settings of a deployment. Refuses with every problem, and repeats no value. */
export function readSettings(env: Record<string, string | undefined>) {
  const urls = (env.RPC_URL ?? "").split(/[\s,]+/).filter(Boolean);
  const key = deploySettings.DEPLOYER_PRIVATE_KEY.parse(env.DEPLOYER_PRIVATE_KEY) ?? "";
  const wallet = walletOf(key);
  const problems = urls.flatMap((url, index) =>
    URL_PROTOCOLS.includes(URL.parse(url)?.protocol ?? "")
      ? []
      : [`URL ${index + 1} in RPC_URL must start with https://, http://, wss:// or ws://.`],
  );
  if (urls.length === 0) problems.push("RPC_URL is not set. Put the URL of a node of the chain to deploy on in .env.");
  if (key === "") {
    problems.push("DEPLOYER_PRIVATE_KEY is not set. Put the key of an account that can pay for gas in .env.");
  } else if (!wallet) {
    problems.push("DEPLOYER_PRIVATE_KEY is not a private key. It should be 64 hex digits, not an address or a phrase.");
  }
  const sourcify = sourcifyUrl.safeParse(env.SOURCIFY_URL?.trim() || undefined);
  if (sourcify.error) problems.push(`SOURCIFY_URL ${sourcify.error.issues[0]?.message}`);
  if (!wallet || problems.length > 0) throw new Refusal(problems.join("\n"));
  return { urls, wallet, sourcifyUrl: sourcify.data };
}

/** The chain that `--chain` names, or the only one. */
export function pickChain(chains: Chains, asked: string | undefined): Chain {
  const listed = chains.list();
  const dead = chains.endpoints().filter(({ chainId }) => chainId === null);
  const known = [
    ...listed.map(({ id }) => `${describeChain(id).name} (${id})`),
    ...dead.map(({ label, problem }) => `${label}: ${problem}`),
  ].join("; ");
  if (listed.length === 0) throw new Refusal(`No node in RPC_URL answers. ${known}. Check the URL.`);

  // A URL that is down may be the one that was meant, so its being down must not choose another chain.
  const [only] = listed.length === 1 && dead.length === 0 ? listed : [];
  const chain = asked === undefined ? only : chains.get(findChainId(asked) ?? 0);
  if (chain) return chain;
  throw new Refusal(
    asked === undefined
      ? `Choose where to deploy with --chain. RPC_URL has ${known}.`
      : `RPC_URL has no node of the chain "${asked}". It has ${known}.`,
  );
}

function walletOf(key: string): Wallet | null {
  try {
    return new Wallet(key.replace(/^(0x)?/i, "0x"));
  } catch {
    return null;
  }
}
