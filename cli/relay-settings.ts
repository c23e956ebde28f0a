import { isAddress, Wallet } from "ethers";
import { z } from "zod";
import type { ListedDao, RelayOptions, Scoped } from "../bot/relay/options.ts";
import { findChainId } from "../chain/known-chains.ts";
import type { Address } from "../governance/hex.ts";
import { type AmountFormat, parseAmount } from "../governance/input/parse-amount.ts";
import { notes } from "./setting-notes.ts";

const LISTS = ["RELAY_DAOS", "AUTO_EXECUTE_DAOS"] as const;
/** A comma that is not followed by a scope belongs to a number. */
const BETWEEN_AMOUNTS = /;|,(?=[^,;]*:)/;
const LEAST_GAS = 21_000n;
const USUAL_VOTE_GAS = 500_000n;
const USUAL_EXECUTION_GAS = 3_000_000n;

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

function scoped<Scope>(usual: string, format: AmountFormat, readScope: (text: string) => Scope | null, fault: string) {
  return setting((text) => {
    const amounts: Scoped<Scope> = { usual: parseAmount(usual, format), exceptions: new Map() };
    for (const [index, entry] of text.split(BETWEEN_AMOUNTS).entries()) {
      const [name, amount] = splitScope(entry);
      const scope = name === null ? null : readScope(name);
      if (scope !== null) amounts.exceptions.set(scope, parseAmount(amount, format));
      else if (name === null && index === 0) amounts.usual = parseAmount(amount, format);
      else return null;
    }
    return amounts;
  }, fault).prefault(usual);
}

const daos = () =>
  setting(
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
  )
    .optional()
    .register(notes, { about: "The key of the account that pays, on every chain", page: "relayer.md" }),
  RELAY_DAOS: daos().register(notes, {
    about: "Governors whose votes and delegations are free, such as `0x…, base:0x…`",
    unset: "None",
  }),
  AUTO_EXECUTE_DAOS: daos().register(notes, {
    about: "Governors whose passed proposals Gavel queues and executes",
    unset: "None",
  }),
  RELAY_DAILY_BUDGET: scoped(
    "0.2",
    { decimals: 18, symbol: "ETH" },
    findChainId,
    'must be an amount of the chain\'s currency, then any for single chains, like "0.2, polygon:20".',
  ).register(notes, {
    about: "The most to spend on a chain in any 24 hours, in its currency, such as `0.2, polygon:20`",
  }),
  RELAY_MAX_GAS_PRICE: scoped(
    "50",
    { decimals: 9, symbol: "gwei" },
    findChainId,
    'must be a price in gwei, then any for single chains, like "50, polygon:500".',
  ).register(notes, { about: "The most to pay for gas, in gwei, such as `50, polygon:500`" }),
  RELAY_MIN_POWER: scoped(
    "1",
    { decimals: 18 },
    readAddress,
    'must be a number of tokens, then any for single governors, like "1, 0x…:250".',
  ).register(notes, { about: "The tokens that a free vote or delegation needs, such as `1, 0x…:250`" }),
  RELAY_MAX_GAS: gas.optional().register(notes, {
    about: "The most gas for one vote or delegation",
    unset: `${USUAL_VOTE_GAS}, or more where storage costs more`,
  }),
  AUTO_EXECUTE_MAX_GAS: gas.optional().register(notes, {
    about: "The most gas to queue or execute one proposal",
    unset: `${USUAL_EXECUTION_GAS}, or more where storage costs more`,
  }),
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
    maxGas: settings.RELAY_MAX_GAS ?? USUAL_VOTE_GAS,
    maxExecutionGas: settings.AUTO_EXECUTE_MAX_GAS ?? USUAL_EXECUTION_GAS,
    usualGas: { maxGas: !settings.RELAY_MAX_GAS, maxExecutionGas: !settings.AUTO_EXECUTE_MAX_GAS },
  };
}
