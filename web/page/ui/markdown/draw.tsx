import type { List, Nodes, Table } from "mdast";
import { type ComponentChildren, h } from "preact";
import { oneLine } from "../../../../governance/text/cut.ts";
import { itemNumbers } from "../../../../governance/text/item-numbers.ts";
import { Image, Link } from "./links.tsx";
import { parseMarkdown } from "./parse.ts";

const TAGS = { paragraph: "p", blockquote: "blockquote", strong: "strong", emphasis: "em", delete: "del" };
const LINE_BREAK = /<br ?\/?>/i;

interface Scope {
  /** The addresses that reference links name. */
  definitions: Map<string, string>;
  /** The depth of the first heading. It and any above it become the page's third level. */
  topDepth: number;
  inLink: boolean;
  markdown: string;
}

function wordsOf(node: Nodes): string {
  if ("children" in node) return node.children.map(wordsOf).join("");
  return "value" in node ? node.value : "alt" in node ? node.alt || "Image" : "";
}

function drawTable({ children: rows, align }: Table, scope: Scope) {
  const drawn = rows.map(({ children }, row) => (
    <tr key={row}>
      {children.map((cell, column) =>
        h(row === 0 && wordsOf(cell) ? "th" : "td", { class: `align-${align?.[column] ?? "left"}` }, draw(cell, scope)),
      )}
    </tr>
  ));
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: A keyboard can scroll only what it can focus.
    <div class="scrolls" tabIndex={0}>
      <table>
        <tbody>{drawn}</tbody>
      </table>
    </div>
  );
}

function drawList(list: List, scope: Scope) {
  const numbers = list.ordered ? itemNumbers(list, scope.markdown) : [];
  const items = list.children.map((item, at) => (
    <li key={at} value={numbers[at]} class={typeof item.checked === "boolean" ? `task-${item.checked}` : undefined}>
      {draw(item, scope)}
    </li>
  ));
  return list.ordered ? <ol start={list.start ?? 1}>{items}</ol> : <ul>{items}</ul>;
}

/** Every node becomes an element that is chosen here, or text. No HTML of the proposer's reaches the page. */
function draw(node: Nodes, scope: Scope): ComponentChildren {
  const inside = (inner = scope) => ("children" in node ? node.children.map((child) => draw(child, inner)) : null);
  const target = () =>
    ("url" in node ? node.url : "identifier" in node && scope.definitions.get(node.identifier)) || "";
  switch (node.type) {
    case "text":
      return node.value;
    case "html":
      return node.value.split(LINE_BREAK).join("\n");
    case "inlineCode":
      return <code>{node.value}</code>;
    case "code":
      return <pre>{node.value}</pre>;
    case "break":
      return <br />;
    case "thematicBreak":
      return <hr />;
    case "heading":
      return wordsOf(node) && h(node.depth <= scope.topDepth ? "h3" : "h4", null, inside());
    case "list":
      return drawList(node, scope);
    case "table":
      return drawTable(node, scope);
    case "link":
    case "linkReference":
      return (
        <Link to={target()} words={wordsOf(node)}>
          {inside({ ...scope, inLink: true })}
        </Link>
      );
    case "image":
    case "imageReference":
      return <Image from={target()} alt={node.alt ?? ""} inLink={scope.inLink} />;
    case "footnoteReference":
      return <sup>[{node.label}]</sup>;
    case "footnoteDefinition":
      return (
        <div class="footnote">
          [{node.label}] <div>{inside()}</div>
        </div>
      );
    default:
      return node.type in TAGS ? h(TAGS[node.type as keyof typeof TAGS], null, inside()) : inside();
  }
}

/** A description without its title, which stands above it already. `null` if there is no more. */
export function drawMarkdown(markdown: string, title: string): ComponentChildren {
  const { children } = parseMarkdown(markdown);
  const body = children.filter((node, at) => at > 0 || oneLine(wordsOf(node)) !== title);
  if (body.length === 0) return null;
  const scope = {
    definitions: new Map(body.flatMap((node) => (node.type === "definition" ? [[node.identifier, node.url]] : []))),
    topDepth: body.find((node) => node.type === "heading")?.depth ?? 1,
    inLink: false,
    markdown,
  };
  return (
    <div class="prose quoted">
      {body.map((node) => (node.type === "html" ? h("p", null, draw(node, scope)) : draw(node, scope)))}
    </div>
  );
}
