import { request } from "node:http";
import { json } from "node:stream/consumers";

/** Posts JSON and reads the reply, for much less CPU than `fetch`. Tests make many thousands of these calls. */
export function postJson(url: string, body: unknown, headers = {}): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const options = { method: "POST", headers: { "content-type": "application/json", ...headers } };
    request(url, options, (response) => resolve(json(response)))
      .on("error", reject)
      .end(JSON.stringify(body));
  });
}
