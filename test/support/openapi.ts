import { Ajv2020 } from "ajv/dist/2020.js";
import { readCorpus } from "./corpus.ts";

const JSON_SCHEMA = "content/application~1json/schema";
let loaded;

function load() {
  const spec = readCorpus("discord-openapi.json");
  // The document says integer here, where Discord's docs, and so discord.js, use a decimal string.
  for (const name of ["ApplicationCommandCreateRequest", "ApplicationCommandUpdateRequest"]) {
    spec.components.schemas[name].properties.default_member_permissions.type.push("string");
  }
  // And here, where the docs give a field's error a name such as BASE_TYPE_MAX_LENGTH.
  spec.components.schemas.InnerErrors.properties._errors.items = { type: "object", required: ["code", "message"] };
  const compiler = (options) =>
    new Ajv2020({ strict: false, validateFormats: false, validateSchema: false, ...options }).addSchema(spec, "spec");
  // Literal paths such as /users/@me go before /users/{user_id}.
  const paths = Object.keys(spec.paths)
    .sort((a, b) => a.split("{").length - b.split("{").length)
    .map((path) => ({ path, pattern: new RegExp(`^${path.replace(/\{\w+\}/g, "[^/]+")}$`) }));
  return { spec, paths, bodies: compiler({}), queries: compiler({ coerceTypes: true }) };
}

/**
 * Checks `discord.requests` against Discord's OpenAPI document: each request's route, query and body, and each reply of
 * the stand-in. Returns a line for each violation. It needs the corpus.
 */
export function checkAgainstOpenApi(requestLog) {
  loaded ??= load();
  return requestLog.flatMap((exchange) =>
    violationsOf(exchange).map((it) => `${exchange.method} ${exchange.path}: ${it}`),
  );
}

function violationsOf({ method, path, query, body, status, response }) {
  const { spec, paths, bodies, queries } = loaded;
  const verb = method.toLowerCase();
  const template = paths.find((it) => it.pattern.test(path) && spec.paths[it.path][verb])?.path;
  if (!template) return ["no such route"];
  const { parameters = [], requestBody, responses } = spec.paths[template][verb];
  const operation = `#/paths/${encodeURIComponent(template.replaceAll("/", "~1"))}/${verb}`;

  const violations = Object.entries(query).flatMap(([name, value]) => {
    const place = parameters.findIndex((it) => it.name === name);
    if (place < 0) return [`query has no parameter ${name}`];
    return check(queries, `${operation}/parameters/${place}/schema`, value, `query ${name}`);
  });
  if (requestBody) violations.push(...check(bodies, `${operation}/requestBody/${JSON_SCHEMA}`, body, "request"));

  // The document does not describe server errors.
  if (status >= 500) return violations;
  const described = responses[status] ?? responses[`${String(status)[0]}XX`];
  if (!described) return [...violations, `reply has the undocumented status ${status}`];
  if (status === 204) return violations;
  const reply = described.$ref ?? `${operation}/responses/${status}`;
  return [...violations, ...check(bodies, `${reply}/${JSON_SCHEMA}`, JSON.parse(JSON.stringify(response)), "reply")];
}

function check(ajv, pointer, value, name) {
  const validate = ajv.getSchema(`spec${pointer}`);
  return validate(value) ? [] : [ajv.errorsText(validate.errors, { dataVar: name })];
}
