import { Download, SearchX } from "lucide-react";
import { Link, useParams } from "react-router";
import { LinkButton } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { capitalised } from "../../ui/format";
import { Page } from "../../ui/Page";
import { Prose } from "../../ui/Prose";
import { SideNav } from "../../ui/SideNav";
import { Empty, Loaded } from "../../ui/States";
import { OperationView } from "./OperationView";
import { OPENAPI_ADDRESS, type Reference, useReference } from "./openapi";
import { FieldTable, fieldsOf, modelAddress, TypeOf } from "./shapes";
import "./ReferencePage.css";

export function ReferencePage() {
  return (
    <Page
      title="API reference"
      lead="Everything these pages do, a script can do. This is the running server’s own description of its routes."
      actions={
        <LinkButton icon={Download} to={OPENAPI_ADDRESS} download>
          OpenAPI document
        </LinkButton>
      }
    >
      <Loaded query={useReference()}>
        {(reference) => (
          <SideNav
            label="Topics"
            links={[
              { to: "/reference", label: "Getting started", end: true },
              ...reference.topics.map(({ name }) => ({
                to: `/reference/${encodeURIComponent(name)}`,
                label: capitalised(name),
              })),
              { to: "/reference/models", label: "Models" },
            ]}
          >
            <Section {...reference} />
          </SideNav>
        )}
      </Loaded>
    </Page>
  );
}

function Section({ info, topics, models }: Reference) {
  const { topic: name, model } = useParams();
  if (!name) return <GettingStarted {...info} />;
  const topic = topics.find((each) => each.name === name);
  if (topic) {
    return (
      <Card flush title={capitalised(name)}>
        <Prose text={topic.description} className="reference-lead muted" />
        {topic.operations.map((operation) => (
          <OperationView key={operation.operationId} operation={operation} models={models} />
        ))}
      </Card>
    );
  }
  if (name === "models" && !model) {
    return (
      <Card title="Models">
        <ul className="reference-models">
          {Object.keys(models).map((each) => (
            <li key={each}>
              <Link to={modelAddress(each)}>{each}</Link>
            </li>
          ))}
        </ul>
      </Card>
    );
  }
  const shape = model && Object.hasOwn(models, model) && models[model];
  if (shape) {
    return (
      <Card title={model}>
        <Prose text={shape.description} />
        {shape.properties ? (
          <FieldTable label="Fields" fields={fieldsOf(shape)} />
        ) : (
          <p>
            <TypeOf shape={shape} />
          </p>
        )}
      </Card>
    );
  }
  return (
    <Card>
      <Empty icon={SearchX} title="The reference has no such entry">
        Choose a topic from the list.
      </Empty>
    </Card>
  );
}

function GettingStarted({ version, description }: Reference["info"]) {
  return (
    <Card title="Getting started" actions={<span className="muted small">Mudline {version}</span>}>
      <Prose text={description} />
      <p>
        Send a token with each request. On a laptop it is the one in the link that{" "}
        <code>mudline serve</code> prints. On an office server, make one under API tokens in your
        account’s menu.
      </p>
      <h3>From a deck to a table</h3>
      <pre className="reference-code">
        {`api() { route=$1; shift; curl -H "Authorization: Bearer $MUDLINE_TOKEN" "$@" "${location.origin}/api/v1$route"; }

api /imports -F file=@drum-island.dat    # {"scenario_id": "SCENARIO"}
api /scenarios/SCENARIO/runs -X POST     # {"id": "RUN", "status": "queued"}
api "/runs/RUN?wait=300"                 # answers when the run has ended
api /runs/RUN/series.csv`}
      </pre>
      <h3>Errors</h3>
      <p>
        A refusal is a <Link to={modelAddress("ProblemDocument")}>problem document</Link>. For bad
        input it names each faulty field or line.
      </p>
    </Card>
  );
}
