import { isDeepStrictEqual } from "node:util";
import { readerOf } from "../../../../chain/abi.ts";
import type { Chain } from "../../../../chain/chain.ts";
import { detectGovernor } from "../../../../chain/detect-governor.ts";
import { RpcUnavailable } from "../../../../chain/errors.ts";
import { findProxy, readProxyCode } from "../../../../chain/proxy-code.ts";
import type { GovernorDao, GovernorProfile } from "../../../../governance/governor/profile.ts";
import { governorIdentity, isOfOneKind, readsAlike } from "../../../../governance/governor/profile.ts";
import { ZERO_ADDRESS } from "../../../../governance/hex.ts";
import { Refusal } from "../../../../governance/refusal.ts";
import type { Following, Level } from "../sync/following.ts";

/** Whether a governor has other code than it was probed with, or was probed by a release that did not look. */
async function hasNewCode(chain: Chain, { address, proxy }: GovernorProfile): Promise<boolean> {
  if (!proxy) return proxy === undefined;
  // No answer is no news.
  return ((await readProxyCode(chain, address, proxy.kind)) ?? proxy.code) !== proxy.code;
}

/** Twice, since a node's empty answer reads as a function that is missing. Throws if the two differ. */
async function probeAgain(chain: Chain, before: GovernorProfile): Promise<GovernorProfile> {
  async function probe(): Promise<GovernorProfile> {
    try {
      return await detectGovernor(chain, before.address);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const proxy = await findProxy(chain, before.address);
      const isReplaced = before.proxy && proxy?.code !== before.proxy.code && !before.caveats.includes("replaced");
      return { ...before, proxy, caveats: isReplaced ? [...before.caveats, "replaced"] : before.caveats };
    }
  }
  const [first, second] = [await probe(), await probe()];
  if (!isDeepStrictEqual(first, second)) throw new RpcUnavailable("The node's answers about a governor differ.");
  // The same code that tells less than before is having a bad spell, which must not be stored for good.
  const isSameCode = before.proxy === undefined ? isOfOneKind(before, first) : before.proxy?.code === first.proxy?.code;
  const tellsLess = first.caveats.some((caveat) => !before.caveats.includes(caveat));
  return isSameCode && tellsLess ? { ...before, proxy: first.proxy ?? null } : first;
}

/** The profile with the timelock and the token that its governor names now. `null` if they are the same. */
async function rewired(chain: Chain, profile: GovernorProfile, { head }: Level): Promise<GovernorProfile | null> {
  const governor = readerOf(chain, profile.address, head.number);
  const named = await governor.address("timelock()");
  const token = profile.token && (await governor.address("token()"));
  // No answer is no news: most of Compound's forks have no `token()`.
  const timelock = named === ZERO_ADDRESS ? null : (named ?? profile.timelock);
  const votesFrom = token ?? profile.token?.address;
  if (timelock === profile.timelock && votesFrom === profile.token?.address) return null;

  const found = await detectGovernor(chain, profile.address);
  if (found.timelock !== timelock || (found.token?.address !== votesFrom && timelock === profile.timelock)) return null;
  const { membership = null, graceSeconds = null } = found.features;
  const isNewToken = found.token !== null && found.token.address !== profile.token?.address;
  const features = { ...profile.features, graceSeconds, ...(isNewToken && { membership }) };
  return {
    ...profile,
    timelock,
    token: isNewToken ? found.token : profile.token,
    features,
    ...(found.vaults && { vaults: found.vaults }),
  };
}

export interface WiringCheck {
  level: Level;
  /** There has been a sign of an upgrade. */
  isSuspect: boolean;
  /** Uses up one of the probes that the DAO is allowed, if it has any left. */
  mayProbe(): boolean;
}

/** Asks a governor for its code, its timelock and its token, and follows it to others. Returns the DAO as it now is. */
export async function checkWiring(
  { db, chain, log, wake }: Following,
  dao: GovernorDao,
  check: WiringCheck,
): Promise<GovernorDao> {
  const { id, profile: before } = dao;
  const probes = (check.isSuspect || (await hasNewCode(chain, before))) && check.mayProbe();
  const profile = probes ? await probeAgain(chain, before) : await rewired(chain, before, check.level);
  if (!profile || isDeepStrictEqual(profile, before)) return dao;

  const { address, dialect, version, timelock, token } = profile;
  if (!readsAlike(before, profile))
    log.info(
      { dao: address, dialect, version, timelock, token: token?.address },
      "A DAO has another version, timelock or token",
    );
  await db.transaction(({ audits }) => audits.rewire(id, before, profile));
  wake();
  return { ...dao, ...governorIdentity(profile), profile, contracts: profile };
}
