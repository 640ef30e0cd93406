import { ArrowRight } from "lucide-react";
import { Link } from "react-router";
import type { Schemas } from "../../api/client";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { FileDrop } from "../../ui/FileDrop";
import { Badge } from "../../ui/Notice";
import { Page } from "../../ui/Page";
import { Failure, Loaded } from "../../ui/States";
import { useScenarios } from "../scenarios/queries";
import { ScenarioTable } from "../scenarios/ScenarioTable";
import { useExamples, useImport, useOpenExample } from "./queries";

export function StartPage() {
  const recent = useScenarios({ limit: 5, offset: 0 }).data?.items ?? [];
  return (
    <Page
      title="How high will the fill stand?"
      lead="Forecast how dredged mud consolidates and dries in a diked site. Start from a published example, or from a file of your own."
    >
      <Loaded query={useExamples()}>
        {(examples) => (
          <>
            <div className="tiles">
              {examples.map((example) => (
                <ExampleCard key={example.key} example={example} />
              ))}
            </div>
            <Import />
          </>
        )}
      </Loaded>
      {recent.length > 0 && (
        <Card flush title="Recent scenarios" actions={<Link to="/scenarios">See all</Link>}>
          <ScenarioTable scenarios={recent} />
        </Card>
      )}
    </Page>
  );
}

function ExampleCard({ example }: { example: Schemas["Example"] }) {
  const open = useOpenExample();
  return (
    <Card title={example.title} actions={<Badge tone="neutral">Example</Badge>}>
      <p className="muted">{example.summary}</p>
      {open.error && <Failure error={open.error} />}
      <footer>
        <Button
          variant="primary"
          icon={ArrowRight}
          busy={open.isPending}
          onClick={() => open.mutate(example.key)}
        >
          Open {example.title}
        </Button>
      </footer>
    </Card>
  );
}

function Import() {
  const upload = useImport();
  const names = upload.variables?.map((file) => file.name).join(", ");
  return (
    <div className="stack">
      {upload.error && <Failure title={`Could not open ${names}`} error={upload.error} />}
      <FileDrop title="Open a file of your own" busy={upload.isPending} onFiles={upload.mutate}>
        Drop a PCDDF input deck or a Mudline scenario (TOML or JSON) here.
      </FileDrop>
    </div>
  );
}
