import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Nodes } from "mdast";
import { fromMarkdown } from "mdast-util-from-markdown";
import { gfmFromMarkdown } from "mdast-util-gfm";
import { gfm } from "micromark-extension-gfm";

/** What is installed, built or stored, and not written. */
const NOT_SOURCE = /(^|\/)(node_modules|\.git|dist|artifacts|cache|coverage)$|^(data|deployments|\.env)$/;

export interface Page {
  nodes: Nodes[];
  anchors: Set<string>;
}

export interface Manual {
  root: string;
  /** Paths from the root, with forward slashes. */
  files: string[];
  pages: Map<string, Page>;
}

function filesIn(root: string, folder = ""): string[] {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = folder + entry.name;
    if (NOT_SOURCE.test(path)) return [];
    if (entry.isDirectory()) return filesIn(root, `${path}/`);
    return entry.isFile() ? [path] : [];
  });
}

const flatten = (node: Nodes): Nodes[] => [node, ...("children" in node ? node.children.flatMap(flatten) : [])];

export const textOf = (node: Nodes) =>
  flatten(node)
    .map((part) => (part.type === "text" || part.type === "inlineCode" ? part.value : ""))
    .join("");

/** As GitHub makes them: lower case, no punctuation, a hyphen for each space, and a number on a repeat. */
function anchorsOf(nodes: Nodes[]): Set<string> {
  const anchors = new Set<string>();
  for (const heading of nodes.filter(({ type }) => type === "heading")) {
    const slug = textOf(heading)
      .toLowerCase()
      .replace(/[^\p{L}\p{M}\p{Nd}_ -]/gu, "")
      .replaceAll(" ", "-");
    let anchor = slug;
    for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
    anchors.add(anchor);
  }
  return anchors;
}

/** The Markdown at the root and in docs/, with the list of all the files that it could name. */
export function readManual(root: string): Manual {
  const files = filesIn(root);
  const pages = new Map<string, Page>();
  for (const path of files.filter((file) => /^(docs\/.+|[^/]+)\.md$/.test(file))) {
    const text = readFileSync(join(root, path), "utf8");
    const nodes = flatten(fromMarkdown(text, { extensions: [gfm()], mdastExtensions: [gfmFromMarkdown()] }));
    pages.set(path, { nodes, anchors: anchorsOf(nodes) });
  }
  return { root, files, pages };
}
