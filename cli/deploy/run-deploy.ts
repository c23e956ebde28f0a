import { createInterface } from "node:readline/promises";
import { getAddress, type Wallet } from "ethers";
import type { Chain } from "../../chain/chain.ts";
import { connectChains } from "../../chain/connect.ts";
import { Reverted, RpcUnavailable } from "../../chain/errors.ts";
import { describeChain } from "../../chain/known-chains.ts";
import { Refusal } from "../../governance/refusal.ts";
import { oneLine } from "../../governance/text/cut.ts";
import { vestingId } from "../../ignition/dao-module.ts";
import { type DaoAddresses, deployDao } from "../../ignition/deploy-dao.ts";
import { estimateGas } from "../../ignition/estimate-gas.ts";
import { readSources, writeVerificationFiles } from "../../ignition/verification.ts";
import { checkAffordable, describeCost, describeOtherWay } from "./cost.ts";
import { describePlan } from "./describe-plan.ts";
import { hasBegun, lockJournal, readJournal } from "./journal.ts";
import { readDaoFile } from "./read-dao-file.ts";
import { keepNames, type Launch, readLaunch } from "./read-plan.ts";
import { pickChain, readSettings } from "./settings.ts";
import { submitSources } from "./submit-sources.ts";

interface Options {
  yes?: boolean;
  json?: boolean;
  chain?: string;
  addressColumn?: string;
  amountColumn?: string;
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
  const { urls, wallet, sourcifyUrl } = readSettings(env);
  const chains = await connectChains(urls, { timeoutMs: TIMEOUT_MS });
  try {
    const chain = pickChain(chains, options.chain);
    const choices = { address: options.addressColumn, amount: options.amountColumn };
    const planned = await readLaunch(source, { chains, chain, file, deployer: wallet.address, choices });
    const out = outputTo(options.json ? process.stderr : process.stdout);
    const addresses = await launch(chain, wallet, planned, out, options);
    await report(chain, planned, addresses, sourcifyUrl, out);
    if (options.json) process.stdout.write(`${JSON.stringify(addresses)}\n`);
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

function outputTo(stream: NodeJS.WritableStream) {
  const say = (line: string) => void stream.write(`${line}\n`);
  const sayRows = (rows: string[][]) =>
    say(rows.map(([label = "", text]) => label.padEnd(LABEL_WIDTH) + text).join("\n"));
  return { stream, say, sayRows };
}

type Output = ReturnType<typeof outputTo>;

const under = (label: string, lines: string[]) => lines.map((line, at) => [at === 0 ? label : "", line]);

async function launch(
  chain: Chain,
  wallet: Wallet,
  planned: Launch,
  { stream, say, sayRows }: Output,
  options: Options,
) {
  const { dao, journalDir, names, lists } = planned;
  const { name, currency } = describeChain(chain.id);
  sayRows([
    ...describePlan(dao, currency),
    ...[...lists].flatMap(([file, account]) => under("List", [file, ...account])),
    ...under(
      "ENS names",
      Object.entries(names).map(([ens, address]) => `${oneLine(ens)} is ${getAddress(address)}`),
    ),
    ["Chain", `${name} (${chain.id})`],
    ["Deployer", wallet.address],
  ]);

  let unlock = hasBegun(journalDir) ? lockJournal(journalDir) : null;
  try {
    const journal = await readJournal(chain, journalDir);
    const steps = await estimateGas(chain, dao, wallet.address, journalDir);
    const left = [...steps].filter(([step]) => !journal.done.includes(step)).map(([, gas]) => gas);
    if (left.length === 0) {
      say(`\nThis DAO is already deployed. To deploy another like it, move ${journalDir} away.`);
    } else {
      const other = journal.begun ? [] : await describeOtherWay(chain, dao, wallet.address);
      sayRows([["Cost", await describeCost(chain, left)], ...under("Or", other)]);
      await checkAffordable(chain, wallet.address, left);
      if (journal.begun) say(`\nResuming from ${journalDir}.`);
      if (!options.yes) await confirm(stream);
      say("");
    }

    unlock ??= lockJournal(journalDir);
    await keepNames(planned);
    let done = journal.done.length;
    const onProgress = (step: string) => say(`[${++done}/${steps.size}] ${step}`);
    const deploying = deployDao({ node: chain, privateKey: wallet.privateKey, dao, journalDir, onProgress });
    return checksummed(await deploying.catch((error: unknown) => stopped(error, journalDir)));
  } finally {
    unlock?.();
  }
}

async function report(
  chain: Chain,
  { dao, journalDir }: Launch,
  addresses: DaoAddresses,
  sourcifyUrl: string | undefined,
  { say, sayRows }: Output,
) {
  const sources = await readSources(journalDir);
  const vested = "holdings" in dao.membership ? dao.membership.holdings.filter(({ vesting }) => vesting) : [];
  const walletOf = (nth: number) => sources.find(({ step }) => step.endsWith(`#${vestingId(nth)}`))?.address;
  say("");
  sayRows([
    ["Governor", addresses.governor],
    ["Membership", addresses.token],
    ["Treasury", addresses.timelock],
    ...under(
      "Vesting",
      vested.map(({ address }, at) => `${walletOf(at + 1)} for ${getAddress(address)}`),
    ),
    ["To verify", await writeVerificationFiles(journalDir, sources)],
  ]);
  sayRows([["Source", await submitSources(chain, sourcifyUrl, sources)]]);
  say("\nTo follow this DAO, paste this in Discord and pick a channel:\n");
  say(`/dao add governor:${addresses.governor} chain:${chain.id}`);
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
