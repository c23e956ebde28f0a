/** Runs work once all earlier work in the same line has ended. */
export type InLine = <Result>(line: string, work: () => Promise<Result>) => Promise<Result>;

/** A line takes memory only while it has work. */
export function oneAtATime(): InLine {
  const lasts = new Map<string, Promise<unknown>>();
  return (line, work) => {
    const result = (lasts.get(line) ?? Promise.resolve()).then(work);
    const leave = () => lasts.get(line) === last && lasts.delete(line);
    const last: Promise<unknown> = result.then(leave, leave);
    lasts.set(line, last);
    return result;
  };
}
