import { useLocation } from "react-router";
import { Badge, type Tone } from "../../ui/Notice";
import { Prose } from "../../ui/Prose";
import { type Body, type Models, type Operation, resolved } from "./openapi";
import { FieldTable, fieldsOf, TypeOf } from "./shapes";

const TONES: Record<string, Tone> = { GET: "info", POST: "good", DELETE: "danger" };

/** One route, folded to a line unless the address names it. */
export function OperationView({ operation, models }: { operation: Operation; models: Models }) {
  const { method, path, operationId, parameters = [], requestBody, responses } = operation;
  const body = Object.values(requestBody?.content ?? {})[0]?.schema;
  const fields = body ? fieldsOf(resolved(body, models)) : [];
  return (
    <details id={operationId} className="operation" open={useLocation().hash === `#${operationId}`}>
      <summary>
        <Badge tone={TONES[method] ?? "warning"}>{method}</Badge>
        <code>{path}</code>
        <span className="muted">{operation.summary}</span>
      </summary>
      <div className="stack">
        <Prose text={operation.description} />
        {parameters.length > 0 && (
          <>
            <h3>Parameters</h3>
            <FieldTable
              label={`Parameters of ${method} ${path}`}
              fields={parameters.map((each) => ({ ...each, shape: each.schema, place: each.in }))}
            />
          </>
        )}
        {requestBody && (
          <>
            <h3>{requestBody.required ? "Body" : "Body (optional)"}</h3>
            <Content body={requestBody} />
            {fields.length > 0 && (
              <FieldTable label={`Body of ${method} ${path}`} fields={fields} />
            )}
          </>
        )}
        <h3>Answers</h3>
        <dl className="operation-answers">
          {Object.entries(responses).map(([status, answer]) => (
            <div key={status}>
              <dt>{status}</dt>
              <dd>
                <Prose text={answer.description} />
                <Content body={answer} />
              </dd>
            </div>
          ))}
        </dl>
        <h3>Example</h3>
        <pre className="reference-code">{curl(operation, models)}</pre>
      </div>
    </details>
  );
}

function Content({ body }: { body: Body }) {
  const [type, { schema } = {}] = Object.entries(body.content ?? {})[0] ?? [];
  if (!type) return null;
  return (
    <p className="muted">
      <code>{type}</code> {schema && type.endsWith("json") && <TypeOf shape={schema} />}
    </p>
  );
}

function curl({ method, path, parameters = [], requestBody, security }: Operation, models: Models) {
  const required = (place: string) =>
    parameters.filter((each) => each.required && each.in === place).map((each) => each.name);
  const query = required("query").map((name) => `${name}=${name.toUpperCase()}`);
  const route = path.replace(/\{(\w+)\}/g, (_, name) => name.toUpperCase());
  const address = location.origin + route + (query.length ? `?${query.join("&")}` : "");
  const lines = [`curl ${method === "GET" ? "" : `-X ${method} `}'${address}'`];
  if (security) lines.push('-H "Authorization: Bearer $MUDLINE_TOKEN"');
  lines.push(...required("header").map((name) => `-H '${name}: ...'`));
  const [type, { schema = {} } = {}] = Object.entries(requestBody?.content ?? {})[0] ?? [];
  if (type === "multipart/form-data") {
    lines.push("-F file=@FILE");
  } else if (type && requestBody?.required) {
    const example = JSON.stringify(resolved(schema, models).examples?.[0]);
    const short = example && example.length < 400 && !example.includes("'");
    lines.push(`-H 'Content-Type: ${type}'`, short ? `-d '${example}'` : "-d @body.json");
  }
  return lines.join(" \\\n  ");
}
