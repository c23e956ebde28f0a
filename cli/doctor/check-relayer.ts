import { getAddress } from "ethers";
import { locate, NO_EVIDENCE, readEvidence, type Verdict } from "../../bot/relay/locate.ts";
import { bareAddresses, type RelayOptions } from "../../bot/relay/options.ts";
import { readRelayerBalance } from "../../bot/relay/relayer.ts";
import { hasGovernor } from "../../bot/sources/governor/locate.ts";
import type { Chain, Chains } from "../../chain/chain.ts";
import { connectChains } from "../../chain/connect.ts";
import { isRpcFault } from "../../chain/errors.ts";
import { describeChain } from "../../chain/known-chains.ts";
import { peek } from "../../db/inspect.ts";
import { formatRounded } from "../../governance/text/format.ts";
import { type Finding, findingsOn } from "./finding.ts";

const { ok, warn, fail } = findingsOn("Relayer");

/** Whether one of the governors that the operator wrote with a chain is on this one. */
async function isNamed(chain: Chain, { relayDaos, autoExecuteDaos }: RelayOptions): Promise<boolean> {
  for (const { chainId, address } of [...relayDaos, ...autoExecuteDaos]) {
    if (chainId === chain.id && (await chain.request("eth_getCode", [address, "latest"])) !== "0x") return true;
  }
  return false;
}

function findingOf({ state, chainId, text }: Verdict, chains: Chains): Finding {
  if (chainId !== null && !chains.get(chainId)) {
    return fail(`${text} No URL leads there. Add one to RPC_URL, or write another chain before the address.`);
  }
  return { bound: ok, provisional: warn, unknown: warn, ambiguous: fail }[state](text);
}

async function checkBalance(chain: Chain, options: RelayOptions, verdicts: Verdict[]): Promise<Finding[]> {
  const { name, currency } = describeChain(chain.id);
  const money = (wei: bigint) => `${formatRounded(wei, 18)} ${currency}`;
  try {
    if (!verdicts.some(({ chainId }) => chainId === chain.id) && !(await isNamed(chain, options))) return [];
    const { address, balance, budget, low } = await readRelayerBalance(chain, options);
    const text = `${getAddress(address)} holds ${money(balance)} on ${name}, for a daily budget of ${money(budget)}.`;
    if (!low) return [ok(text)];
    return [(balance === 0n ? fail : warn)(`${text} Send it some ${currency}.`)];
  } catch (error) {
    if (!isRpcFault(error)) throw error;
    return [fail(`Its balance on ${name} could not be read. Check that chain's URL.`)];
  }
}

/** The relayer's balance on each chain where it pays, and the chain of each address that was listed with none. */
export async function checkRelayer(
  urls: string[],
  options: RelayOptions | null,
  databaseUrl: string | null,
): Promise<Finding[]> {
  if (!options) return [ok("There is none, so members pay their own network fees.")];
  const chains = await connectChains(urls);
  try {
    const verdicts: Verdict[] = [];
    for (const address of bareAddresses(options)) {
      const evidence = databaseUrl && (await peek(databaseUrl, (stores) => readEvidence(stores, address)));
      verdicts.push(await locate(chains, address, evidence || NO_EVIDENCE, hasGovernor));
    }
    const balances = (await Promise.all(chains.list().map((chain) => checkBalance(chain, options, verdicts)))).flat();
    const idle = warn("It pays for nothing. List governors of these chains in RELAY_DAOS or AUTO_EXECUTE_DAOS.");
    return [...(balances.length > 0 ? balances : [idle]), ...verdicts.map((verdict) => findingOf(verdict, chains))];
  } finally {
    chains.close();
  }
}
