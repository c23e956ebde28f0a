import { setTimeout } from "node:timers/promises";
import { z } from "zod";
import type { Chain } from "../../chain/chain.ts";
import { isLocalChain } from "../../chain/known-chains.ts";
import { askSourcify, PUBLIC_SOURCIFY, SourcifyUnavailable } from "../../chain/sourcify.ts";
import { plural } from "../../governance/text/format.ts";
import type { DeployedSource } from "../../ignition/verification.ts";

const PATIENCE_MS = 120_000;
const POLL_MS = 1000;
const AGAIN = "Run the same command again to retry: it sends no transaction.";

const code = z.string().regex(/^\w{1,60}$/);
const answer = z.object({
  verificationId: z
    .string()
    .regex(/^[\w-]{1,80}$/)
    .optional(),
  customCode: code.optional(),
});
const job = z.object({ isJobCompleted: z.boolean(), error: z.object({ customCode: code }).nullish() });

/** `null` once it is verified, or else Sourcify's code for why not. */
async function verify(url: string, chainId: number, source: DeployedSource): Promise<string | null> {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const sent = await askSourcify(`${url}/v2/verify/${chainId}/${source.address}`, signal, {
    stdJsonInput: source.input,
    compilerVersion: source.compiler,
    contractIdentifier: source.identifier,
    creationTransactionHash: source.creationHash,
  });
  const { verificationId, customCode = `status ${sent.status}` } = answer.safeParse(sent.body).data ?? {};
  let problem = verificationId ? undefined : customCode;
  while (problem === undefined) {
    const { status, body } = await askSourcify(`${url}/v2/verify/${verificationId}`, signal);
    const { data } = job.safeParse(body);
    if (data?.isJobCompleted && !data.error) return null;
    problem = data ? data.error?.customCode : `status ${status}`;
    if (problem === undefined) await setTimeout(POLL_MS);
  }
  return problem === "already_verified" ? null : problem;
}

/** A fork of a public chain has that chain's id. */
const isDevelopmentNode = (chain: Chain) =>
  chain.request("hardhat_getAutomine", []).then(
    () => true,
    () => false,
  );

/** Submits a DAO's contracts to Sourcify, and says what came of it. The DAO works whatever that is. */
export async function submitSources(
  chain: Chain,
  givenUrl: string | undefined,
  sources: DeployedSource[],
): Promise<string> {
  if (givenUrl === "off") return "Not submitted, as SOURCIFY_URL is off.";
  if (!givenUrl && (isLocalChain(chain.id) || (await isDevelopmentNode(chain))))
    return "Not submitted, as this chain is local.";
  const failures: string[] = [];
  try {
    for (const source of sources) {
      const problem = await verify(givenUrl ?? PUBLIC_SOURCIFY, chain.id, source);
      if (problem === "unsupported_chain")
        return "Sourcify does not know this chain. Upload the files above to its explorer.";
      if (problem) failures.push(`${source.name} (${problem})`);
    }
  } catch (error) {
    if (!(error instanceof SourcifyUnavailable)) throw error;
    return `Sourcify did not answer in time. ${AGAIN}`;
  }
  if (failures.length === 0) return `${plural(sources.length, "contract")} verified on Sourcify.`;
  return `Sourcify did not verify ${failures.slice(0, 5).join(", ")}${failures.length > 5 ? " and more" : ""}. ${AGAIN}`;
}
