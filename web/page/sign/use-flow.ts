import { useLayoutEffect, useState } from "preact/hooks";
import type { WalletChain } from "../../../governance/signing.ts";
import { createFlow, type Flow } from "./flow.ts";
import type { FlowState } from "./stage.ts";

/** Starts the page's flow, and redraws the component whenever its state changes. */
export function useFlow(chains: WalletChain[]): [FlowState, Flow] {
  const [state, setState] = useState<FlowState>({ stage: { name: "connect" } });
  const [flow] = useState(() => createFlow(chains, setState));
  useLayoutEffect(flow.start, [flow]);
  return [state, flow];
}
