/**
 * An error written for the person who caused it: what happened and what to do next, in plain text.
 * Its message is safe to show and to log. No other error's message is ever shown.
 */
export class Refusal extends Error {
  override name = "Refusal";
}

export function refuseIf(objection: string | null): void {
  if (objection !== null) throw new Refusal(objection);
}

/** Runs `read`, and puts `place` before any refusal, so that people know which option or line to correct. */
export async function within<Value>(place: string, read: () => Value | Promise<Value>): Promise<Value> {
  try {
    return await read();
  } catch (error) {
    throw placed(place, error);
  }
}

/** The same for what is read at once. */
export function withinSync<Value>(place: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    throw placed(place, error);
  }
}

function placed(place: string, error: unknown): unknown {
  return error instanceof Refusal ? new Refusal(`${place}: ${error.message}`) : error;
}

/** What was asked for is not in the record. */
export class NotFound extends Refusal {
  override name = "NotFound";
}

/** The request is sound, and may be answered later. */
export class Busy extends Refusal {
  override name = "Busy";
}

/** The request needs the chain, which does not answer. */
export class Unavailable extends Refusal {
  override name = "Unavailable";
}
