const TITLES = ["title", "name"];
/** These are the text itself, in this order, and need no label. */
const BODIES = ["summary", "description", "body", "content"];

/** Without the ending that ties a proposal to its proposer, which is no part of what it says. */
export function withoutProposer(text: string): string {
  return text
    .trimEnd()
    .replace(/#proposer=0x[0-9a-f]{40}$/i, "")
    .trimEnd();
}

/** A description as Markdown. JSON and front matter name a title, which becomes the first heading. All else is kept. */
export function asMarkdown(written: string): string {
  const text = withoutProposer(written);
  const json = jsonFields(text);
  if (json) return withHeading(json.title, json.body);
  const [frontMatter, fields] = /^---\n(.*?)\n---(?:\n|$)/s.exec(text.trimStart()) ?? [];
  if (!frontMatter || fields === undefined) return text;

  const body = text.trimStart().slice(frontMatter.length);
  const [field = "", named] = /^title:(?: *[>|][+-]? *\n)?(.*)$/im.exec(fields) ?? [];
  const [heading = "", headed = ""] = named === undefined ? (/^\s*# (.*)/.exec(body) ?? []) : [];
  const title = named?.trim().replace(/^(["'])(.*)\1$/, "$2") ?? headed;
  return withHeading(title, `${fields.replace(field, "").trim()}\n\n${body.slice(heading.length)}`);
}

function withHeading(title: string, body: string): string {
  return title.trim() ? `# ${title.replace(/\s+/g, " ")}\n\n${body}` : body;
}

/** A number stays as it was written, since an amount in wei has more digits than a `number` holds. */
function keepDigits(_key: string, value: unknown, context?: { source?: string }): unknown {
  return typeof value === "number" && context?.source !== `${value}` ? context?.source : value;
}

/** `null` unless the text is a JSON object with a title or a body. */
export function jsonFields(text: string): { title: string; body: string } | null {
  if (!text.trimStart().startsWith("{")) return null;
  try {
    const json: Record<string, unknown> = JSON.parse(withoutProposer(text), keepDigits);
    const isText = (name: string) => typeof json[name] === "string";
    const [title, bodies] = [TITLES.find(isText), BODIES.filter(isText)];
    if (!title && bodies.length === 0) return null;
    const others = Object.keys(json).filter((name) => name !== title && !bodies.includes(name));
    const labelled = others.map((name) => `${name}: ${isText(name) ? json[name] : JSON.stringify(json[name])}`);
    const parts = new Set([...bodies.map((name) => `${json[name]}`), ...labelled]);
    return { title: title ? `${json[title]}` : "", body: [...parts].join("\n\n") };
  } catch {
    return null;
  }
}
