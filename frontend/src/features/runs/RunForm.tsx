import { useMutation, useQueryClient } from "@tanstack/react-query";
import { ChevronRight, Play } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { useNavigate } from "react-router";
import { problemsOf } from "../../api/client";
import { pathOf } from "../../forms/paths";
import { type FormContext, type JsonSchema, SchemaForm } from "../../forms/SchemaForm";
import { Button } from "../../ui/Button";
import { Failure } from "../../ui/States";
import { useSession } from "../session/session";
import type { Units } from "../units/units";
import { forget, keep, kept } from "../workspace/keeping";
import { runAddress } from "./kinds";
import type { Run, RunInput } from "./queries";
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

interface RunFormProps {
  title: string;
  submit: string;
  schema: JsonSchema;
  typed: ReturnType<typeof useTyped>;
  units: Units;
  context: FormContext;
  readOnly: boolean;
  /** A result is on the page, and should lead it. */
  folded: boolean;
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
    folded,
    start,
    before = (then) => then(),
  } = props;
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
    if (!error) return;
    card.current?.querySelector(".form-problems")?.scrollIntoView({ block: "center" });
    card.current?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
  }, [error]);

  return (
    <details ref={card} className="run-form card screen-only" open={!folded}>
      <summary>
        <ChevronRight />
        <h2>{title}</h2>
        {folded && (
          <span className="muted">of this result{!readOnly && ", to change and run again"}</span>
        )}
      </summary>
      <div className="stack">
        {props.children}
        {Object.keys(schema.properties ?? {}).length === 0 && (
          <p className="muted">This has nothing to set.</p>
        )}
        <SchemaForm
          schema={schema}
          value={typed.value}
          onChange={typed.change}
          units={typed.value.units}
          shownUnits={units}
          problems={problems}
          context={context}
          readOnly={readOnly}
        />
        {error && !atFields && <Failure title="It could not start" error={error} />}
        <footer className="row">
          {readOnly ? (
            <p className="muted">As a viewer you can read results. An engineer can run new ones.</p>
          ) : (
            <Button
              variant="primary"
              icon={Play}
              busy={isPending}
              onClick={() => before(() => mutate(typed.value))}
            >
              {submit}
            </Button>
          )}
          {atFields && (
            <p className="form-problems">Mend what is marked above, then run it again.</p>
          )}
        </footer>
      </div>
    </details>
  );
}
