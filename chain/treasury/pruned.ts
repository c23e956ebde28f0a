import { HistoryPruned } from "../errors.ts";

/** `null` if the node has thrown away the blocks or the state that were asked for. */
export function unlessPruned<Answer>(asking: Promise<Answer>): Promise<Answer | null> {
  return asking.catch((error: unknown) => {
    if (error instanceof HistoryPruned) return null;
    throw error;
  });
}
