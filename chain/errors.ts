import type { Hex } from "../governance/hex.ts";

/** The node ran the call and the contract refused it. `data` is `0x` where it gave no reason. */
export class Reverted extends Error {
  override name = "Reverted";
  readonly data: Hex;

  constructor(data: Hex, reason = "execution reverted") {
    super(reason);
    this.data = data;
  }
}

/** No URL of the chain gave an answer. This says nothing about the contract. The message holds no URL. */
export class RpcUnavailable extends Error {
  override name = "RpcUnavailable";
}

/** No URL gave an answer, and at least one said no outright. */
export class RequestDeclined extends RpcUnavailable {
  override name = "RequestDeclined";
}

/** `null` if the request was declined, for work that has another way to go on. */
export function unlessDeclined<Answer>(asking: Promise<Answer>): Promise<Answer | null> {
  return asking.catch((error: unknown) => {
    if (error instanceof RequestDeclined) return null;
    throw error;
  });
}

/** The request was not sent, because of `RPC_DAILY_CALLS`. */
export class OverBudget extends RpcUnavailable {
  override name = "OverBudget";

  constructor() {
    super(
      "Gavel has made all the calls that RPC_DAILY_CALLS leaves for this in an hour. More are allowed as time passes.",
    );
  }
}

/** Every URL of the chain has thrown away the old blocks or state that were asked for. Asking again will not help. */
export class HistoryPruned extends RequestDeclined {
  override name = "HistoryPruned";
}

/** The node understood a `Chain.request` and said no, as to a transaction whose nonce is used. Holds no URL. */
export class RpcRefused extends Error {
  override name = "RpcRefused";
  readonly code: number;

  constructor(code: number, message: string) {
    super(message);
    this.code = code;
  }
}

/** Whether the node, rather than a contract or Gavel, is why something failed. Its message is then safe to show. */
export function isRpcFault(error: unknown): error is RpcUnavailable | RpcRefused {
  return error instanceof RpcUnavailable || error instanceof RpcRefused;
}

/** The node has not yet got to a block that Gavel has read. */
export class NodeBehind extends RpcUnavailable {
  override name = "NodeBehind";
}
