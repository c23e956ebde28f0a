import { hexlify, randomBytes, toQuantity, Wallet } from "ethers";
import { testNode } from "./governors/node.ts";

/** A new key, whose account has ETH and is unlocked on the stage's chain. */
export async function newWallet(stage) {
  const wallet = new Wallet(hexlify(randomBytes(32)));
  const { rpc } = testNode(stage.chain.url);
  await rpc("hardhat_impersonateAccount", wallet.address);
  await rpc("hardhat_setBalance", wallet.address, toQuantity(10n ** 20n));
  return wallet;
}
