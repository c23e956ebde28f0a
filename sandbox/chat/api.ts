/** Who is looking, and where. The server picks whichever is not given. */
export interface Seat {
  member?: string;
  channel?: string;
}

/** Calls the chat's server: a POST if there is a body. An error's message is fit to show. */
export async function call<T>(path: string, { member = "", channel = "" }: Seat, body?: object): Promise<T> {
  const post = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(`/api/${path}?${new URLSearchParams({ member, channel })}`, body && post).catch(() => {
    throw new Error("The sandbox has stopped. Start the demo again, then reload this page.");
  });
  const answer = await response.json();
  if (!response.ok) throw new Error(answer.error);
  return answer;
}

/** A file in the form that a command option takes. */
export async function encodeFile(file: File) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return { name: file.name, contentType: file.type || undefined, base64 };
}
