export const METRICS_TOKEN = "only-for-prometheus";

/** What a running Gavel says of itself. Its metrics need `METRICS_TOKEN` among its settings. */
export function healthOf({ url }) {
  const headers = { authorization: `Bearer ${METRICS_TOKEN}` };
  return {
    problems: async () => (await (await fetch(`${url}/readyz`)).json()).problems,
    metrics: async () => (await fetch(`${url}/metrics`, { headers })).text(),
  };
}
