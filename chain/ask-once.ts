import type { Chain } from "./chain.ts";

/** The chain for one short job, in which a read that is repeated gets the first one's answer. */
export function askingOnce(chain: Chain): Chain {
  const answers = new Map<string, Promise<unknown>>();
  function once<Answer>(question: unknown[], ask: () => Promise<Answer>): Promise<Answer> {
    const key = JSON.stringify(question);
    if (!answers.has(key)) answers.set(key, ask());
    return answers.get(key) as Promise<Answer>;
  }
  return {
    ...chain,
    request: (method, params) => once([method, params], () => chain.request(method, params)),
    block: (tag) => once([tag], () => chain.block(tag)),
    call: (call, at) => once([call.to, call.data, call.from, `${call.value}`, at], () => chain.call(call, at)),
  };
}

/** Starts a read whose answer may turn out not to be needed. Its failure is thrown only to whoever waits for it. */
export function inAdvance<Answer>(reading: Promise<Answer>): Promise<Answer> {
  reading.catch(() => {});
  return reading;
}
