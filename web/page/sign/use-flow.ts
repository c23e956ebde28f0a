import { useLayoutEffect, useState } from "preact/hooks";
import { createFlow, type Flow, type Start } from "./flow.ts";
import type { FlowState } from "./stage.ts";

/** Starts the page's flow, and redraws the component whenever its state changes. */
export function useFlow(start: Start): [FlowState, Flow] {
  const [state, setState] = useState<FlowState>({ stage: { name: "connect" } });
  const [flow] = useState(() => createFlow(start, setState));
  useLayoutEffect(flow.start, [flow]);
  return [state, flow];
}
