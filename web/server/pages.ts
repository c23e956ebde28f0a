import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";

/** Where Vite puts the built pages. */
export const PAGE_ROOT = fileURLToPath(new URL("dist/web/page/", import.meta.resolve("gavel-bot/package.json")));

/** Draws a page's HTML. Its script finds `data` as JSON in the element `#data`. */
export type RenderPage = (title: string, data: unknown, preview?: Preview) => string;

/** What a chat app or a search engine shows for a link to a page, beside its title. */
interface Preview {
  description: string;
  /** The public URL, and the page's path under it. */
  site: string;
  path: string;
}

export const HTML = "text/html; charset=utf-8";

interface Chunk {
  file: string;
  name?: string;
  isEntry?: boolean;
  imports?: string[];
  css?: string[];
}

/** Prepares the HTML for an entry of web/page/vite.config.ts. `base` is the public URL's path, without a final slash. */
export async function loadPage(entry: string, base: string, extraScripts: string[]): Promise<RenderPage> {
  const manifest: Record<string, Chunk> = JSON.parse(await readManifest());
  const main = Object.values(manifest).find((chunk) => chunk.isEntry && chunk.name === entry);
  if (!main) throw new Error(`The page "${entry}" is not built. Run "npm run build".`);

  const shared = (main.imports ?? []).flatMap((key) => manifest[key] ?? []);
  const styles = [...shared, main].flatMap((chunk) => chunk.css ?? []);
  const url = (file: string) => escapeHtml(`${base}/${file}`);
  const tags = [
    `<link rel="icon" href="${url("icon.svg")}">`,
    ...styles.map((file) => `<link rel="stylesheet" href="${url(file)}">`),
    ...shared.map(({ file }) => `<link rel="modulepreload" href="${url(file)}">`),
    ...extraScripts.map((src) => `<script defer src="${escapeHtml(src)}"></script>`),
    `<script type="module" src="${url(main.file)}"></script>`,
  ].join("\n");

  return (title, data, preview) => `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>${escapeHtml(title)} · Gavel</title>
${preview ? previewTags(title, preview) : ""}${tags}
</head>
<body>
<p id="fallback">This page has not loaded yet. Check your connection and reload it. It needs JavaScript: if that is off, turn it on, or open the link in another browser, such as your wallet's.</p>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>
</body>
</html>
`;
}

function previewTags(title: string, { description, site, path }: Preview): string {
  const url = site + path;
  return `<meta name="description" content="${escapeHtml(description)}">
<meta property="og:site_name" content="Gavel">
<meta property="og:type" content="website">
<meta property="og:title" content="${escapeHtml(title)}">
<meta property="og:description" content="${escapeHtml(description)}">
<meta property="og:url" content="${escapeHtml(url)}">
<meta property="og:image" content="${escapeHtml(site)}/icon.png">
<meta name="twitter:card" content="summary">
<link rel="canonical" href="${escapeHtml(url)}">
`;
}

function readManifest(): Promise<string> {
  return readFile(`${PAGE_ROOT}chunks.json`, "utf8").catch((cause) => {
    throw new Error('The pages are not built. Run "npm run build".', { cause });
  });
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
