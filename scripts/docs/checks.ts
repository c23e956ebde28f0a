// Each check gives a line for each fault that it finds. None uses the network.
import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import type { Nodes } from "mdast";
import { type Manual, textOf } from "./manual.ts";

const MOST_WORDS_IN_A_CELL = 20;
const EXTERNAL = /^([a-z][a-z\d+.-]*:|\/\/)/i;
const BINARY = /\.(png|gz|tgz|db|woff2?|ttf|wasm)$/;

/** Every node of every page, with where it stands. */
const nodesOf = ({ pages }: Manual) =>
  [...pages].flatMap(([path, { nodes }]) =>
    nodes.map((node) => ({ path, node, at: `${path}:${node.position?.start.line}` })),
  );

function urlsOf(node: Nodes): string[] {
  if (node.type === "html") return node.value.match(/(?<=\b(?:src|href)=["'])[^"']*/g) ?? [];
  return "url" in node ? [node.url] : [];
}

function resolve(from: string, url: string): { path: string; anchor?: string } {
  const [file, anchor] = url.split("#").map(decodeURIComponent);
  return { path: file ? posix.join(posix.dirname(from), file) : from, anchor };
}

const exists = ({ files }: Manual, path: string) =>
  files.some((file) => file === path || file.startsWith(path.replace(/\/?$/, "/")));

function faultOf(manual: Manual, { path, anchor }: ReturnType<typeof resolve>): string | null {
  if (!exists(manual, path)) return "leads to no file";
  return anchor === undefined || manual.pages.get(path)?.anchors.has(anchor) ? null : "leads to no heading";
}

function faultOfLink(manual: Manual, from: string, url: string): string | null {
  if (!EXTERNAL.test(url)) return url ? faultOf(manual, resolve(from, url)) : "is empty";
  const { protocol, hostname = "" } = URL.parse(url) ?? {};
  return protocol === "https:" && /^([\w-]+\.)+[a-z]{2,}$/.test(hostname) ? null : "is not a whole https URL";
}

export function brokenLinks(manual: Manual): string[] {
  return nodesOf(manual).flatMap(({ path, node, at }) =>
    urlsOf(node).flatMap((url) => {
      const fault = faultOfLink(manual, path, url);
      return fault ? [`${at}: ${url} ${fault}`] : [];
    }),
  );
}

/** Pages that any file names, as a comment or an error's message may. */
export function brokenMentions(manual: Manual): string[] {
  return manual.files
    .filter((file) => !BINARY.test(file))
    .flatMap((file) => {
      // A longer path that ends in the same way is another project's.
      const named = readFileSync(join(manual.root, file), "utf8").match(/(?<![\w-]\/|\w)docs\/[\w-]+\.md(#[\w-]+)?/g);
      return (named ?? []).flatMap((url) => {
        const fault = faultOf(manual, resolve(".", url));
        return fault ? [`${file}: ${url} ${fault}`] : [];
      });
    });
}

/** Files and folders of the project that a page names as code. A capital NAME stands for one that the reader makes. */
export function missingPaths(manual: Manual): string[] {
  return nodesOf(manual).flatMap(({ node, at }) => {
    if (node.type !== "inlineCode" || node.value.includes("NAME")) return [];
    const folder = /^([\w.]+\/)[\w./-]+$/.exec(node.value)?.[1];
    return folder && exists(manual, folder) && !exists(manual, node.value)
      ? [`${at}: ${node.value} does not exist`]
      : [];
  });
}

export function unreachablePages({ pages }: Manual): string[] {
  const reached = new Set(["README.md"]);
  for (const from of reached) {
    const urls = pages.get(from)?.nodes.flatMap(urlsOf) ?? [];
    for (const url of urls) if (!EXTERNAL.test(url)) reached.add(resolve(from, url).path);
  }
  return [...pages.keys()].filter((path) => path.startsWith("docs/") && !reached.has(path));
}

export function longCells(manual: Manual): string[] {
  return nodesOf(manual).flatMap(({ node, at }) => {
    if (node.type !== "tableCell") return [];
    const text = textOf(node);
    const words = text.split(/\s+/).length;
    if (words > MOST_WORDS_IN_A_CELL) return [`${at}: a cell has ${words} words, and may have ${MOST_WORDS_IN_A_CELL}`];
    return /[.?!] +\S/.test(text) ? [`${at}: a cell has more than one sentence`] : [];
  });
}
