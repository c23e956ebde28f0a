import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { brotliCompressSync, constants, gzipSync } from "node:zlib";
import { defineConfig, type Plugin } from "vite";

/** Compresses each asset once, here, so that the server only picks a file. */
const precompress: Plugin = {
  name: "precompress",
  writeBundle({ dir = "" }, bundle) {
    for (const [name, output] of Object.entries(bundle)) {
      if (!name.startsWith("assets/")) continue;
      const content = output.type === "chunk" ? output.code : output.source;
      writeFileSync(join(dir, `${name}.gz`), gzipSync(content, { level: 9 }));
      writeFileSync(
        join(dir, `${name}.br`),
        brotliCompressSync(content, { params: { [constants.BROTLI_PARAM_QUALITY]: 9 } }),
      );
    }
  },
};

export default defineConfig({
  root: import.meta.dirname,
  base: "./",
  plugins: [precompress],
  oxc: { jsx: { runtime: "automatic", importSource: "preact" } },
  build: {
    outDir: "../../dist/web/page",
    emptyOutDir: true,
    // The browsers inside wallet apps can be years old.
    target: ["chrome90", "safari15", "firefox100"],
    // The server writes each page's HTML from this list, by the entry's name.
    manifest: "chunks.json",
    rolldownOptions: {
      input: {
        sign: join(import.meta.dirname, "sign/main.tsx"),
        compose: join(import.meta.dirname, "compose/main.tsx"),
        dashboard: join(import.meta.dirname, "dashboard/main.tsx"),
      },
    },
  },
});
