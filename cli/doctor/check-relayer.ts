import { getAddress } from "ethers";
import { readRelayerBalance } from "../../bot/relay/balance.ts";
import type { RelayOptions } from "../../bot/relay/options.ts";
import type { Chain } from "../../chain/chain.ts";
import { connectChains } from "../../chain/connect.ts";
import { isRpcFault } from "../../chain/errors.ts";
import { describeChain } from "../../chain/known-chains.ts";
import { formatRounded } from "../../governance/format.ts";
import { type Finding, findingsOn } from "./finding.ts";

const { ok, warn, fail } = findingsOn("Relayer");

/** Whether one of the governors that the operator pays for is on this chain. */
async function paysOn(chain: Chain, { relayDaos, autoExecuteDaos }: RelayOptions): Promise<boolean> {
  for (const { chainId, address } of [...relayDaos, ...autoExecuteDaos]) {
    if ((chainId ?? chain.id) !== chain.id) continue;
    if ((await chain.request("eth_getCode", [address, "latest"])) !== "0x") return true;
  }
  return false;
}

async function checkBalance(chain: Chain, options: RelayOptions): Promise<Finding[]> {
  const { name, currency } = describeChain(chain.id);
  const money = (wei: bigint) => `${formatRounded(wei, 18)} ${currency}`;
  try {
    if (!(await paysOn(chain, options))) return [];
    const { address, balance, budget, low } = await readRelayerBalance(chain, options);
    const text = `${getAddress(address)} holds ${money(balance)} on ${name}, for a daily budget of ${money(budget)}.`;
    if (!low) return [ok(text)];
    return [(balance === 0n ? fail : warn)(`${text} Send it some ${currency}.`)];
  } catch (error) {
    if (!isRpcFault(error)) throw error;
    return [fail(`Its balance on ${name} could not be read. Check that chain's URL.`)];
  }
}

/** The relayer's balance on each chain where it pays. */
export async function checkRelayer(urls: string[], options: RelayOptions | null): Promise<Finding[]> {
  if (!options) return [ok("There is none, so members pay their own network fees.")];
  const chains = await connectChains(urls);
  try {
    const findings = (await Promise.all(chains.list().map((chain) => checkBalance(chain, options)))).flat();
    if (findings.length > 0) return findings;
    return [warn("It pays for nothing. List governors of these chains in RELAY_DAOS or AUTO_EXECUTE_DAOS.")];
  } finally {
    chains.close();
  }
}
