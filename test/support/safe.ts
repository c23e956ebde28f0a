import { readFileSync } from "node:fs";
import { AbiCoder, Contract, ContractFactory, concat, hashMessage, ZeroAddress } from "ethers";

const ARTIFACTS = "../third-party/node_modules/@safe-global/safe-smart-account/build/artifacts/contracts/";

const SAFE_TX = [
  "address to",
  "uint256 value",
  "bytes data",
  "uint8 operation",
  "uint256 safeTxGas",
  "uint256 baseGas",
  "uint256 gasPrice",
  "address gasToken",
  "address refundReceiver",
  "uint256 nonce",
].map((field) => ({ type: field.split(" ")[0], name: field.split(" ")[1] }));

async function deploy(payer, folder, name) {
  const file = new URL(`${ARTIFACTS}${folder}/${name}.sol/${name}.json`, import.meta.url);
  const { abi, bytecode } = JSON.parse(readFileSync(file, "utf8"));
  return (await new ContractFactory(abi, bytecode, payer).deploy()).waitForDeployment();
}

/**
 * A Safe 1.5 whose address is known but which is not deployed until `deploy()`. `owners` are ethers signers, and
 * `payer` sends every transaction. Where a method takes `signers`, the default is just enough owners.
 */
export async function planSafe(payer, owners, threshold = 2) {
  const singleton = await deploy(payer, ".", "Safe");
  const factory = await deploy(payer, "proxies", "SafeProxyFactory");
  const handler = await deploy(payer, "handler", "CompatibilityFallbackHandler");
  const signMessageLib = await deploy(payer, "libraries", "SignMessageLib");
  const addresses = owners.map((owner) => owner.address);
  const setup = [addresses, threshold, ZeroAddress, "0x", handler.target, ZeroAddress, 0, ZeroAddress];
  const creation = [singleton.target, singleton.interface.encodeFunctionData("setup", setup), 0];
  const address = (await factory.createProxyWithNonce.staticCall(...creation)).toLowerCase();
  const deployment = await factory.createProxyWithNonce.populateTransaction(...creation);
  const contract = new Contract(address, singleton.interface, payer);
  const domain = { chainId: (await payer.provider.getNetwork()).chainId, verifyingContract: address };
  const enough = owners.slice(0, threshold);

  async function cosign(signers, types, value) {
    const ascending = signers.toSorted((a, b) => (BigInt(a.address) < BigInt(b.address) ? -1 : 1));
    return concat(await Promise.all(ascending.map((signer) => signer.signTypedData(domain, types, value))));
  }

  const safe = {
    address,
    contract,
    deploy: async () => (await payer.sendTransaction(deployment)).wait(),

    /** The ERC-1271 signature of a 32-byte digest. */
    signDigest: (digest, signers = enough) =>
      cosign(signers, { SafeMessage: [{ name: "message", type: "bytes" }] }, { message: digest }),

    /** What `personal_sign` gives. */
    signMessage: (message, signers = enough) => safe.signDigest(hashMessage(message), signers),

    /** Wraps a signature as ERC-6492 asks of an account that is not deployed yet. */
    withDeployment: (signature) =>
      concat([
        AbiCoder.defaultAbiCoder().encode(["address", "bytes", "bytes"], [deployment.to, deployment.data, signature]),
        `0x${"6492".repeat(16)}`,
      ]),

    /** Approves a message on the chain, after which its signature is `0x`. */
    approveMessage: (message) => safe.approveDigest(hashMessage(message)),
    approveDigest(digest) {
      const data = signMessageLib.interface.encodeFunctionData("signMessage", [digest]);
      return safe.exec({ to: signMessageLib.target, data, operation: 1 });
    },

    /** Makes the Safe send a transaction, and returns the receipt. */
    async exec({ to, data = "0x", value = 0n, operation = 0 }, signers = enough) {
      const fields = [to, value, data, operation, 0, 0, 0, ZeroAddress, ZeroAddress];
      const values = [...fields, await contract.nonce()];
      const transaction = Object.fromEntries(SAFE_TX.map(({ name }, at) => [name, values[at]]));
      const signatures = await cosign(signers, { SafeTx: SAFE_TX }, transaction);
      return (await contract.execTransaction(...fields, signatures)).wait();
    },
  };
  return safe;
}

/** A deployed Safe 1.5, as `planSafe` describes it. */
export async function deploySafe(payer, owners, threshold = 2) {
  const safe = await planSafe(payer, owners, threshold);
  await safe.deploy();
  return safe;
}
