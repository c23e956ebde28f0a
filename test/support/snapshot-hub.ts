import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { expect } from "vitest";
import { startSnapshotStandIn } from "../../sandbox/snapshot/start-snapshot.ts";
import { corpus } from "./corpus.ts";

/** Lets a test's Gavel poll its hub often. */
export const QUICK_PACE = { pollMs: 100, perMinute: 100_000 };

export const realSchema = () => readFileSync(join(corpus, "snapshot/schema.gql"), "utf8");

/** The stand-in, on the hub's real schema wherever that is at hand, so that every query of every test is held to it. */
export const startHub = (options = {}) =>
  startSnapshotStandIn({ perMinute: QUICK_PACE.perMinute, ...(corpus && { schema: realSchema() }), ...options });

/** Snapshot's own library, with which the hub and the sequencer count and verify. */
export const snapshotJs = () =>
  createRequire(new URL("../third-party/", import.meta.url))("@snapshot-labs/snapshot.js");

/** Holds each envelope that the stand-in took from a key to what snapshot.js makes of it. Returns how many there were. */
export async function expectOracleAccepts({ requests, rows }) {
  const { utils, schemas } = snapshotJs();
  const taken = requests.filter(
    ({ service, path, status }) => service === "sequencer" && path === "/" && status === 200,
  );
  for (const { body } of taken) {
    const { address, sig, data } = JSON.parse(body);
    const { from: _, space: __, timestamp: ___, ...given } = data.message;
    // Should it not be a key's signature, no service of Snapshot's is asked.
    expect(await utils.verify(address, sig, data, "1", { broviderUrl: "http://127.0.0.1:9" })).toBe(true);
    if (data.types.Vote) {
      const choice = typeof given.choice === "string" ? JSON.parse(given.choice) : given.choice;
      expect(utils.validateSchema(schemas.vote, { ...given, choice, metadata: JSON.parse(given.metadata) })).toBe(true);
      const { type, choices } = rows.proposals.get(given.proposal);
      expect(utils.voting[type].isValidChoice(choice, choices)).toBe(true);
    } else if (data.types.Proposal) {
      const { title: name, plugins, ...rest } = given;
      expect(
        utils.validateSchema(schemas.proposal, { ...rest, name, metadata: { plugins: JSON.parse(plugins) } }),
      ).toBe(true);
    }
    if (!data.types.CancelProposal) expect(rows.messages.map(({ id }) => id)).toContain(utils.getHash(data));
  }
  return taken.length;
}
