/** EIP-1193 and EIP-3326 error codes. */
export const DECLINED = 4001;
export const UNKNOWN_CHAIN = 4902;
export const ALREADY_OPEN = -32002;
const UNAUTHORISED = 4100;
export const DECLINED_OVER_WALLETCONNECT = 5000;

interface WalletError {
  code?: unknown;
  message?: unknown;
  data?: { code?: unknown; originalError?: { code?: unknown } };
}

/** Phone wallets wrap the real code inside a generic error. */
export function hasCode(error: unknown, wanted: number): boolean {
  const { code, data } = (error ?? {}) as WalletError;
  return [code, data?.code, data?.originalError?.code].includes(wanted);
}

const isDeclined = (error: unknown) => hasCode(error, DECLINED) || hasCode(error, DECLINED_OVER_WALLETCONNECT);
const lacksFunds = (error: unknown) => /insufficient funds/i.test(String((error as WalletError | null)?.message));

/** Whether an error rules out that the wallet sent what it was given. A timeout, for one, does not. */
export function wasNotSent(error: unknown): boolean {
  return isDeclined(error) || hasCode(error, ALREADY_OPEN) || hasCode(error, UNAUTHORISED) || lacksFunds(error);
}

/** What a wallet's error means to its owner, and what to do next. */
export function explainWalletError(error: unknown): string {
  if (isDeclined(error)) return "You declined in your wallet, so nothing was signed or sent.";
  if (hasCode(error, ALREADY_OPEN)) return "Your wallet already has a request open. Answer it there, then try again.";
  if (hasCode(error, UNAUTHORISED)) return "Your wallet is locked or not connected. Unlock it, then try again.";

  const { message } = (error ?? {}) as WalletError;
  if (typeof message !== "string" || !message) return "Your wallet did not finish the request. Open it and try again.";
  if (lacksFunds(error)) return "This account cannot cover the cost. Add funds, then try again.";
  return `Your wallet answered: “${message.slice(0, 200)}”. Check it, then try again.`;
}
