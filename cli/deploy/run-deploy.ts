import { createInterface } from "node:readline/promises";
import { getAddress, type Wallet } from "ethers";
import type { Chain } from "../../chain/chain.ts";
import { connectChains } from "../../chain/connect.ts";
import { Reverted, RpcUnavailable } from "../../chain/errors.ts";
import { describeChain } from "../../chain/known-chains.ts";
import { Refusal } from "../../governance/refusal.ts";
import { type DaoAddresses, deployDao } from "../../ignition/deploy-dao.ts";
import { estimateGas } from "../../ignition/estimate-gas.ts";
import type { DaoPlan } from "../../ignition/plan.ts";
import { writeVerificationFiles } from "../../ignition/verification.ts";
import { affordableCost } from "./cost.ts";
import { describePlan } from "./describe-plan.ts";
import { findJournal } from "./journal.ts";
import { readDaoFile } from "./read-dao-file.ts";
import { readPlan } from "./read-plan.ts";
import { pickChain, readSettings } from "./settings.ts";

interface Options {
  yes?: boolean;
  json?: boolean;
  chain?: string;
}

const TIMEOUT_MS = 30_000;
const LABEL_WIDTH = 12;

/** `gavel deploy`: shows the plan of a DAO file and its cost, asks, and deploys it or resumes doing so. */
export async function runDeploy(
  file: string,
  options: Options,
  env: Record<string, string | undefined>,
): Promise<void> {
  const source = readDaoFile(file);
  const { urls, wallet } = readSettings(env);
  const chains = await connectChains(urls, { timeoutMs: TIMEOUT_MS });
  try {
    const chain = pickChain(chains, options.chain);
    const dao = await readPlan(chain, source, wallet.address);
    await launch(chain, wallet, file, dao, options);
  } catch (error) {
    if (!(error instanceof RpcUnavailable || error instanceof Reverted)) throw error;
    throw new Refusal(
      `The node could not check the plan, so nothing was sent: ${error.message}\n` +
        "Check RPC_URL, and that the chain supports the Cancun upgrade.",
    );
  } finally {
    chains.close();
  }
}

async function launch(chain: Chain, wallet: Wallet, file: string, dao: DaoPlan, options: Options): Promise<void> {
  const out = options.json ? process.stderr : process.stdout;
  const say = (line: string) => out.write(`${line}\n`);
  const sayRows = (rows: string[][]) =>
    say(rows.map(([label = "", text]) => label.padEnd(LABEL_WIDTH) + text).join("\n"));
  const { name, currency } = describeChain(chain.id);

  sayRows([...describePlan(dao, currency), ["Chain", `${name} (${chain.id})`], ["Deployer", wallet.address]]);
  const journal = await findJournal(chain, file, dao, wallet.address);
  const steps = await estimateGas(chain, dao, wallet.address);
  const left = [...steps].filter(([step]) => !journal.done.includes(step)).map(([, gas]) => gas);
  if (left.length === 0) {
    say(`\nThis DAO is already deployed. To deploy another like it, move ${journal.dir} away.`);
  } else {
    sayRows([["Cost", await affordableCost(chain, wallet.address, left)]]);
    if (journal.begun) say(`\nResuming from ${journal.dir}.`);
    if (!options.yes) await confirm(out);
    say("");
  }

  let done = journal.done.length;
  const onProgress = (step: string) => say(`[${++done}/${steps.size}] ${step}`);
  const addresses = await deployDao({
    node: chain,
    privateKey: wallet.privateKey,
    dao,
    journalDir: journal.dir,
    onProgress,
  }).catch((error: unknown) => stopped(error, journal.dir));
  const { governor, token, timelock } = checksummed(addresses);
  const verify = await writeVerificationFiles(journal.dir);

  say("");
  sayRows([
    ["Governor", governor],
    ["Membership", token],
    ["Treasury", timelock],
    ["To verify", verify],
  ]);
  say("\nTo follow this DAO, paste this in Discord and pick a channel:\n");
  say(`/dao add governor:${governor} chain:${chain.id}`);
  if (options.json) process.stdout.write(`${JSON.stringify({ governor, token, timelock })}\n`);
}

async function confirm(output: NodeJS.WritableStream): Promise<void> {
  output.write("\nDeploy? [y/N] ");
  const lines = createInterface({ input: process.stdin, terminal: false });
  const { value: answer = "" } = await lines[Symbol.asyncIterator]().next();
  lines.close();
  if (!/^y(es)?$/i.test(answer.trim())) throw new Refusal("Nothing was sent. Answer y, or pass --yes, to deploy.");
}

function stopped(error: unknown, journalDir: string): never {
  // Whatever came from the node has passed through `Chain`, which takes URLs out.
  const cause = error instanceof Error ? error.message.replace(/^HHE\d+: /, "") : String(error);
  throw new Refusal(
    `The deployment stopped. ${cause}\nRun the same command to resume it, or move ${journalDir} away to start over.`,
  );
}

function checksummed({ governor, token, timelock }: DaoAddresses): DaoAddresses {
  return { governor: getAddress(governor), token: getAddress(token), timelock: getAddress(timelock) };
}
