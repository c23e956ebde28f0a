import type { SigningView } from "../../governance/signing.ts";

/** The one shape of every error. `refused` is final until something changes; `internal` and `rate_limited` pass. */
export interface ErrorBody {
  error: {
    code: "refused" | "bad_request" | "not_found" | "too_large" | "rate_limited" | "internal";
    message: string;
  };
}

/** What the server writes into the signing page, so that it can be drawn without another request. */
export type SigningPageData = { view: SigningView; walletConnectProjectId?: string } | ErrorBody;
