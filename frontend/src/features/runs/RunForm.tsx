import { useMutation, useQueryClient } from "@tanstack/react-query";
import { ChevronRight, Play } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from "react";
import { useNavigate } from "react-router";
import { problemsOf } from "../../api/client";
import { pathOf } from "../../forms/paths";
import {
  type FormContext,
  type JsonSchema,
  SchemaForm,
  type SchemaFormProps,
} from "../../forms/SchemaForm";
import { Button } from "../../ui/Button";
import { Failure } from "../../ui/States";
import { useSession } from "../session/session";
import type { Units } from "../units/units";
import { forget, keep, kept } from "../workspace/keeping";
import { runAddress } from "./kinds";
import { type Run, type RunInput, useRun } from "./queries";
import "./RunForm.css";

/** What is typed into a run's form. It outlives a reload under `name`, until it is run. */
export function useTyped(name: string, initial: RunInput) {
  const key = `mudline.form.${useSession().user.name}.${name}`;
  const [value, setValue] = useState(() => kept<RunInput>(key) ?? initial);
  return {
    value,
    change(next: RunInput) {
      setValue(next);
      keep(key, next);
    },
    forget: () => forget(key),
  };
}

const FORM_ID = "run-form";

/** Submits the page's `RunForm`, even while that is folded. */
export function RunAgainButton() {
  return (
    <Button type="submit" form={FORM_ID}>
      Run again
    </Button>
  );
}

/** As in any form; but in a table Enter moves down, and a dialog has a form of its own. */
function submitOnEnter({ key, target, defaultPrevented }: KeyboardEvent) {
  const inField = target instanceof HTMLInputElement && !target.closest("table, dialog");
  if (key === "Enter" && inField && !defaultPrevented)
    document.forms.namedItem(FORM_ID)?.requestSubmit();
}

interface RunFormProps {
  title: string;
  submit: string;
  schema: JsonSchema;
  typed: ReturnType<typeof useTyped>;
  units: Units;
  context: FormContext;
  readOnly: boolean;
  /** The run on the page. It leads the page, unless it failed. */
  runId?: string;
  /** Fields, or groups of them, that are not for this page. */
  omit?: string[];
  tableExtras?: SchemaFormProps<RunInput>["tableExtras"];
  /** Says what is wrong outside the form. */
  explain?: (error: Error) => ReactNode;
  /** Does what must come first, and then calls back. */
  before?: (then: () => void) => void;
  start: (input: RunInput) => Promise<Run>;
  /** Stands above the fields. */
  children?: ReactNode;
}

/** The form of any kind of run. Submitting it goes to the new run. */
export function RunForm(props: RunFormProps) {
  const {
    title,
    submit,
    schema,
    typed,
    units,
    context,
    readOnly,
    runId,
    explain = (error) => <Failure title="The run could not start" error={error} />,
    start,
    before = (then) => then(),
  } = props;
  const status = useRun(runId).data?.status;
  const folded = !!runId && status !== "failed";
  const bare = Object.keys(schema.properties ?? {}).length === 0;
  const cache = useQueryClient();
  const navigate = useNavigate();
  const card = useRef<HTMLDetailsElement>(null);
  const { mutate, isPending, error } = useMutation({
    mutationFn: start,
    onSuccess: (run) => {
      typed.forget();
      cache.setQueryData(["runs", run.id], run);
      cache.invalidateQueries({ queryKey: ["runs", "of"] });
      return navigate(runAddress(run));
    },
  });
  const problems = problemsOf(error);
  const isField = (place: string) => String(pathOf(place)[0]) in (schema.properties ?? {});
  const atFields = problems.length > 0 && problems.every(({ place }) => isField(place));

  useEffect(() => {
    if (!error || !card.current) return;
    card.current.open = true;
    card.current.querySelector(".form-problems")?.scrollIntoView({ block: "center" });
    card.current.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
  }, [error]);

  return (
    <details
      ref={card}
      onKeyDown={submitOnEnter}
      className="run-form card screen-only"
      open={!folded}
      hidden={bare && folded && !error}
    >
      <summary>
        <ChevronRight />
        <h2>{title}</h2>
        {folded && (
          <span className="muted">of this result{!readOnly && ", to change and run again"}</span>
        )}
      </summary>
      <div className="stack">
        {props.children}
        {bare && <p className="muted">There is nothing to set: it takes the scenario as it is.</p>}
        <SchemaForm
          schema={schema}
          value={typed.value}
          onChange={typed.change}
          units={typed.value.units}
          shownUnits={units}
          problems={problems}
          context={context}
          readOnly={readOnly}
          omit={props.omit}
          tableExtras={props.tableExtras}
        />
        {error && !atFields && explain(error)}
        <footer className="row">
          <form
            id={FORM_ID}
            hidden
            onSubmit={(event) => {
              event.preventDefault();
              if (!isPending && !readOnly) before(() => mutate(typed.value));
            }}
          />
          {readOnly ? (
            <p className="muted">As a viewer you can read results. An engineer can run new ones.</p>
          ) : (
            <Button variant="primary" icon={Play} busy={isPending} type="submit" form={FORM_ID}>
              {submit}
            </Button>
          )}
          {atFields && (
            <p className="form-problems">Correct the fields marked above, then run it again.</p>
          )}
        </footer>
      </div>
    </details>
  );
}
