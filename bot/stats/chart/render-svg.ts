import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";

export const FONT_SIZE = 30;
/** Every sign in the font is this share of its size wide. */
const ADVANCE = 0.54;

let loading: ReturnType<typeof load> | undefined;

/** A font comes with Gavel, since a server may have none. */
async function load() {
  const read = (name: string) => readFile(createRequire(import.meta.url).resolve(name));
  const [{ initWasm, Resvg }, wasm, font] = await Promise.all([
    import("@resvg/resvg-wasm"),
    read("@resvg/resvg-wasm/index_bg.wasm"),
    read("@fontsource/share-tech-mono/files/share-tech-mono-latin-400-normal.woff2"),
  ]);
  await initWasm(wasm);
  return { Resvg, font };
}

export const widthOf = (text: string) => Math.ceil([...text].length * ADVANCE * FONT_SIZE);

/** As a PNG, since Discord shows no SVG. The renderer is loaded for the first picture. */
export async function renderSvg(svg: string): Promise<Buffer> {
  loading ??= load().catch((error: unknown) => {
    loading = undefined;
    throw error;
  });
  const { Resvg, font } = await loading;
  const picture = new Resvg(svg, { font: { fontBuffers: [font] } });
  const image = picture.render();
  try {
    return Buffer.from(image.asPng());
  } finally {
    // Their memory is WebAssembly's, which the garbage collector does not see.
    image.free();
    picture.free();
  }
}
