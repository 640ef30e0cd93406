import { useQuery } from "@tanstack/react-query";
import { Download } from "lucide-react";
import { useEffect, useRef } from "react";
import { useParams } from "react-router";
import { BASE } from "../../api/base";
import { LinkButton } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Page } from "../../ui/Page";
import { Loaded } from "../../ui/States";
import "./ReferencePage.css";

const OPENAPI_ADDRESS = "/openapi.json";
const loadViewer = () => import("./viewer");

export function ReferencePage() {
  const viewer = useQuery({ queryKey: ["reference"], queryFn: loadViewer, staleTime: "static" });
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
      <Card title="Getting started">
        <p>
          Send a token with each request. On a laptop it is the one in the link that{" "}
          <code>mudline serve</code> prints. On an office server, make one under API tokens in your
          account’s menu.
        </p>
        <pre className="reference-code">
          {`api() { route=$1; shift; curl -H "Authorization: Bearer $MUDLINE_TOKEN" "$@" "${location.origin}${BASE}/api/v1$route"; }

api /imports -F file=@drum-island.dat    # {"scenario_id": "SCENARIO"}
api /scenarios/SCENARIO/runs -X POST     # {"id": "RUN", "status": "queued"}
api "/runs/RUN?wait=300"                 # answers when the run has ended
api /runs/RUN/series.csv`}
        </pre>
      </Card>
      <Card title="Routes and models">
        <Loaded query={viewer}>{({ show }) => <Viewer show={show} />}</Loaded>
      </Card>
    </Page>
  );
}

function Viewer({ show }: Awaited<ReturnType<typeof loadViewer>>) {
  const frame = useRef<HTMLDivElement>(null);
  const { topic } = useParams();
  useEffect(() => show(frame.current, OPENAPI_ADDRESS, topic), [show, topic]);
  return <div ref={frame} id="reference" />;
}
