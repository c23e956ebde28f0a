import { createRequire } from "node:module";
import { parse } from "csv-parse/sync";
import { keccak256, parseUnits, toUtf8Bytes, Wallet } from "ethers";
import { vi } from "vitest";
import { localAccount, localProvider } from "../../sandbox/local-chain.ts";
import { deployLocalDao } from "../../sandbox/local-dao.ts";
import { published } from "./governors/artifacts.ts";
import { testNode } from "./governors/node.ts";
import { lastCreated } from "./proposing.ts";
import { carryOut } from "./signing.ts";

export const DAY = 86_400;
export const [ALICE, BOB, CAROL] = [1, 2, 3].map(localAccount);

const ARTIFACTS = "@opensea/seaport-js/src/artifacts";

export const deployTestToken = (node, name) =>
  node.deploy(ALICE.address, published(`${ARTIFACTS}/src/contracts/test/${name}.sol/${name}.json`));

/** A token DAO in a server of its own. Alice can pass anything, Bob can propose, and Carol can do neither. */
export async function openOrchard(stage, ether = "10") {
  const allocations = [
    [ALICE, "600"],
    [BOB, "300"],
    [CAROL, "5"],
  ].map(([{ address }, amount]) => ({ address, amount }));
  const file = {
    name: "Orchard",
    membership: { kind: "token", symbol: "GOV", allocations },
    voting: { threshold: "100", quorum: 10 },
  };
  const dao = await deployLocalDao(stage.chain.url, file, ether);
  const server = await stage.server(dao.governor);
  const node = testNode(stage.chain.url);

  /** The newest proposal, as its log gives it. */
  async function newest() {
    const [id, , targets, values, , calldatas, , , text] = await lastCreated(
      node.rpc,
      dao.governor,
      dao.contract.interface,
    );
    return { id, text, targets, args: [targets, values, calldatas, keccak256(toUtf8Bytes(text))] };
  }

  async function carry(given) {
    const proposal = given ?? (await newest());
    await dao.openVoting(proposal);
    await dao.vote(proposal, ALICE.address, "for");
    await dao.closeVoting(proposal);
    await dao.queue(proposal);
    await dao.reachEta(proposal);
    await dao.execute(proposal);
    await vi.waitUntil(async () => (await api(`/proposals/${proposal.id}`)).state === "executed", { timeout: 30_000 });
    return proposal;
  }

  const url = `${stage.url}/api/v2/daos/${dao.governor}`;
  const api = async (path) => (await fetch(url + path)).json();
  return {
    ...{ ...server, dao, node, newest, carry, api, url },
    submit: (link, { address } = ALICE) => carryOut(link, address, stage.chain.url),

    /** One of Seaport's test tokens, with this much minted to the treasury. */
    async token(name, ...minted) {
      const token = await deployTestToken(node, name);
      if (minted.length > 0) await token.send(ALICE.address, "mint", dao.timelock, ...minted);
      return token;
    },
  };
}

/** Seaport 1.6 from its makers' bytecode, on which Carol signs orders with their library. */
export async function openSeaport(stage) {
  const node = testNode(stage.chain.url);
  const contract = (path) => published(`${ARTIFACTS}/seaport/contracts/${path}.json`);
  const controller = await node.deploy(ALICE.address, contract("conduit/ConduitController.sol/LocalConduitController"));
  const seaport = await node.deploy(ALICE.address, contract("Seaport.sol/Seaport"), controller.address);
  const { Seaport } = createRequire(new URL("../third-party/", import.meta.url))("@opensea/seaport-js");
  const library = new Seaport(new Wallet(CAROL.privateKey, localProvider(stage.chain.url)), {
    overrides: { contractAddress: seaport.address },
  });
  return {
    ...seaport,
    library,

    /** A signed order for an NFT of Carol's, which lasts a month unless `more` says otherwise. */
    async list(item, consideration, more = {}) {
      const { timestamp } = await node.head();
      const times = { startTime: `${timestamp - 60}`, endTime: `${timestamp + 30 * DAY}` };
      return (
        await library.createOrder({ offer: [item], consideration, ...times, ...more }, CAROL.address)
      ).executeAllActions();
    },
  };
}

export const attachedTo = async ({ message }) =>
  Buffer.from(await (await fetch(message.attachments[0].url)).arrayBuffer());

/** A ledger's rows, read by a library that shares no code with its writer. */
export const rowsOf = (bytes) => parse(bytes, { bom: true, columns: true });

/** For each asset, its opening balance, the sum of its rows and its closing balance, to 18 places. */
export function booksOf(rows) {
  const exact = (text) => (text === "" ? null : parseUnits(text, 18));
  const byAsset = Map.groupBy(
    rows.filter(({ kind }) => kind !== "notice"),
    (row) => row.asset_address.toLowerCase(),
  );
  const edge = (own, name) => exact(own.find(({ kind }) => kind === name).balance);
  return Object.fromEntries(
    [...byAsset].map(([asset, own]) => [
      asset || "ETH",
      {
        opening: edge(own, "opening"),
        moved: own.reduce((sum, row) => sum + (exact(row.amount) ?? 0n), 0n),
        closing: edge(own, "closing"),
      },
    ]),
  );
}

export const dayOf = (unixSeconds) => new Date(unixSeconds * 1000).toISOString().slice(0, 10);
