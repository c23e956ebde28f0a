import { Refusal } from "./refusal.ts";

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
