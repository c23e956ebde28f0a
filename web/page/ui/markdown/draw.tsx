import type { List, Nodes, Table } from "mdast";
import { type ComponentChildren, cloneElement, h, isValidElement } from "preact";
import { oneLine, tamed } from "../../../../governance/text/cut.ts";
import { itemNumbers } from "../../../../governance/text/item-numbers.ts";
import { AllImages, Image } from "./images.tsx";
import { Link } from "./links.tsx";
import { type Parsed, parseMarkdown } from "./parse.ts";

const TAGS = { paragraph: "p", blockquote: "blockquote", strong: "strong", emphasis: "em", delete: "del" };
const LINE_BREAK = /<br ?\/?>/gi;
const UNFORMATTED = "Some of what follows is too large or too tangled to format, so it stands as it was written.";

interface Scope extends Parsed {
  /** The addresses that reference links name. */
  definitions: Map<string, string>;
  /** The depth of the first heading. It and any above it become the page's third level. */
  topDepth: number;
  inLink: boolean;
}

function wordsOf(node: Nodes): string {
  if ("children" in node) return node.children.map(wordsOf).join("");
  return "value" in node ? node.value : "alt" in node ? node.alt || "Image" : "";
}

function allOf(node: Nodes): Nodes[] {
  return "children" in node ? [node, ...node.children.flatMap(allOf)] : [node];
}

const isImage = ({ type }: Nodes) => type.startsWith("image");

function drawText(text: string, { split }: Scope): ComponentChildren {
  return split(text).map((piece) =>
    typeof piece === "string" ? tamed(piece) : <span class="unformatted">{tamed(piece.unformatted)}</span>,
  );
}

const targetOf = (node: Nodes, { definitions }: Pick<Scope, "definitions">) =>
  ("url" in node ? node.url : "identifier" in node && definitions.get(node.identifier)) || "";

function drawTable({ children: rows, align }: Table, scope: Scope) {
  const drawn = rows.map(({ children }, row) => (
    <tr key={row}>
      {children.map((cell, column) =>
        h(
          row === 0 && wordsOf(cell) ? "th" : "td",
          { class: `align-${align?.[column] ?? "start"}` },
          draw(cell, scope),
        ),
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
  const numbers = list.ordered ? itemNumbers(list, scope.source) : [];
  const items = list.children.map((item, at) => (
    <li key={at} value={numbers[at]} class={typeof item.checked === "boolean" ? `task-${item.checked}` : undefined}>
      {draw(item, scope)}
    </li>
  ));
  if (!list.ordered) return <ul>{items}</ul>;
  const digits = numbers.reduce((most, number) => Math.max(most, `${number}`.length), 1);
  return (
    <ol start={list.start ?? 1} style={{ "--digits": `${digits}` }}>
      {items}
    </ol>
  );
}

/** Every node becomes an element that is chosen here, or text. No HTML of the proposer's reaches the page. */
function draw(node: Nodes, scope: Scope): ComponentChildren {
  const inside = (inner = scope) => ("children" in node ? node.children.map((child) => draw(child, inner)) : null);

  switch (node.type) {
    case "text":
      return drawText(node.value, scope);
    case "html":
      return drawText(node.value.replace(LINE_BREAK, "\n"), scope);
    case "inlineCode":
      return <code>{drawText(node.value, scope)}</code>;
    case "code":
      // After the fence, more than a language's name is something that its author wrote to be read.
      return <pre>{drawText(node.meta ? `${node.lang} ${node.meta}\n${node.value}` : node.value, scope)}</pre>;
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
        <Link to={targetOf(node, scope)} words={wordsOf(node)} hasImage={allOf(node).some(isImage)}>
          {inside({ ...scope, inLink: true })}
        </Link>
      );
    case "image":
    case "imageReference":
      return <Image from={targetOf(node, scope)} alt={tamed(node.alt ?? "")} inLink={scope.inLink} />;
    case "footnoteReference":
      return <sup>[{tamed(node.label ?? "")}]</sup>;
    case "footnoteDefinition":
      return (
        <div class="footnote">
          [{tamed(node.label ?? "")}] <div>{inside()}</div>
        </div>
      );
    default:
      return node.type in TAGS ? h(TAGS[node.type as keyof typeof TAGS], null, inside()) : inside();
  }
}

/** A description without its title, which stands above it already. `null` if there is no more. */
export function drawMarkdown(markdown: string, title: string): ComponentChildren {
  const parsed = parseMarkdown(markdown);
  const body = parsed.root.children.filter((node, at) => at > 0 || oneLine(wordsOf(node)) !== title);
  if (body.length === 0) return null;
  const nodes = body.flatMap(allOf);
  // A definition counts wherever it stands, and the first of a name wins.
  const defined = nodes.filter((node) => node.type === "definition").reverse();
  const scope = {
    ...parsed,
    definitions: new Map(defined.map(({ identifier, url }) => [identifier, url])),
    topDepth: body.find((node) => node.type === "heading")?.depth ?? 1,
    inLink: false,
  };
  const images = nodes.filter(isImage).map((node) => targetOf(node, scope));
  const isPlain = body.map((node) => parsed.split(wordsOf(node)).length > 1);
  const blocks = body.map((node, at) => {
    const drawn = node.type === "html" ? h("p", null, draw(node, scope)) : draw(node, scope);
    const notice = isPlain[at] && !isPlain[at - 1] && <p class="muted small notice">{UNFORMATTED}</p>;
    return [notice, isValidElement(drawn) ? cloneElement(drawn, { dir: "auto" }) : drawn];
  });
  return (
    <div class="prose quoted">
      <AllImages from={images} />
      {blocks}
    </div>
  );
}
