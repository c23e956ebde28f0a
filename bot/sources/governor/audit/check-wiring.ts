import { readerOf } from "../../../../chain/abi.ts";
import { detectGovernor } from "../../../../chain/detect-governor.ts";
import type { GovernorDao } from "../../../../governance/governor/profile.ts";
import { ZERO_ADDRESS } from "../../../../governance/hex.ts";
import type { Following, Level } from "../sync/following.ts";

/** Asks a governor for its timelock and its token, and follows it to others. */
export async function checkWiring({ db, chain, log, wake }: Following, { id, profile }: GovernorDao, { head }: Level) {
  const governor = readerOf(chain, profile.address, head.number);
  const named = await governor.address("timelock()");
  const token = profile.token && (await governor.address("token()"));
  // No answer is no news: most of Compound's forks have no `token()`.
  const timelock = named === ZERO_ADDRESS ? null : (named ?? profile.timelock);
  const votesFrom = token ?? profile.token?.address;
  if (timelock === profile.timelock && votesFrom === profile.token?.address) return;

  const found = await detectGovernor(chain, profile.address);
  if (found.timelock !== timelock || (found.token?.address !== votesFrom && timelock === profile.timelock)) return;
  const { membership = null, graceSeconds = null } = found.features;
  const isNewToken = found.token !== null && found.token.address !== profile.token?.address;
  const features = { ...profile.features, graceSeconds, ...(isNewToken && { membership }) };
  const rewired = { ...profile, timelock, token: isNewToken ? found.token : profile.token, features };
  log.info({ dao: profile.address, timelock, token: rewired.token?.address }, "A DAO has another timelock or token");
  await db.transaction(({ audits }) => audits.rewire(id, rewired));
  wake();
}
