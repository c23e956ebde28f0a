/** The first `limit` items of `source`. Each is asked for as the one before is handed out, so the two overlap. */
export async function* readAhead<Item>(source: AsyncIterable<Item>, limit: number): AsyncGenerator<Item> {
  const iterator = source[Symbol.asyncIterator]();
  let coming = iterator.next();
  for (let count = 1; count <= limit; count++) {
    const { done, value } = await coming;
    if (done) return;
    if (count < limit) coming = iterator.next();
    // A failure is thrown in its turn, or never if the reader has left by then.
    coming.catch(() => {});
    yield value;
  }
}
