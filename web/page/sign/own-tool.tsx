import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Step, WalletChain } from "../../../governance/signing/signing.ts";
import { CopyField } from "../ui/copy-field.tsx";
import { Primary, Secondary } from "./controls.tsx";
import type { Flow } from "./flow.ts";
import { HexField } from "./hex-field.tsx";
import { NetworkField } from "./network-field.tsx";
import type { Pending } from "./pending.ts";

const MAINNET = 1;

/** Asks which account the member's own tool will act as. */
export function AddressForm({ chains, flow }: { chains: WalletChain[]; flow: Flow }) {
  const [chainId, setChainId] = useState(chains[0]?.id ?? MAINNET);
  return (
    <>
      <div>
        <h2>Use my own tool</h2>
        <p class="muted small">Gavel checks the step for your address, and gives you what to send or sign.</p>
      </div>
      <HexForm
        label="Your address"
        // Safe copies an address with its chain's short name in front.
        pattern={/^(?:[\w-]+:)?(0x[\da-f]{40})$/}
        advice="An address is 0x and 40 more characters. Paste all of it; an ENS name does not work here."
        submitLabel="Continue"
        onSubmit={(account) => flow.enterAddress(account, chainId)}
      >
        <NetworkField chains={chains} chainId={chainId} onChange={setChainId} />
      </HexForm>
      <div class="alternatives">
        <Secondary onClick={flow.startOver}>Go back</Secondary>
      </div>
    </>
  );
}

/** Gives the member a message to sign elsewhere, and takes its signature. */
export function SignatureForm({ step, flow }: { step: Step; flow: Flow }) {
  return (
    <>
      {step.note && <p class="quoted">{step.note}</p>}
      {step.kind === "message" && <CopyField label="Message to sign" value={step.message} />}
      {step.kind === "typed-data" && <CopyField label="Typed data to sign" value={JSON.stringify(step.typedData)} />}
      <HexForm
        label="Signature"
        pattern={/^(0x(?:[\da-f]{2})*)$/}
        advice="A signature is 0x and pairs of hex digits. Paste all of it."
        submitLabel={step.label}
        onSubmit={flow.enterSignature}
      />
    </>
  );
}

/** The fields of a transaction that the member sends elsewhere. */
export function TransactionToCopy({ pending: { step } }: { pending: Pending }) {
  if (step.kind !== "transaction") return null;
  return (
    <div class="stack-tight">
      <h2>{step.label}</h2>
      {step.note && <p class="quoted">{step.note}</p>}
      <p class="muted small">Send this from the address above. The page confirms it once it is on the chain.</p>
      {step.to ? (
        <CopyField label="To" value={step.to} />
      ) : (
        <p class="small">It deploys a contract, so it goes to no address.</p>
      )}
      <CopyField label="Value in wei" value={BigInt(step.value).toString()} />
      <CopyField label="Calldata" value={step.data} />
    </div>
  );
}

interface HexFormProps {
  label: string;
  /** Its first group is the value. It sees the text in lower case, without spaces. */
  pattern: RegExp;
  advice: string;
  submitLabel: string;
  onSubmit: (value: string) => unknown;
  children?: ComponentChildren;
}

function HexForm({ label, pattern, advice, submitLabel, onSubmit, children }: HexFormProps) {
  const [text, setText] = useState("");
  const [invalid, setInvalid] = useState(false);

  function submit() {
    const value = pattern.exec(text.replace(/[\s\p{Cf}]/gu, "").toLowerCase())?.[1];
    setInvalid(!value);
    if (value) onSubmit(value);
  }

  const fields = (
    <>
      <HexField label={label} text={text} onInput={setText} problem={invalid ? advice : undefined} />
      {children}
    </>
  );
  return (
    <Primary onSubmit={submit} fields={fields}>
      {submitLabel}
    </Primary>
  );
}
