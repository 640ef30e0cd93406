import { useId, useState } from "react";
import { TermMark } from "../features/help/Term";
import { Control, choicesOf } from "./Control";
import { inShownTerms } from "./entry";
import { labelOf, MONTHS } from "./labels";
import { Messages, Reading } from "./Messages";
import { helpOf } from "./mentions";
import { placeOf } from "./paths";
import { itemOf, type Shape } from "./schema";
import { type FieldProps, problemsUnder, type Scope, unitOf, useScope } from "./scope";

/** One value with its label, unit, help and problems. */
export function ScalarField({ shape, path, value, onChange }: FieldProps) {
  const id = useId();
  const scope = useScope();
  const [note, setNote] = useState<string>();
  const problems = problemsUnder(scope, path).map(({ message }) => ({
    message: inShownTerms(message, shape),
  }));
  const unit = unitOf(shape, scope);
  const multiline = (shape.maxLength ?? 0) > 1000;
  const described = {
    id,
    "data-place": placeOf(path),
    "aria-invalid": problems.length > 0,
    "aria-describedby": `${id}-help${problems.length ? ` ${id}-problems` : ""}`,
  };
  return (
    <div className={multiline ? "form-field form-wide" : "form-field"}>
      {shape.type === "boolean" ? (
        <label className="form-check">
          <input
            type="checkbox"
            {...described}
            disabled={scope.readOnly}
            checked={Boolean(value ?? shape.default)}
            onChange={(event) => onChange(event.target.checked, path)}
          />
          {labelOf(shape)}
        </label>
      ) : (
        <>
          <div className="form-label">
            <label htmlFor={id}>
              {labelOf(shape)} {unit && <span className="form-unit">({unit})</span>}
            </label>
            <TermMark label={labelOf(shape)} />
          </div>
          <Control
            {...described}
            className="form-control"
            aria-required={shape.needed}
            multiline={multiline}
            shape={shape}
            value={value}
            onNote={setNote}
            onChange={(next) => onChange(next, path)}
          />
        </>
      )}
      <Messages id={`${id}-problems`} near={shape} problems={problems} />
      <Reading note={note} />
      <p id={`${id}-help`} className="form-help">
        {helpOf(shape)}
      </p>
    </div>
  );
}

/** The choices of a list that is a selection from a few. */
export function selectionOf(list: Shape, scope: Scope) {
  if (list.key === "season") return MONTHS.map((label, index) => ({ value: index + 1, label }));
  const item = itemOf(list);
  return item.properties ? undefined : choicesOf(item, scope);
}

export function SelectionField({ shape, path, value, onChange }: FieldProps) {
  const scope = useScope();
  const choices = selectionOf(shape, scope) ?? [];
  const chosen = (value ?? shape.default ?? []) as unknown[];
  const toggle = (choice: unknown) =>
    choices.map((c) => c.value).filter((c) => chosen.includes(c) !== (c === choice));
  return (
    <fieldset className="form-field form-wide" disabled={scope.readOnly}>
      <legend>{labelOf(shape)}</legend>
      <div className="form-selection">
        {choices.map((choice) => (
          <label key={choice.label} className="form-check">
            <input
              type="checkbox"
              checked={chosen.includes(choice.value)}
              onChange={() => onChange(toggle(choice.value), path)}
            />
            {choice.label}
          </label>
        ))}
      </div>
      <Messages problems={problemsUnder(scope, path)} />
      <p className="form-help">{helpOf(shape)}</p>
    </fieldset>
  );
}
