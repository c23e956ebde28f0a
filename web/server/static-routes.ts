import fastifyStatic from "@fastify/static";
import type { FastifyInstance } from "fastify";
import { PAGE_ROOT } from "./pages.ts";

const READABLE_ANYWHERE = { "access-control-allow-origin": "*", "cross-origin-resource-policy": "cross-origin" };

/** Serves the built scripts and styles, and the icon and manifest that Safe's app reads before it frames a page. */
export async function addStaticRoutes(app: FastifyInstance, publicUrl: string): Promise<void> {
  // In a scope of its own, so that an extension can register the same plugin.
  await app.register(async (scope) => {
    await scope.register(fastifyStatic, {
      root: `${PAGE_ROOT}assets`,
      prefix: "/assets/",
      index: false,
      preCompressed: true,
      immutable: true,
      maxAge: "1y",
    });
    // Link previews show no SVG.
    for (const icon of ["icon.svg", "icon.png"]) {
      scope.get(`/${icon}`, (_request, reply) =>
        reply.headers(READABLE_ANYWHERE).sendFile(icon, PAGE_ROOT, { immutable: false, maxAge: "1d" }),
      );
    }
  });

  const manifest = {
    name: "Gavel",
    description: "Vote, propose and execute in your DAO.",
    icons: [{ src: `${publicUrl}/icon.svg`, sizes: "any", type: "image/svg+xml" }],
  };
  // Safe looks for it under whichever address it was given.
  for (const path of ["/manifest.json", "/s/:token/manifest.json"]) {
    app.get(path, (_request, reply) => reply.headers(READABLE_ANYWHERE).send(manifest));
  }
}
