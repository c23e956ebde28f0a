import { randomUUID } from "node:crypto";
import { getBytes, hexlify, JsonRpcProvider, randomBytes, toQuantity, Wallet } from "ethers";
import type { Page } from "playwright-core";
import type { TypedData } from "../../governance/signing/signing.ts";

interface Call {
  method: string;
  params: unknown[];
}

export interface WalletTransaction {
  to: string;
  data: string;
  value: string;
}

export interface WalletOptions {
  privateKey: string;
  /** Needed to send, and to learn the chain's id when `chainId` is not given. */
  rpcUrl?: string;
  name?: string;
  /** The chain behind `rpcUrl`. */
  chainId?: number;
  /** The account to report in place of the key's own, such as a Safe. */
  address?: string;
  /** The newest block, if it tells one. */
  block?: number;
  /** Starts on this other chain. */
  startsOn?: number;
  /** Has to be told about `chainId` first, and says so with 4902, plainly or as MetaMask on a phone does. */
  unknownChain?: "plain" | "nested";
  /** Methods that the owner declines, with 4001. */
  declines?: string[];
  /** Methods that fail with another error. */
  fails?: Record<string, { code: number; message: string }>;
  /** Ends signatures in 0 or 1, as a Ledger does. */
  lowV?: boolean;
  /** Returns a hash that never gets a receipt, and holds the transaction until `sendHeld()`. */
  fakeHash?: boolean;
  /** `legacy` only sets `window.ethereum`; `late` stays hidden until `announce()`. */
  discovery?: "legacy" | "late";
  signMessage?: (message: Uint8Array) => Promise<string>;
  signTypedData?: (typedData: TypedData) => Promise<string>;
  /** Returns the hash to report. */
  sendTransaction?: (transaction: WalletTransaction) => Promise<string>;
}

export type TestWallet = Awaited<ReturnType<typeof installWallet>>;

/** Gives a page an EIP-6963 wallet whose key stays in Node. Call it before `page.goto`. */
export async function installWallet(page: Page, given: WalletOptions) {
  const options = { ...given };
  const homeChain =
    options.chainId ?? (await withNode(options, async (node) => Number(await node.send("eth_chainId", []))));
  const binding = `wallet${randomUUID().replaceAll("-", "")}`;
  const requests: Call[] = [];
  const held: WalletTransaction[] = [];
  let key = new Wallet(options.privateKey);
  let chainId = options.startsOn ?? homeChain;

  const account = () => options.address ?? key.address;
  const emit = (event: string, value?: unknown) =>
    page.evaluate((detail) => window.dispatchEvent(new CustomEvent(detail.binding, { detail })), {
      binding,
      event,
      value,
    });
  const withV = (signature: string) =>
    options.lowV ? signature.slice(0, -2) + (signature.endsWith("1b") ? "00" : "01") : signature;
  const send = ({ to, data, value }: WalletTransaction) =>
    withNode(options, async (node) => (await key.connect(node).sendTransaction({ to, data, value })).hash);

  async function setChain(id: number) {
    chainId = id;
    await emit("chainChanged", toQuantity(id));
  }

  async function answer({ method, params }: Call): Promise<unknown> {
    if (options.declines?.includes(method)) throw { code: 4001, message: "User rejected the request." };
    if (options.fails?.[method]) throw options.fails[method];

    switch (method) {
      case "eth_accounts":
      case "eth_requestAccounts":
        return [account()];
      case "eth_chainId":
        return toQuantity(chainId);
      case "eth_blockNumber":
        if (options.block) return toQuantity(options.block);
        throw { code: 4200, message: `${method} is not supported.` };
      case "wallet_addEthereumChain":
        options.unknownChain = undefined;
        return null;
      case "wallet_switchEthereumChain": {
        const unknown = { code: 4902, message: "Unrecognized chain ID." };
        if (options.unknownChain === "plain") throw unknown;
        if (options.unknownChain) throw { code: -32603, message: "Internal error.", data: { originalError: unknown } };
        await setChain(Number((params[0] as { chainId: string }).chainId));
        return null;
      }
      case "personal_sign": {
        const message = getBytes(String(params[0]));
        return options.signMessage?.(message) ?? withV(await key.signMessage(message));
      }
      case "eth_signTypedData_v4": {
        const typedData: TypedData = JSON.parse(String(params[1]));
        const { EIP712Domain, ...types } = typedData.types;
        if (!EIP712Domain) throw { code: -32602, message: "The types lack EIP712Domain." };
        return (
          options.signTypedData?.(typedData) ??
          withV(await key.signTypedData(typedData.domain, types, typedData.message))
        );
      }
      case "eth_sendTransaction": {
        if (chainId !== homeChain) throw { code: -32000, message: "Asked to send on the wrong chain." };
        const { to, data, value } = params[0] as WalletTransaction;
        if (!options.fakeHash) return (options.sendTransaction ?? send)({ to, data, value });
        held.push({ to, data, value });
        return hexlify(randomBytes(32));
      }
      default:
        throw { code: 4200, message: `${method} is not supported.` };
    }
  }

  const exposed = await page.exposeFunction(binding, (call: Call) => {
    requests.push(call);
    return answer(call).then(
      (result) => ({ result }),
      ({ code, message, data }) => ({ error: { code, message, data } }),
    );
  });
  const script = await page.addInitScript(inject, {
    binding,
    name: options.name ?? "Test wallet",
    discovery: options.discovery,
  });

  return {
    /** In lower case. */
    get address() {
      return account().toLowerCase();
    },
    /** Every request so far, oldest first. */
    requests,
    /** The parameters of each request for one method. */
    paramsOf: (method: string) => requests.filter((call) => call.method === method).map(({ params }) => params),
    /** Changes quirks from the next request on. */
    configure: (changes: Partial<WalletOptions>) => void Object.assign(options, changes),
    /** Takes the wallet out of the pages that this tab loads next. */
    uninstall: () => Promise.all([script.dispose(), exposed.dispose()]),
    announce: () => emit("announce"),
    setChain,
    async setAccount(privateKey: string) {
      key = new Wallet(privateKey);
      await emit("accountsChanged", [account()]);
    },
    /** Sends what `fakeHash` held back. */
    async sendHeld() {
      for (const transaction of held.splice(0)) await (options.sendTransaction ?? send)(transaction);
    },
  };
}

async function withNode<Result>({ rpcUrl }: WalletOptions, use: (node: JsonRpcProvider) => Promise<Result>) {
  if (!rpcUrl) throw new Error("This test wallet needs an rpcUrl.");
  const node = new JsonRpcProvider(rpcUrl, undefined, { staticNetwork: true, cacheTimeout: -1, batchMaxCount: 1 });
  return use(node).finally(() => node.destroy());
}

/** Runs in the page, so it can use nothing from this file. */
function inject({ binding, name, discovery }: { binding: string; name: string; discovery?: string }) {
  const listeners = new Map<string, Set<(value: unknown) => void>>();
  const provider = {
    async request({ method, params = [] }: Partial<Call>) {
      const { result, error } = await Reflect.get(window, binding)({ method, params });
      if (error) throw Object.assign(new Error(), error);
      return result;
    },
    on: (event: string, listener: () => void) => listeners.set(event, new Set(listeners.get(event)).add(listener)),
    removeListener: (event: string, listener: () => void) => listeners.get(event)?.delete(listener),
  };
  const icon = `data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 4 4"><rect width="4" height="4" rx="1" fill="teal"/></svg>`;
  const detail = { info: { uuid: binding, name, icon, rdns: "test.wallet" }, provider };
  const announce = () => window.dispatchEvent(new CustomEvent("eip6963:announceProvider", { detail }));

  window.addEventListener(binding, (message) => {
    const { event, value } = (message as CustomEvent).detail;
    if (event === "announce") announce();
    for (const listener of listeners.get(event) ?? []) listener(value);
  });
  if (discovery === "legacy") Object.assign(window, { ethereum: provider });
  if (!discovery) window.addEventListener("eip6963:requestProvider", announce);
}
