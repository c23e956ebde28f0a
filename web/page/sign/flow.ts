import type { Progress, Release, Signer, SigningView, Step, WalletChain } from "../../../governance/signing/signing.ts";
import { perform, readBlock, readChainId, readSigner, signsOnlyWithChain, type Wallet } from "../wallets/provider.ts";
import { switchChain, wrongChain } from "../wallets/switch-chain.ts";
import { explainWalletError, wasNotSent } from "../wallets/wallet-errors.ts";
import { askNext, askProgress, newTurn, release } from "./link-api.ts";
import { pause } from "./pause.ts";
import { loadPending, type Pending, savePending } from "./pending.ts";
import {
  endOf,
  type FlowState,
  isUnderWay,
  type Notice,
  noticeOf,
  progressDespite,
  readsTheSame,
  type Stage,
  warning,
} from "./stage.ts";

const WALLET_EVENTS = ["accountsChanged", "chainChanged"];
const CHECKING: Stage = { name: "busy", label: "Checking…", inWallet: false };
const IN_WALLET: Stage = { name: "busy", label: "Continue in your wallet…", inWallet: true };

interface Preparing {
  notice?: Notice;
  advice?: string;
  /** The server's answer, if it has just been asked. */
  known?: Awaited<ReturnType<typeof askNext>>;
}

export type Start = Pick<SigningView, "chains" | "outcome" | "offChain" | "wantsBlock">;
export type Flow = ReturnType<typeof createFlow>;

/** Leads a member through the steps of this page's link, and reports each new state. */
export function createFlow({ chains, outcome, offChain, wantsBlock }: Start, onChange: (state: FlowState) => void) {
  let state: FlowState = { stage: { name: "connect" } };
  let turn = newTurn();

  /** Returns a test of whether the page is still where this left it: answers can arrive after the member moved on. */
  function show(stage: Stage, notice?: Notice, rest?: Partial<FlowState>): () => boolean {
    const shown = { ...state, ...rest, stage, notice };
    state = shown;
    onChange(state);
    return () => state === shown;
  }

  function stop(notice: Notice, { retryLabel = "Try again", canPay = false, refused = false } = {}) {
    show({ name: "stopped", retryLabel, canPay, refused }, notice);
  }

  function restart(name: "connect" | "enter-address", notice?: Notice) {
    for (const event of WALLET_EVENTS) state.wallet?.provider.removeListener?.(event, followWallet);
    show({ name }, notice, { wallet: undefined, signer: undefined, ownTool: false });
  }

  async function connect(wallet: Wallet) {
    const current = show(IN_WALLET);
    try {
      const signer = await readSigner(wallet.provider, "eth_requestAccounts");
      if (!current()) return;
      if (!signer) return restart("connect", warning("Your wallet shared no account. Unlock it, then connect again."));
      for (const event of WALLET_EVENTS) wallet.provider.on?.(event, followWallet);
      show(CHECKING, undefined, { wallet });
      await switchAndPrepare(signer);
    } catch (error) {
      if (current()) restart("connect", warning(explainWalletError(error)));
    }
  }

  /** The chain to move this signer to, unless it is on one that will do. */
  function chainNeeded({ chainId }: Signer): WalletChain | undefined {
    return chains.some(({ id }) => id === chainId) ? undefined : chains[0];
  }

  async function switchAndPrepare(signer: Signer) {
    const provider = state.wallet?.provider;
    const chain = chainNeeded(signer);
    if (!provider || !chain || (offChain && !wantsBlock)) return prepare(signer);

    const current = show(IN_WALLET, { tone: "info", text: `Switch to ${chain.name} in your wallet.` }, { signer });
    const advice = await switchChain(provider, chain);
    const chainId = await readChainId(provider).catch(() => signer.chainId);
    if (current()) await prepare({ ...signer, chainId }, { advice });
  }

  /** Asks the server for the next step and shows it, or why there is none. `advice` explains a failed switch. */
  async function prepare(given: Signer, { notice, advice, known }: Preparing = {}) {
    let current = show(CHECKING, notice, { signer: given });
    const provider = wantsBlock && state.wallet?.provider;
    const quirks = offChain && state.wallet && signsOnlyWithChain(state.wallet) && { signsOnlyWithChain: true };
    const signer = { ...given, ...quirks, ...(provider && { block: await readBlock(provider) }) };
    if (!current()) return;
    if (provider || quirks) current = show(CHECKING, notice, { signer });
    // What a member's own tool is shown, it may send.
    const ask = () => askNext({ ...signer, turn, take: state.ownTool });
    let answer = known ?? (await ask());
    // Something sent earlier is still on its way. With no ticket to ask about, asking again shows when it is over.
    for (const since = Date.now(); current() && "state" in answer && isUnderWay(answer); ) {
      current = show({ name: "waiting", held: answer.held }, noticeOf(answer));
      await pause(since);
      const later = current() ? await ask() : answer;
      if (!("problem" in later && later.passing)) answer = later;
    }
    if (!current()) return;
    if ("state" in answer) return settle(answer);

    // A message can be signed on any chain, and the server says whether it takes one from there.
    const chain = chainNeeded(signer);
    const chainMatters = "problem" in answer ? chains.length === 1 : answer.kind !== "message";
    if (chain && chainMatters && !offChain)
      return stop(warning(advice ?? wrongChain(chain)), { retryLabel: `Switch to ${chain.name}` });
    if ("problem" in answer) return stop(warning(answer.problem), { refused: !answer.passing });

    if (!state.ownTool || answer.kind !== "transaction") return void show({ name: "ready", step: answer }, notice);
    turn = newTurn();
    void track(pendingOf(signer, answer, {}));
  }

  /** Starts again from the wallet's present account and chain, if they are not the ones shown. */
  async function followWallet() {
    const { wallet, signer, stage } = state;
    if (!wallet || !signer || !followsWallet(stage)) return;
    const now = await readSigner(wallet.provider).catch(() => signer);
    if (state.stage === stage && !isSameSigner(now, signer)) await changeSigner(now);
  }

  async function changeSigner(now: Signer | undefined) {
    if (!now) return restart("connect", warning("Your wallet disconnected. Connect it again to go on."));
    const notice: Notice = { tone: "info", text: "Your wallet changed its account or network." };
    await prepare({ ...now, paid: state.signer?.paid }, { notice });
  }

  async function send() {
    const { wallet, signer, stage } = state;
    if (!wallet || !signer || stage.name !== "ready") return;

    // Not every wallet announces a change.
    const current = show(CHECKING);
    const now = await readSigner(wallet.provider).catch(() => signer);
    if (!current()) return;
    if (!isSameSigner(now, signer)) return changeSigner(now);

    const fresh = await askNext({ ...signer, turn, take: true });
    if (!("kind" in fresh)) return current() ? prepare(signer, { known: fresh }) : undefined;
    const taken = { account: signer.account, declined: turn };
    turn = newTurn();
    if (current() && readsTheSame(fresh, stage.step)) return handToWallet(wallet, signer, fresh, taken);
    await release(taken);
    const text = "This step changed while the page was open. Read it again before you go on.";
    if (current()) show({ name: "ready", step: fresh }, { tone: "info", text });
  }

  async function handToWallet(wallet: Wallet, signer: Signer, step: Step, taken: Release) {
    const current = show(IN_WALLET);
    try {
      // What the wallet has sent is followed even if the member stopped waiting for it.
      void track(pendingOf(signer, step, await perform(wallet.provider, signer, step)));
    } catch (error) {
      // After any other error it may have been sent, so the step stays held until the member says otherwise.
      if (wasNotSent(error)) await release(taken);
      if (current()) show({ name: "ready", step }, warning(explainWalletError(error)));
    }
  }

  function pendingOf(signer: Signer, step: Step, proof: { hash?: string; signature?: string }): Pending {
    const attempt = { account: signer.account, ticket: step.ticket, ...proof };
    return { signer, step, attempt, ownTool: Boolean(state.ownTool), since: Date.now() };
  }

  async function track(pending: Pending) {
    const { signer, step, attempt, ownTool } = pending;
    const waiting: Stage = { name: "waiting", pending };
    savePending(pending);
    let current = show(waiting, noticeOf({ state: "waiting", message: "Checking how it stands." }), {
      signer,
      ownTool,
    });

    while (current()) {
      const answer = await askProgress(attempt);
      if (!current()) return;
      const progress = "problem" in answer ? progressDespite(answer) : answer;
      if (progress.state === "waiting") {
        current = show(waiting, noticeOf(progress));
        await pause(pending.since);
        continue;
      }

      savePending();
      if (progress.state !== "continue") return settle(progress, step);
      const notice = noticeOf(progress);
      return state.wallet || ownTool ? prepare(signer, { notice }) : restart("connect", notice);
    }
  }

  function settle(progress: Progress, step?: Step) {
    const end = endOf(progress);
    if (end) show(end, noticeOf(progress));
    else stop(noticeOf(progress), { canPay: !offChain && step?.kind === "typed-data" && Boolean(state.wallet) });
  }

  async function retry(paid = state.signer?.paid) {
    const { wallet, signer, ownTool } = state;
    if (signer && ownTool) return prepare(signer);
    if (!wallet) return restart("connect");

    const current = show(CHECKING);
    const now = await readSigner(wallet.provider).catch(() => signer);
    if (current()) await (now ? switchAndPrepare({ ...now, paid }) : changeSigner(now));
  }

  return {
    connect,
    send,
    retry: () => retry(),
    payGas: () => retry(true),
    chooseOwnTool: () => restart("enter-address"),

    /** Shows the first stage, or picks up what was pending when the page was last open. */
    start() {
      const pending = loadPending();
      if (pending) void track(pending);
      else if (outcome) settle(outcome);
      else restart("connect");
    },

    /** The member's word that the step that the page waits for was not sent. */
    async abandon() {
      const { signer, wallet } = state;
      const current = show(CHECKING);
      savePending();
      if (signer) await release({ account: signer.account });
      if (current()) await (signer && wallet ? prepare(signer) : restart("connect"));
    },

    startOver() {
      savePending();
      restart("connect");
    },

    /** Opens the wallet's account picker where it has one. */
    async changeAccount() {
      const { wallet, stage } = state;
      try {
        if (!wallet) return restart("enter-address");
        await wallet.provider.request({ method: "wallet_requestPermissions", params: [{ eth_accounts: {} }] });
        await followWallet();
      } catch {
        if (state.stage === stage)
          restart("connect", { tone: "info", text: "Pick an account in your wallet, then connect." });
      }
    },

    enterAddress(account: string, chainId: number) {
      show(CHECKING, undefined, { ownTool: true });
      return prepare({ account, chainId, paid: true });
    },

    enterSignature(signature: string) {
      const { signer, stage } = state;
      if (signer && stage.name === "ready") void track(pendingOf(signer, stage.step, { signature }));
    },
  };
}

function followsWallet(stage: Stage): boolean {
  return stage.name === "ready" || stage.name === "stopped" || (stage.name === "ended" && stage.othersMay);
}

function isSameSigner(now: Signer | undefined, before: Signer): boolean {
  return now?.account === before.account && now.chainId === before.chainId;
}
