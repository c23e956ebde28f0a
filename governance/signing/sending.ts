import type { Address, Hex } from "../hex.ts";

/** An event on the chain that looks like a step's doing. */
export interface Sighting {
  hash: Hex;
  /** Its place among those of its transaction that look the same. */
  nth: number;
  block: number;
}

/** A step that a link has given to one account, and what is known to have come of it. */
export interface Sending {
  linkId: string;
  account: Address;
  /** The same for all steps whose events look alike. */
  eventKey: string;
  ticket: string;
  /** Nothing up to this block is its doing. */
  afterBlock: number;
  /**
   * - `offered`: a script has it, or a wallet has it to sign for free.
   * - `held`: a wallet has it, or has sent it. The link offers this account nothing more meanwhile.
   * - `released`: the member says that it was not sent.
   * - `void`: the wallet declined it, or it failed.
   */
  state: "offered" | "held" | "released" | "void";
  /** Which press of which page gave it to the wallet. `null` if no page did. */
  turn: string | null;
  /** How many wallets' prompts may have had it. */
  handed: number;
  handedAt: number;
  /** What the wallet answered. It may be no transaction's: a multisig has its own, and a wallet may replace one. */
  hash: Hex | null;
  /** What wallets answered on earlier tries. A page that was left open may still ask about one. */
  pastHashes: Hex[];
  proof: Sighting | null;
  outcome: "continue" | "confirmed" | null;
}

const isSame = (one: Sighting | null, other: Sighting) => one?.hash === other.hash && one.nth === other.nth;

/**
 * Which of some look-alike events each of some look-alike sendings caused. No event counts for two. The hash that a
 * wallet gave decides first, then what was settled before. Any other event goes to the last that was handed out.
 */
export function attribute(sendings: Sending[], sightings: Sighting[]): Map<Sending, Sighting> {
  const owners = new Map<Sending, Sighting>();
  const likeliest = sendings
    .filter(({ state }) => state !== "void")
    .sort((a, b) => Number(a.state === "released") - Number(b.state === "released") || b.handedAt - a.handedAt);
  let unowned = [...sightings].sort((a, b) => a.block - b.block || a.nth - b.nth);

  function match(fits: (sending: Sending, sighting: Sighting) => boolean): void {
    unowned = unowned.filter((sighting) => {
      const owner = likeliest.find((it) => !owners.has(it) && it.afterBlock < sighting.block && fits(it, sighting));
      if (owner) owners.set(owner, sighting);
      return !owner;
    });
  }
  match(({ hash, proof }, sighting) => hash === sighting.hash && isSame(proof, sighting));
  match(({ hash, proof }, sighting) => hash === sighting.hash && proof?.hash !== hash);
  match(({ proof }, sighting) => isSame(proof, sighting));
  match(({ proof }) => proof === null);
  return owners;
}
