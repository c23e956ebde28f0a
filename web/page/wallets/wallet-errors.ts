/** EIP-1193 and EIP-3326 error codes. */
export const DECLINED = 4001;
export const UNKNOWN_CHAIN = 4902;
export const ALREADY_OPEN = -32002;
const UNAUTHORISED = 4100;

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

/** What a wallet's error means to its owner, and what to do next. */
export function explainWalletError(error: unknown): string {
  if (hasCode(error, DECLINED)) return "You declined in your wallet, so nothing was signed or sent.";
  if (hasCode(error, ALREADY_OPEN)) return "Your wallet already has a request open. Answer it there, then try again.";
  if (hasCode(error, UNAUTHORISED)) return "Your wallet is locked or not connected. Unlock it, then try again.";

  const { message } = (error ?? {}) as WalletError;
  if (typeof message !== "string" || !message) return "Your wallet did not finish the request. Open it and try again.";
  if (/insufficient funds/i.test(message)) return "This account cannot cover the cost. Add funds, then try again.";
  return `Your wallet answered: “${message.slice(0, 200)}”. Check it, then try again.`;
}
