import { once } from "node:events";
import { SignClient } from "@walletconnect/sign-client";
import { getBytes, verifyMessage, Wallet } from "ethers";
import { expect, it, onTestFinished, vi } from "vitest";
import { WebSocketServer } from "ws";
import { MESSAGE } from "../../../test/support/scripted-signing.ts";
import { expectStatus, KEY, startSigningPages, submit } from "../../../test/support/signing-page.ts";

const { prepare } = await startSigningPages({ walletConnectProjectId: "project" });

/** A stand-in for the relay: it keeps each topic's messages, and hands them to that topic's other subscribers. */
function createRelay() {
  const published = [];
  const subscribed = [];
  let id = Date.now() * 1000;
  function deliver(subscriber, { from, topic, message }) {
    if (from === subscriber.send || topic !== subscriber.topic) return;
    const params = { id: topic, data: { topic, message, publishedAt: Date.now() } };
    subscriber.send(JSON.stringify({ id: ++id, jsonrpc: "2.0", method: "irn_subscription", params }));
  }
  function subscribe(send, topic) {
    subscribed.push({ send, topic });
    for (const entry of published) deliver({ send, topic }, entry);
  }
  function publish(from, topic, message) {
    published.push({ from, topic, message });
    for (const subscriber of subscribed) deliver(subscriber, { from, topic, message });
  }
  return (send) => (text) => {
    const { id: asked, method, params } = JSON.parse(text);
    if (!method) return;
    const result = method === "irn_subscribe" ? params.topic : true;
    send(JSON.stringify({ id: asked, jsonrpc: "2.0", result }));
    if (method === "irn_subscribe") subscribe(send, params.topic);
    if (method === "irn_publish") publish(send, params.topic, params.message);
    if (method === "wc_proposeSession") {
      subscribe(send, params.pairingTopic);
      publish(send, params.pairingTopic, params.sessionProposal);
    }
    if (method === "wc_approveSession") {
      subscribe(send, params.sessionTopic);
      publish(send, params.pairingTopic, params.sessionProposalResponse);
      publish(send, params.sessionTopic, params.sessionSettlementRequest);
    }
  };
}

async function startWalletApp(relay) {
  // The client's own switch for tests: with it, it calls no host but its relay.
  vi.stubEnv("IS_VITEST", "true");
  const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
  server.on("connection", (socket) => {
    const receive = relay((text) => socket.send(text));
    socket.on("message", (data) => receive(String(data)));
  });
  await once(server, "listening");
  const client = await SignClient.init({
    projectId: "project",
    relayUrl: `ws://127.0.0.1:${server.address().port}`,
    telemetryEnabled: false,
    storageOptions: { database: ":memory:" },
    metadata: { name: "Wallet app", description: "", url: "http://127.0.0.1", icons: [] },
  });
  onTestFinished(async () => {
    client.core.heartbeat.stop();
    await client.core.relayer.transportClose();
    server.close();
  });
  return client;
}

it("loads WalletConnect once it is chosen, pairs without giving away the link, and signs", async () => {
  const relay = createRelay();
  const key = new Wallet(KEY);
  const walletApp = await startWalletApp(relay);
  const proposals = [];
  walletApp.on("session_proposal", ({ id, params }) => {
    proposals.push(params);
    const eip155 = { ...params.optionalNamespaces.eip155, accounts: [`eip155:8453:${key.address}`] };
    return walletApp.approve({ id, namespaces: { eip155 } });
  });
  walletApp.on("session_request", async ({ id, topic, params }) => {
    const result = await key.signMessage(getBytes(params.request.params[0]));
    await walletApp.respond({ topic, response: { id, jsonrpc: "2.0", result } });
  });

  const { page, url, link } = await prepare({ next: MESSAGE });
  const requested = [];
  page.on("request", (request) => requested.push(request.url()));
  await page.routeWebSocket(/relay\.walletconnect\.org/, (socket) =>
    socket.onMessage(relay((text) => socket.send(text))),
  );
  await page.route("https://verify.walletconnect.org/**", (route) => {
    const claims = { id: new URL(route.request().url()).searchParams.get("id") };
    const attestation = `e30.${Buffer.from(JSON.stringify(claims)).toString("base64url")}.AA`;
    const answer = JSON.stringify(JSON.stringify({ type: "verify_attestation", attestation }));
    return route.fulfill({ contentType: "text/html", body: `<script>parent.postMessage(${answer}, "*")</script>` });
  });
  await page.goto(url);
  await page.getByRole("heading", { name: "WalletConnect" }).waitFor();
  expect(requested.join()).not.toContain("walletconnect");

  await submit(page, "Connect wallet");
  await walletApp.pair({ uri: await page.getByLabel("Pairing code", { exact: true }).inputValue() });
  await submit(page, "Sign in");
  await expectStatus(page, "Confirmed");
  expect(verifyMessage(MESSAGE.message, link.attempts[0].signature)).toBe(key.address);
  expect(proposals[0].proposer.metadata.url).toBe(new URL(url).origin);
  expect(requested.filter((address) => !address.startsWith(url)).join()).not.toContain(link.token);
});
