import { ArrowRight, MapPinPlus } from "lucide-react";
import { Link } from "react-router";
import type { Schemas } from "../../api/client";
import { Button, LinkButton } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { FileDrop } from "../../ui/FileDrop";
import { Field, Form } from "../../ui/Form";
import { Notice } from "../../ui/Notice";
import { Page } from "../../ui/Page";
import { Empty, Failure, Loaded } from "../../ui/States";
import { useScenarios } from "../scenarios/queries";
import { ScenarioTable } from "../scenarios/ScenarioTable";
import { useRole } from "../session/role";
import { forThePage, joined, needsEarlierDeck, needsUnits } from "./decks";
import { useExamples, useImport, useOpenExample } from "./queries";
import "./StartPage.css";

export function StartPage() {
  const recent = useScenarios({ limit: 5, offset: 0 }).data?.items ?? [];
  const { canEdit } = useRole();
  return (
    <Page
      title="When will the site be full?"
      lead="Forecast how dredged mud consolidates and dries in a diked site, and plan the lifts that it can take."
    >
      {canEdit ? (
        <Ways />
      ) : (
        <Notice tone="info">
          You are a viewer here: you can read and compare this project’s scenarios.
        </Notice>
      )}
      {recent.length > 0 && (
        <Card flush title="Recent scenarios" actions={<Link to="/scenarios">See all</Link>}>
          <ScenarioTable scenarios={recent} />
        </Card>
      )}
      {canEdit && <Examples />}
    </Page>
  );
}

function Ways() {
  const upload = useImport();
  const files = upload.variables?.files ?? [];
  return (
    <div className="stack">
      <div className="start-ways tiles">
        <Card flush>
          <Empty
            icon={MapPinPlus}
            title="Set up a site"
            action={
              <LinkButton variant="primary" icon={ArrowRight} to="/new/site">
                Start the set-up
              </LinkButton>
            }
          >
            New or in use, in four short steps. A survey, Atterberg limits and the weather are
            enough.
          </Empty>
        </Card>
        <FileDrop
          title="Open a file of your own"
          busy={upload.isPending}
          onFiles={(more) =>
            upload.mutate({ files: needsEarlierDeck(upload.error) ? joined(files, more) : more })
          }
        >
          Drop a PCDDF deck (with any continuations), a PSDDF file or a Mudline scenario here.
        </FileDrop>
      </div>
      {upload.error && (
        <Failure
          title={`Could not open ${files.map(({ name }) => name).join(", ")}`}
          error={forThePage(upload.error)}
        />
      )}
      {upload.error && (needsUnits(upload.error) || upload.variables?.deckUnits) && (
        <Card>
          <Form
            submit="Open it in these units"
            action={async (field) => upload.mutate({ files, deckUnits: field("units") })}
          >
            <Field
              name="units"
              label="The deck’s units"
              required
              defaultValue={upload.variables?.deckUnits}
              help="Length, stress and, unless it is days, time: such as m, t/m2, years."
            />
          </Form>
        </Card>
      )}
    </div>
  );
}

function Examples() {
  return (
    <section className="stack">
      <h2>Examples</h2>
      <Loaded query={useExamples()}>
        {(examples) => (
          <div className="tiles">
            {examples.map((example) => (
              <ExampleCard key={example.key} example={example} />
            ))}
          </div>
        )}
      </Loaded>
    </section>
  );
}

function ExampleCard({ example }: { example: Schemas["Example"] }) {
  const open = useOpenExample();
  return (
    <article className="example card">
      <h3>
        <Button
          variant="quiet"
          aria-label={`Open ${example.title}`}
          busy={open.isPending}
          onClick={() => open.mutate(example.key)}
        >
          {example.title}
          <ArrowRight />
        </Button>
      </h3>
      <p className="muted small">{example.summary}</p>
      {open.error && <Failure error={open.error} />}
    </article>
  );
}
