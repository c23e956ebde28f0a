import { isAddress, parseEther, parseUnits, Wallet } from "ethers";
import { z } from "zod";
import type { ListedDao, RelayOptions, Scoped } from "../bot/relay/options.ts";
import { findChainId } from "../chain/known-chains.ts";
import type { Address } from "../governance/hex.ts";
import { type AmountFormat, parseAmount } from "../governance/input/parse-amount.ts";

const LISTS = ["RELAY_DAOS", "AUTO_EXECUTE_DAOS"] as const;
/** A comma that is not followed by a scope belongs to a number. */
const BETWEEN_AMOUNTS = /;|,(?=[^,;]*:)/;
const LEAST_GAS = 21_000n;

/** A setting that `read` turns into a value. Where that throws or gives `null`, the fault is told in our own words. */
function setting<Value>(read: (text: string) => Value | null, fault: string) {
  return z.string().transform((text, context) => {
    try {
      const value = read(text);
      if (value !== null) return value;
    } catch {
      // Its message would quote the value.
    }
    context.addIssue(fault);
    return z.NEVER;
  });
}

function readAddress(text: string): Address | null {
  const address = text.trim().replace(/^0X/, "0x");
  return address.startsWith("0x") && isAddress(address) ? address.toLowerCase() : null;
}

function splitScope(entry: string): [scope: string | null, value: string] {
  const colon = entry.lastIndexOf(":");
  return [colon < 0 ? null : entry.slice(0, colon), entry.slice(colon + 1)];
}

function readDaos(text: string): ListedDao[] | null {
  const daos: ListedDao[] = [];
  for (const entry of text.split(/[,;]|(?<=0x[\da-f]{40})\s/i).filter((each) => each.trim())) {
    const [chain, governor] = splitScope(entry);
    const chainId = chain === null ? null : findChainId(chain);
    const address = readAddress(governor);
    if (!address || (chain !== null && chainId === null)) return null;
    daos.push({ chainId, address });
  }
  return daos;
}

function scoped<Scope>(usual: bigint, format: AmountFormat, readScope: (text: string) => Scope | null, fault: string) {
  const unset = (): Scoped<Scope> => ({ usual, exceptions: new Map() });
  return setting((text) => {
    const amounts = unset();
    for (const [index, entry] of text.split(BETWEEN_AMOUNTS).entries()) {
      const [name, amount] = splitScope(entry);
      const scope = name === null ? null : readScope(name);
      if (scope !== null) amounts.exceptions.set(scope, parseAmount(amount, format));
      else if (name === null && index === 0) amounts.usual = parseAmount(amount, format);
      else return null;
    }
    return amounts;
  }, fault).default(unset);
}

const daos = setting(
  readDaos,
  "must be governors' addresses, separated by commas. One may begin with its chain, like base:0x….",
).default([]);

const gas = setting((text) => {
  const amount = /^\d[\d,_ ]*$/.test(text) ? BigInt(text.replace(/\D/g, "")) : 0n;
  return amount >= LEAST_GAS ? amount : null;
}, `must be a whole amount of gas, at least ${LEAST_GAS}.`);

/** The settings of free votes and automatic execution. */
export const relaySettings = {
  RELAYER_PRIVATE_KEY: setting(
    (key) => new Wallet(key.replace(/^(0x)?/i, "0x")),
    "must be a private key of 64 hex digits, not an address or a phrase.",
  ).optional(),
  RELAY_DAOS: daos,
  AUTO_EXECUTE_DAOS: daos,
  RELAY_DAILY_BUDGET: scoped(
    parseEther("0.2"),
    { decimals: 18, symbol: "ETH" },
    findChainId,
    'must be an amount of the chain\'s currency, then any for single chains, like "0.2, polygon:20".',
  ),
  RELAY_MAX_GAS_PRICE: scoped(
    parseUnits("50", "gwei"),
    { decimals: 9, symbol: "gwei" },
    findChainId,
    'must be a price in gwei, then any for single chains, like "50, polygon:500".',
  ),
  RELAY_MIN_POWER: scoped(
    parseEther("1"),
    { decimals: 18 },
    readAddress,
    'must be a number of tokens, then any for single governors, like "1, 0x…:250".',
  ),
  RELAY_MAX_GAS: gas.optional(),
  AUTO_EXECUTE_MAX_GAS: gas.optional(),
};

type RelaySettings = z.infer<z.ZodObject<typeof relaySettings>>;

/** What is wrong with these settings taken together, a line each. */
export function relayConflicts(given: Record<string, string | undefined>): string[] {
  if (given.RELAYER_PRIVATE_KEY) return [];
  return LISTS.filter((name) => given[name]).map(
    (name) => `${name} needs RELAYER_PRIVATE_KEY, the key of an account that pays the network fees.`,
  );
}

/** `null` where there is no key to pay with. */
export function relayOptionsOf(settings: RelaySettings): RelayOptions | null {
  if (!settings.RELAYER_PRIVATE_KEY) return null;
  return {
    wallet: settings.RELAYER_PRIVATE_KEY,
    relayDaos: settings.RELAY_DAOS,
    autoExecuteDaos: settings.AUTO_EXECUTE_DAOS,
    dailyBudget: settings.RELAY_DAILY_BUDGET,
    maxGasPrice: settings.RELAY_MAX_GAS_PRICE,
    minPower: settings.RELAY_MIN_POWER,
    maxGas: settings.RELAY_MAX_GAS ?? 500_000n,
    maxExecutionGas: settings.AUTO_EXECUTE_MAX_GAS ?? 3_000_000n,
    usualGas: { maxGas: !settings.RELAY_MAX_GAS, maxExecutionGas: !settings.AUTO_EXECUTE_MAX_GAS },
  };
}
