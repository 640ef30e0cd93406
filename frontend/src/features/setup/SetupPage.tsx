import { ArrowLeft, ArrowRight, Check } from "lucide-react";
import { useMemo, useState } from "react";
import { Link, useParams } from "react-router";
import { problemsOf, type Schemas } from "../../api/client";
import { About } from "../../forms/Message";
import { type Path, pathOf } from "../../forms/paths";
import { useModelSchema } from "../../forms/queries";
import type { JsonSchema } from "../../forms/schema";
import { Button, LinkButton } from "../../ui/Button";
import { Notice } from "../../ui/Notice";
import { Page } from "../../ui/Page";
import { Loaded } from "../../ui/States";
import { ClimateEditor } from "../inputs/ClimateEditor";
import { EditorContext } from "../inputs/editor";
import type { Scenario } from "../inputs/names";
import { useChecked, useLibrary } from "../inputs/queries";
import { useRole } from "../session/role";
import { useSession } from "../session/session";
import { useCreate } from "../start/queries";
import { type Units, UnitsSwitch, useUnits } from "../units/units";
import { ProblemLink } from "../workspace/ProblemLink";
import { UndoButtons } from "../workspace/UndoButtons";
import { useDraft } from "../workspace/useDraft";
import { type Answers, gapsIn, isOfBlank, scenarioOf, unanswered } from "./answers";
import { DredgingStep } from "./DredgingStep";
import { MaterialStep } from "./MaterialStep";
import type { SetupEditor } from "./Question";
import { SiteStep } from "./SiteStep";
import "../workspace/workspace.css";
import "./SetupPage.css";

const STEPS = [
  { key: "site", title: "Site", Form: SiteStep },
  { key: "materials", title: "Soil", Form: MaterialStep },
  { key: "climate", title: "Climate", Form: ClimateEditor },
  { key: "schedule", title: "Dredging", Form: DredgingStep },
] as const;

const FRAME = { title: "Set up a site", trail: [{ label: "Start", to: "/" }] };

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

function stepIndexOf([part]: Path): number {
  const index = STEPS.findIndex(({ key }) => key === (part === "start_date" ? "site" : part));
  return index < 0 ? STEPS.length - 1 : index;
}

const addressOf = (path: Path) => `/new/${STEPS[stepIndexOf(path)]?.key}`;

interface SetupProps {
  library: Schemas["Library"];
  schema: JsonSchema;
  units: Units;
}

function Setup({ library, schema, units }: SetupProps) {
  const first = useMemo(() => ({ document: unanswered(library), version: 0 }), [library]);
  const draft = useDraft(`mudline.answers.${useSession().user.name}`, first);
  const answers = draft.document as Answers;
  const whole = useMemo(() => scenarioOf(answers), [answers]);
  const checked = useChecked(whole, draft.unsaved);
  const create = useCreate(units, draft.abandon);
  const { step: key } = useParams();
  const index = Math.max(
    0,
    STEPS.findIndex((step) => step.key === key),
  );
  const [before, { Form } = STEPS[0], after] = [STEPS[index - 1], STEPS[index], STEPS[index + 1]];

  const gaps = gapsIn(answers, whole);
  const [accepted, setAccepted] = useState<Scenario>();
  if (gaps.length === 0 && checked.plain !== whole && checked.plain !== accepted) {
    setAccepted(checked.plain);
  }
  // A blank is no fault until its step has been left, or the whole has once been complete.
  const [passed, setPassed] = useState(index);
  if (index > passed) setPassed(index);
  const problems = [...gaps, ...checked.problems].filter(
    (problem) =>
      accepted || !isOfBlank(whole, problem) || stepIndexOf(pathOf(problem.place)) < passed,
  );

  const editor: SetupEditor = {
    scenario: answers,
    whole,
    accepted,
    plain: checked.plain,
    problems,
    edit: draft.edit,
    schema,
    shownUnits: units,
    readOnly: false,
  };

  function finish() {
    setPassed(STEPS.length);
    if (gaps.length === 0) create.mutate(whole);
  }

  const failure = problemsOf(create.error).length === 0 && create.error;

  return (
    <EditorContext value={editor}>
      <About schema={schema} value={answers} addressOf={addressOf}>
        <Page
          {...FRAME}
          lead="Give what you have. The forecast lists what it had to assume, and the effect of each on the service life."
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
          <div className="setup stack">
            <Form />
          </div>
          <nav className="save-bar" aria-label="Back and next">
            <p className="save-text form-problems" aria-live="polite">
              <ProblemLink />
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
              <Button variant="primary" icon={Check} busy={create.isPending} onClick={finish}>
                Create the scenario
              </Button>
            )}
          </nav>
        </Page>
      </About>
    </EditorContext>
  );
}
