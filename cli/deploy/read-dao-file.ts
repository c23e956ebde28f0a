import { readFileSync, statSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import {
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
  visit,
} from "jsonc-parser";
import { decodeText } from "../../governance/input/decode-text.ts";
import { Refusal } from "../../governance/refusal.ts";
import type { DaoFileOptions } from "../../ignition/dao-file.ts";

/** A DAO file as parsed, with the ways to name its lines and to read the CSV files beside it. */
export interface DaoSource extends Required<Pick<DaoFileOptions, "locate" | "readFile">> {
  json: unknown;
}

const MAX_BYTES = 4 * 1024 * 1024;
const MAX_DEPTH = 10;

/** Reads JSON that may hold comments and trailing commas, keeping where each key is. */
export function readDaoFile(path: string): DaoSource {
  const text = decodeText(readBytes(path, path), path);
  const lineAt = (offset: number) => `${basename(path)}, line ${text.slice(0, offset).split("\n").length}`;
  checkDepth(text, lineAt);
  const root = parse(text, lineAt);
  checkNothingIsLost(root, text, lineAt);

  return {
    json: getNodeValue(root),
    readFile: (name) => readBytes(resolve(dirname(path), name.replaceAll("\\", "/")), name),
    locate: function locate(keys) {
      const node = findNodeAtLocation(root, keys as (string | number)[]);
      if (!node) return locate(keys.slice(0, -1));
      return lineAt(node.parent?.type === "property" ? node.parent.offset : node.offset);
    },
  };
}

function checkDepth(text: string, lineAt: (offset: number) => string): void {
  const check = (offset: number, _length: number, _line: number, _column: number, path: () => unknown[]) => {
    if (path().length > MAX_DEPTH) throw new Refusal(`${lineAt(offset)}: this is nested too deeply for a DAO file.`);
  };
  visit(text, { onObjectBegin: check, onArrayBegin: check });
}

function parse(text: string, lineAt: (offset: number) => string): Node {
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (root && !first) return root;

  const offset = first?.offset ?? 0;
  const code = first ? printParseErrorCode(first.error) : "ValueExpected";
  const cause = /[“”‘’']/.test(text.charAt(offset))
    ? 'JSON needs straight double quotes (")'
    : code.replace(/(?<=.)[A-Z]/g, " $&").toLowerCase();
  throw new Refusal(
    `${lineAt(offset)}: this is not valid JSON (${cause}). ` +
      'The smallest DAO file is {"name": "My DAO", "membership": {"kind": "token"}}.',
  );
}

/** JSON silently drops the first of two equal keys, and the digits of a long number. */
function checkNothingIsLost(node: Node, text: string, lineAt: (offset: number) => string): void {
  const written = node.type === "number" ? text.slice(node.offset, node.offset + node.length) : "";
  if (written.replace(/e.*|\D/gi, "").replace(/^0+|0+$/g, "").length > 15) {
    throw new Refusal(`${lineAt(node.offset)}: JSON rounds a number this long. Put it in quotes.`);
  }
  const keys = new Set<string>();
  for (const child of node.children ?? []) {
    const key = child.type === "property" ? child.children?.[0]?.value : undefined;
    if (keys.has(key)) throw new Refusal(`${lineAt(child.offset)}: "${key}" is given twice. Keep one.`);
    if (key !== undefined) keys.add(key);
    checkNothingIsLost(child, text, lineAt);
  }
}

export function readBytes(path: string, name: string): Uint8Array {
  try {
    const stats = statSync(path);
    if (stats.isDirectory()) throw new Refusal(`${name} is a folder. Name a file.`);
    if (stats.size > MAX_BYTES) throw new Refusal(`${name} is larger than the limit of 4 MB.`);
    return readFileSync(path);
  } catch (error) {
    if (!(error instanceof Error && "code" in error)) throw error;
    const cause = error.code === "ENOENT" ? "does not exist" : `cannot be read (${error.code})`;
    throw new Refusal(`${resolve(path)} ${cause}. Check the name.`);
  }
}
