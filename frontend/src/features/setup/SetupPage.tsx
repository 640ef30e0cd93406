import { ArrowLeft, ArrowRight, Check } from "lucide-react";
import { useMemo } from "react";
import { Link, useParams } from "react-router";
import { problemsOf, type Schemas } from "../../api/client";
import type { Path } from "../../forms/paths";
import { useModelSchema } from "../../forms/queries";
import type { JsonSchema } from "../../forms/schema";
import { Button, LinkButton } from "../../ui/Button";
import { Notice } from "../../ui/Notice";
import { Page } from "../../ui/Page";
import { Loaded } from "../../ui/States";
import { type Editor, EditorContext } from "../inputs/editor";
import { useChecked, useLibrary } from "../inputs/queries";
import { useRole } from "../session/role";
import { useSession } from "../session/session";
import { useCreate } from "../start/queries";
import { type Units, UnitsSwitch, useUnits } from "../units/units";
import { ProblemLink } from "../workspace/ProblemLink";
import { UndoButtons } from "../workspace/UndoButtons";
import { useDraft } from "../workspace/useDraft";
import { followStart, starter } from "./starter";
import { STEPS } from "./steps";
import "../workspace/workspace.css";
import "./SetupPage.css";

const FRAME = { title: "Set up a new site", trail: [{ label: "Start", to: "/" }] };

export function SetupPage() {
  const units = useUnits("us");
  const library = useLibrary(units);
  const schema = useModelSchema("Scenario");
  const { canEdit } = useRole();
  if (canEdit && library.data && schema.data) {
    return (
      <Setup key={library.data.units} library={library.data} schema={schema.data} units={units} />
    );
  }
  return (
    <Page {...FRAME}>
      {canEdit ? (
        <Loaded query={library}>{() => <Loaded query={schema}>{() => null}</Loaded>}</Loaded>
      ) : (
        <Notice tone="info">
          A viewer cannot add to this project. Its owner can change your role.
        </Notice>
      )}
    </Page>
  );
}

function stepOf([part]: Path): string {
  return `/new/${STEPS.find(({ key }) => key === part)?.key ?? "schedule"}`;
}

interface SetupProps {
  library: Schemas["Library"];
  schema: JsonSchema;
  units: Units;
}

function Setup({ library, schema, units }: SetupProps) {
  const first = useMemo(() => ({ document: starter(library), version: 0 }), [library]);
  const draft = useDraft(`mudline.setup.${useSession().user.name}`, first);
  const scenario = draft.document;
  const checked = useChecked(scenario, draft.unsaved);
  const create = useCreate(units, draft.abandon);
  const { step: key } = useParams();
  const index = Math.max(
    0,
    STEPS.findIndex((step) => step.key === key),
  );
  const [before, { Form } = STEPS[0], after] = [STEPS[index - 1], STEPS[index], STEPS[index + 1]];
  const editor: Editor = {
    ...checked,
    scenario,
    edit: (next, gesture) => draft.edit(followStart(scenario, next), gesture),
    schema,
    shownUnits: units,
    readOnly: false,
  };
  const failure = problemsOf(create.error).length === 0 && create.error;

  return (
    <EditorContext value={editor}>
      <Page
        {...FRAME}
        lead="Every step starts with workable figures. Change those that you know; the rest can wait."
        actions={
          <>
            {draft.unsaved && (
              <Button variant="quiet" onClick={() => draft.edit(draft.base.document)}>
                Start again
              </Button>
            )}
            <UndoButtons {...draft} />
            <UnitsSwitch units={units} />
          </>
        }
      >
        <nav aria-label="Steps">
          <ol className="steps">
            {STEPS.map((step, n) => (
              <li key={step.key}>
                <Link to={`/new/${step.key}`} aria-current={n === index ? "step" : undefined}>
                  <span>{n + 1}</span> {step.title}
                </Link>
              </li>
            ))}
          </ol>
        </nav>
        <div className="stack">
          <Form />
        </div>
        <nav className="save-bar" aria-label="Back and next">
          <p className="save-text form-problems" aria-live="polite">
            <ProblemLink addressOf={stepOf} />
            {failure && `Not created. ${failure.message}`}
          </p>
          {before && (
            <LinkButton icon={ArrowLeft} to={`/new/${before.key}`}>
              Back
            </LinkButton>
          )}
          {after ? (
            <LinkButton variant="primary" icon={ArrowRight} to={`/new/${after.key}`}>
              Next: {after.title.toLowerCase()}
            </LinkButton>
          ) : (
            <Button
              variant="primary"
              icon={Check}
              busy={create.isPending}
              onClick={() => create.mutate(scenario)}
            >
              Create the scenario
            </Button>
          )}
        </nav>
      </Page>
    </EditorContext>
  );
}
