import { join } from "node:path";
import { id, isAddress } from "ethers";
import { z } from "zod";
import { readerOf } from "../../chain/abi.ts";
import type { Chain, Chains } from "../../chain/chain.ts";
import { describeChain } from "../../chain/known-chains.ts";
import { readAccount } from "../../chain/read-account.ts";
import type { Address } from "../../governance/hex.ts";
import type { Choices } from "../../governance/lists/columns.ts";
import { Refusal } from "../../governance/refusal.ts";
import { readJson } from "../../ignition/artifacts.ts";
import { parseDaoFile } from "../../ignition/dao-file.ts";
import type { DaoPlan } from "../../ignition/plan.ts";
import { writeWhole } from "../../ignition/resume.ts";
import { hasBegun, journalDirOf } from "./journal.ts";
import type { DaoSource } from "./read-dao-file.ts";

const withAsset = z.object({ membership: z.object({ asset: z.string().trim().refine(isAddress) }) });

/** A DAO file as it is deployed on one chain. */
export interface Launch {
  dao: DaoPlan;
  journalDir: string;
  /** What each ENS name stands for. */
  names: Record<string, Address>;
  /** How each CSV file was read. */
  lists: Map<string, string[]>;
}

interface Where {
  chains: Chains;
  chain: Chain;
  file: string;
  deployer: Address;
  choices: Choices;
}

const NAMES = "ens-names.json";

/** A name may point elsewhere tomorrow. So the journal is found by the names, and keeps what they stood for. */
export async function readLaunch(
  { json, ...source }: DaoSource,
  { chains, chain, file, deployer, choices }: Where,
): Promise<Launch> {
  const options = { ...source, deployer, choices, assetDecimals: await assetDecimalsOf(chain, json, source.locate) };
  const wanted = new Set<string>();
  const lists = new Map<string, string[]>();
  const standIn = (name: string) => wanted.add(name) && id(name).slice(0, 42);
  const asNamed = parseDaoFile(json, {
    ...options,
    resolve: standIn,
    onList: (name, account) => lists.set(name, account),
  });
  const journalDir = await journalDirOf(chain, file, asNamed, deployer);
  if (!hasBegun(journalDir)) await checkNotBegunUnvested(chain, file, asNamed, deployer);
  if (wanted.size === 0) return { dao: asNamed, journalDir, names: {}, lists };

  const names = hasBegun(journalDir) ? await readJson<Launch["names"]>(journalDir, NAMES) : {};
  const refusals = new Map<string, unknown>();
  for (const name of wanted) {
    try {
      names[name] ??= await readAccount({ chains }, chain, name);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      refusals.set(name, new Refusal(`${name}: ${error.message}`));
    }
  }
  const resolve = (name: string) => {
    if (!names[name]) throw refusals.get(name);
    return names[name];
  };
  return { dao: parseDaoFile(json, { ...options, resolve }), journalDir, names, lists };
}

/** The first release ignored a list's column of vesting, so the same files may have begun a DAO without it. */
async function checkNotBegunUnvested(chain: Chain, file: string, dao: DaoPlan, deployer: Address): Promise<void> {
  if (dao.membership.kind !== "token") return;
  const holdings = dao.membership.holdings.map(({ address, amount }) => ({ address, amount }));
  const earlier = await journalDirOf(chain, file, { ...dao, membership: { ...dao.membership, holdings } }, deployer);
  if (!hasBegun(earlier)) return;
  throw new Refusal(
    `${earlier} has this DAO without any vesting. Take the vesting out to go on with that one, or move that folder away to deploy another.`,
  );
}

export async function keepNames({ journalDir, names }: Launch): Promise<void> {
  if (Object.keys(names).length > 0) await writeWhole(join(journalDir, NAMES), JSON.stringify(names, null, 2));
}

/** A staked ERC-20 is looked up first, because the threshold is counted in its units. */
async function assetDecimalsOf(chain: Chain, json: unknown, locate: DaoSource["locate"]): Promise<number | undefined> {
  const asset = withAsset.safeParse(json).data?.membership.asset;
  if (asset === undefined) return undefined;
  const reader = readerOf(chain, asset);
  const [decimals, supply] = await Promise.all([reader.uint("decimals()"), reader.uint("totalSupply()")]);
  if (decimals === null || decimals > 36n || supply === null) {
    throw new Refusal(
      `${locate(["membership", "asset"])}: ${asset} is not an ERC-20 on ${describeChain(chain.id).name}. ` +
        "Check the address and the chain.",
    );
  }
  return Number(decimals);
}
