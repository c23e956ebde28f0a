import { expect, it } from "vitest";
import { NOW, openStores, seedProposal } from "../test/support/seed-stores.ts";

const { db, fresh } = await openStores();

it("adds up the last hour's calls of other processes", async () => {
  const { chainId } = await fresh();
  const before = NOW - 2 * 3_600_000;
  for (const [process, calls, now] of [
    ["a", 1, NOW],
    ["b", 2, NOW],
    ["b", 4, NOW],
    ["b", 8, before],
  ])
    await db.rpcCalls.add(chainId, process, calls, now);
  expect(await db.rpcCalls.ofOthers("a", NOW)).toEqual([{ chainId, calls: 6 }]);
  expect(await db.rpcCalls.ofOthers("a", before)).toEqual([{ chainId, calls: 14 }]);
  await db.rpcCalls.sweep(NOW);
  expect(await db.rpcCalls.ofOthers("a", before)).toEqual([{ chainId, calls: 6 }]);
});

it("wants a source until it is saved, and tells when an answer is news", async () => {
  const { chainId } = await fresh();
  const source = { name: "Vault", isProxy: false };
  for (const _ of [1, 2]) await db.verified.want(chainId, ["0xa"]);
  expect(await db.verified.wanted()).toEqual([{ chainId, address: "0xa" }]);
  const save = () => db.verified.save(chainId, "0xa", source, NOW);
  expect([await save(), await save(), await db.verified.wanted()]).toEqual([true, false, []]);
  expect(await db.verified.of(chainId, ["0xa", "0xb"], NOW)).toEqual({
    known: new Map([["0xa", source]]),
    unknown: ["0xb"],
  });
});

it("works out again only the proposals that name an address", async () => {
  const { chainId, daoId } = await fresh();
  const { key } = await seedProposal(db, daoId, 1);
  await db.analyses.save(key, "active", { due: 100 });
  await db.analyses.outdateNaming(chainId, "0xbeef");
  expect(await db.analyses.due(daoId, 0)).toEqual([]);
  await db.analyses.outdateNaming(chainId, "0x1");
  expect(await db.analyses.due(daoId, 0)).toEqual([{ key, outdated: 1 }]);
});

it("keeps a selector's first name, and a DAO's newest 500", async () => {
  const { daoId } = await fresh();
  const many = (count) => new Map(Array.from({ length: count }, (_, index) => [`0x${index}`, "new()"]));
  await db.verified.remember(daoId, new Map([["0xold", "old()"]]), NOW);
  await db.verified.remember(daoId, new Map([["0x0", "first()"]]), NOW + 1);
  await db.verified.remember(daoId, many(500), NOW + 2);
  const kept = await db.verified.signatures(daoId);
  expect([kept.size, kept.get("0x0"), kept.has("0xold")]).toEqual([500, "first()", false]);
});

it("reads differently after a change to the public record, and the same after one to another DAO's", async () => {
  const [{ daoId, chainId, guildId }, other] = [await fresh(), await fresh()];
  const { changes } = db;
  async function differs(read, change) {
    const before = JSON.stringify(await read());
    await change();
    return JSON.stringify(await read()) !== before;
  }
  const [ofDao, ofStatements] = [() => changes.ofDao(daoId), () => changes.ofStatements(daoId)];
  expect({
    own: await differs(ofDao, () => seedProposal(db, daoId, 1)),
    other: await differs(ofDao, () => seedProposal(db, other.daoId, 1)),
    any: await differs(changes.ofAllDaos, () => seedProposal(db, other.daoId, 2)),
    signed: await differs(ofStatements, () => db.statements.put(daoId, "0xa", { name: "A", text: "", signedAt: 5 })),
    hidden: await differs(ofStatements, () => db.statements.hide(daoId, guildId, "0xa")),
    block: await differs(changes.ofChains, () => db.cursors.set(chainId, { block: 9, settled: 9, time: 9 })),
  }).toEqual({ own: true, other: false, any: true, signed: true, hidden: true, block: true });
});
