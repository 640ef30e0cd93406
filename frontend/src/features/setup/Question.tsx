import type { ReactNode } from "react";
import { DAYS_PER_YEAR } from "../../forms/entry";
import { getAt, type Path, placeOf, setAt } from "../../forms/paths";
import { scopeOf } from "../../forms/SchemaForm";
import { ScalarField } from "../../forms/scalars";
import { descend, rootShape, type Shape } from "../../forms/schema";
import { ScopeContext } from "../../forms/scope";
import { type Editor, useEditor } from "../inputs/editor";
import { followRenaming, formContext, type Scenario } from "../inputs/names";
import type { Answers } from "./answers";

const YEARS = 1 / DAYS_PER_YEAR;
const IN_YEARS: Partial<Shape> = {
  "x-moment": false,
  "x-unit": { us: "years", si: "years", us_in_si: 1, per: { us: YEARS, si: YEARS } },
};

export interface SetupEditor extends Editor {
  scenario: Answers;
  /** The scenario that the answers make. */
  whole: Scenario;
  /** The last such scenario that had nothing missing or faulty. */
  accepted?: Scenario;
}

export function useAnswers() {
  const { scenario, ...editor } = useEditor() as SetupEditor;
  return { ...editor, answers: scenario };
}

/** Fields from anywhere in the scenario, side by side and never folded. */
export function Questions({ children }: { children: ReactNode }) {
  const { scenario, shownUnits, problems } = useEditor();
  const context = formContext(scenario);
  return (
    <ScopeContext value={scopeOf({ units: scenario.units, shownUnits, problems, context })}>
      <div className="form form-fields">{children}</div>
    </ScopeContext>
  );
}

interface QuestionProps {
  at: Path;
  /** The field's own, unless set. */
  label?: string;
  help?: string;
  /** What a blank stands for. */
  blank?: string;
  inYears?: boolean;
}

export function Question({ at, label, help, blank, inYears }: QuestionProps) {
  const { scenario, edit, schema } = useEditor();
  const [field] = descend(rootShape(schema), scenario, at);
  const shape: Shape = {
    ...field,
    ...(inYears && IN_YEARS),
    label: label ?? field.label,
    description: help ?? field.description,
    default: blank ?? field.default,
  };
  return (
    <ScalarField
      shape={shape}
      path={at}
      value={getAt(scenario, at)}
      onChange={(value) =>
        edit(followRenaming(scenario, setAt(scenario, at, value), at), placeOf(at))
      }
    />
  );
}
