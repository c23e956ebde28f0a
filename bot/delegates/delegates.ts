import type { Dao } from "../../governance/dao.ts";
import type { AddressRecord, DelegatePage } from "../../governance/delegates.ts";
import type { Address } from "../../governance/hex.ts";
import type { Context } from "../context.ts";

export function startDelegates(_context: Context) {
  return {
    /** What is stored, at once. It may start a refresh. A cursor that it did not give is a `Refusal`. */
    async list(_dao: Dao, _page: { limit: number; cursor?: string | null | undefined }): Promise<DelegatePage> {
      return { delegates: [], next: null, totals: null, asOf: null, loading: true, progress: 0, missing: [] };
    },
    async of(address: Address): Promise<AddressRecord> {
      return { address, daos: [], loading: true };
    },
    async stop() {},
  };
}
