import { readerOf } from "../abi.ts";
import { readDomain, type Struct, signableByAccount, typeHashOf } from "../typed-data.ts";
import { callTo, type Dialect, SUPPORT } from "./dialect.ts";
import { openOpenZeppelin } from "./openzeppelin.ts";
import { isOpenZeppelin, probeOpenZeppelin } from "./openzeppelin-probe.ts";

const FIELDS = { proposalId: "uint256", support: "uint8", voter: "address", nonce: "uint256" };
const BALLOT: Struct = { name: "Ballot", fields: FIELDS };
const EXTENDED: Struct = { name: "ExtendedBallot", fields: { ...FIELDS, reason: "string", params: "bytes" } };

/** OpenZeppelin Contracts 5. Its ballot names the voter and has a nonce, so smart wallets can sign it too. */
export const oz5: Dialect = {
  recognises: async (governor) => (await governor.has("proposalNeedsQueuing(uint256)", 0)) && isOpenZeppelin(governor),
  probe: probeOpenZeppelin,
  open: (chain, profile) => ({
    ...openOpenZeppelin(chain, profile),
    async ballot(proposalId, choice, reason, voter) {
      const governor = readerOf(chain, profile.address);
      const [domain, typeHash, nonce] = await Promise.all([
        readDomain(chain, profile.address),
        governor.raw(reason ? "EXTENDED_BALLOT_TYPEHASH()" : "BALLOT_TYPEHASH()"),
        governor.uint("nonces(address)", voter),
      ]);
      const struct = reason ? EXTENDED : BALLOT;
      if (!domain || nonce === null || typeHash !== typeHashOf(struct)) return null;

      const support = SUPPORT[choice];
      const extra = { reason: reason.toWellFormed(), params: "0x" };
      const message = { proposalId: `${proposalId}`, support, voter, nonce: `${nonce}`, ...(reason ? extra : {}) };
      const [signature, ...args] = reason
        ? ["castVoteWithReasonAndParamsBySig(uint256,uint8,address,string,bytes,bytes)", extra.reason, extra.params]
        : ["castVoteBySig(uint256,uint8,address,bytes)"];
      return signableByAccount(chain, voter, { domain, struct, message }, (signed) =>
        callTo(profile, signature, proposalId, support, voter, ...args, signed),
      );
    },
  }),
};
