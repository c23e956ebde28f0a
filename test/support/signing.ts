import { JsonRpcProvider } from "ethers";

/** What the signing page asks the server, without a browser. A refusal comes back as `{ error }`. */
export async function ask(link, route, body) {
  const response = await fetch(`${link}/${route}`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(body),
  });
  return response.json();
}

/** The next step for an account, or the refusal's words. */
export async function nextStep(link, account, more = {}) {
  const answer = await ask(link, "next", { account, chainId: 31337, ...more });
  return answer.error ? { refusal: answer.error.message } : answer;
}

/** Runs `/link` and signs in. Returns the server's last word. */
export async function linkWallet(member, channel, wallet) {
  const { link } = await member.command(channel, "link");
  const { message, ticket } = await nextStep(link, wallet.address);
  return ask(link, "progress", { account: wallet.address, ticket, signature: await wallet.signMessage(message) });
}

/** Sends a link's transactions from one of the local chain's accounts, and returns the final progress. */
export async function carryOut(link, account, chainUrl) {
  const node = new JsonRpcProvider(chainUrl, 31337, { staticNetwork: true, batchMaxCount: 1, cacheTimeout: -1 });
  for (;;) {
    const { to, data, value, ticket, refusal } = await nextStep(link, account, { paid: true });
    if (refusal) throw new Error(refusal);
    const hash = await node.send("eth_sendTransaction", [{ from: account, to, data, value }]);
    let progress: { state: string; message: string };
    do {
      await new Promise((resolve) => setTimeout(resolve, 100));
      progress = await ask(link, "progress", { account, ticket, hash });
    } while (progress.state === "waiting");
    if (progress.state !== "continue") return progress;
  }
}
