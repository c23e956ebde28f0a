import { invalidForm } from "../errors.ts";
import type { Routes } from "../request.ts";

/** The paths of the link buttons that lead to a host with no dot in its name, such as `localhost`. */
function localLinksIn(node: unknown, path: string[]): string[][] {
  if (typeof node !== "object" || node === null) return [];
  return Object.entries(node).flatMap(([key, value]) => {
    if (key !== "url" || !path.includes("components")) return localLinksIn(value, [...path, key]);
    const url = URL.parse(String(value));
    return url?.protocol.startsWith("http") && !url.hostname.includes(".") ? [[...path, key]] : [];
  });
}

/** The same routes, but each refuses such a button with error 50035, as it does a malformed URL. */
export function refusingLocalLinks(routes: Routes): Routes {
  const strict: Routes = {};
  for (const [route, serve] of Object.entries(routes)) {
    strict[route] = (call) => {
      const paths = localLinksIn(call.body, []);
      if (paths.length === 0) return serve(call);
      throw invalidForm(
        ...paths.map((path) => ({ path, code: "URL_TYPE_INVALID_URL", message: "Not a well formed URL." })),
      );
    };
  }
  return strict;
}
