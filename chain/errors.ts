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
