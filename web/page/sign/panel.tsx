import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { checksummed, shortAddress } from "../../../governance/hex.ts";
import type { SigningView, WalletChain } from "../../../governance/signing/signing.ts";
import { discoverWallets } from "../wallets/discover.ts";
import type { Wallet } from "../wallets/provider.ts";
import { walletConnect } from "../wallets/walletconnect.ts";
import { Connect, WalletIcon } from "./connect.tsx";
import { Primary, Secondary, Status, WaysBack } from "./controls.tsx";
import type { Flow } from "./flow.ts";
import { Pairing } from "./open-elsewhere.tsx";
import { AddressForm, SignatureForm, TransactionToCopy } from "./own-tool.tsx";
import type { FlowState, Stage } from "./stage.ts";
import { useFlow } from "./use-flow.ts";

/** The wallets to choose from, and WalletConnect's pairing URI while it waits for a wallet app. */
export function useWallets(chains: WalletChain[], projectId: string | undefined) {
  const [inBrowser, setInBrowser] = useState<Wallet[]>([]);
  const [pairingUri, onPairing] = useState<string>();
  const [remote] = useState(() => (projectId ? [walletConnect({ projectId, chains, onPairing })] : []));
  useLayoutEffect(() => discoverWallets(setInBrowser), []);
  return { wallets: [...inBrowser, ...remote], anyInBrowser: inBrowser.length > 0, pairingUri };
}

const BUTTON_MARGIN = 16;

/** The part of the page where the member acts. */
export function Panel({ view, walletConnectProjectId }: { view: SigningView; walletConnectProjectId?: string }) {
  const [state, flow] = useFlow(view);
  const { wallets, anyInBrowser, pairingUri } = useWallets(view.chains, walletConnectProjectId);

  // The control that had the focus is often gone in the next stage. Keyboard users go on from the panel's top.
  const panel = useRef<HTMLElement>(null);
  const shown = useRef(state.stage.name);
  useLayoutEffect(() => {
    if (shown.current === state.stage.name) return;
    shown.current = state.stage.name;
    if (document.activeElement?.matches("body, :disabled")) panel.current?.focus({ preventScroll: true });
  });
  useLayoutEffect(() => {
    // On a phone, a panel that is taller than its room scrolls by itself.
    const section = panel.current;
    const button = section?.querySelector(".primary");
    const below = section && button && button.getBoundingClientRect().bottom - section.getBoundingClientRect().bottom;
    if (below && below > 0) section.scrollTop += below + BUTTON_MARGIN;
  }, [state.stage.name]);

  return (
    <section class="card stack panel" aria-label="Your wallet" tabIndex={-1} ref={panel}>
      <Account state={state} flow={flow} chains={view.chains} />
      <Status notice={state.notice} />
      {pairingUri && state.stage.name === "busy" && !state.wallet && <Pairing uri={pairingUri} />}
      {state.stage.name === "connect" ? (
        <Connect wallets={wallets} anyInBrowser={anyInBrowser} chains={view.chains} flow={flow} />
      ) : (
        <Controls state={state} flow={flow} chains={view.chains} back={view.back} offChain={view.offChain} />
      )}
    </section>
  );
}

interface Props {
  state: FlowState;
  flow: Flow;
  chains: WalletChain[];
}

function Account({ state: { signer, wallet, stage, ownTool }, flow, chains }: Props) {
  if (!signer) return null;
  const chain = chains.find(({ id }) => id === signer.chainId);
  return (
    <div class="identity">
      <WalletIcon icon={wallet?.icon} />
      <div>
        <h2 title={checksummed(signer.account)}>{shortAddress(signer.account)}</h2>
        <p class="muted small quoted">{[wallet?.name, chain?.name].filter(Boolean).join(" · ")}</p>
      </div>
      {(stage.name === "ready" || (ownTool && stage.name === "waiting")) && (
        <Secondary onClick={flow.startOver}>Change</Secondary>
      )}
    </div>
  );
}

function Controls({
  state: { stage, ownTool, wallet, signer },
  flow,
  chains,
  back,
  offChain,
}: Props & Pick<SigningView, "back" | "offChain">) {
  const payGas = <Secondary onClick={flow.payGas}>Pay the gas myself</Secondary>;

  switch (stage.name) {
    case "enter-address":
      return <AddressForm chains={chains} flow={flow} />;
    case "busy":
      return (
        <>
          <Primary>{stage.label}</Primary>
          {stage.inWallet && (
            <div class="alternatives">
              <Secondary onClick={flow.startOver}>Go back</Secondary>
            </div>
          )}
        </>
      );
    case "ready":
      if (ownTool) return <SignatureForm step={stage.step} flow={flow} />;
      return (
        <>
          {stage.step.note && <p class="quoted">{stage.step.note}</p>}
          <Primary onSubmit={flow.send}>{stage.step.label}</Primary>
          {stage.step.kind === "typed-data" && !offChain && <div class="alternatives">{payGas}</div>}
        </>
      );
    case "stopped":
      if (stage.refused) {
        return (
          <>
            <Primary onSubmit={flow.changeAccount}>Use another account</Primary>
            <div class="alternatives">
              <Secondary onClick={flow.retry}>{stage.retryLabel}</Secondary>
              <Secondary onClick={flow.startOver}>Start over</Secondary>
            </div>
          </>
        );
      }
      return (
        <>
          <Primary onSubmit={flow.retry}>{stage.retryLabel}</Primary>
          <div class="alternatives">
            {stage.canPay && payGas}
            {(wallet || ownTool) && <Secondary onClick={flow.changeAccount}>Use another account</Secondary>}
            <Secondary onClick={flow.startOver}>Start over</Secondary>
          </div>
        </>
      );
    case "waiting":
      return <Waiting stage={stage} ownTool={ownTool} flow={flow} />;
    case "ended":
      return (
        <WaysBack ways={stage.back ?? back}>
          {stage.othersMay && (
            <Secondary onClick={signer && wallet ? flow.changeAccount : flow.startOver}>Use another account</Secondary>
          )}
        </WaysBack>
      );
    default:
      return null;
  }
}

function Waiting({ stage, ownTool, flow }: { stage: Stage & { name: "waiting" }; ownTool?: boolean; flow: Flow }) {
  const canAbandon = stage.pending || stage.held;
  return (
    <>
      {ownTool && stage.pending && <TransactionToCopy pending={stage.pending} />}
      <details open={stage.held}>
        <summary>{stage.held ? "Nothing waiting in your wallet?" : "Taking long?"}</summary>
        <p class="muted small">
          You can close this page and open the link again later. A multisig waits for its other owners. Start over only
          if nothing was sent, or your wallet dropped it: otherwise it could be done twice.
        </p>
        <Secondary onClick={canAbandon ? flow.abandon : flow.startOver}>Start over</Secondary>
      </details>
    </>
  );
}
