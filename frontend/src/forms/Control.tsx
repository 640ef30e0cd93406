import { type ChangeEvent, type HTMLAttributes, type KeyboardEvent, useState } from "react";
import { fromTyping, isNumeric, toText } from "./entry";
import { choiceLabel } from "./labels";
import { same } from "./paths";
import type { Shape } from "./schema";
import { namesFor, type Scope, useScope } from "./scope";

interface ControlProps extends Omit<HTMLAttributes<HTMLElement>, "onChange"> {
  shape: Shape;
  value: unknown;
  onChange: (value: unknown) => void;
  /** Told how each typed text was read, if it could have meant something else. */
  onNote?: (note?: string) => void;
  multiline?: boolean;
}

interface Choice {
  value: unknown;
  label: string;
}

export function choicesOf(shape: Shape, scope: Scope): Choice[] | undefined {
  const listed = shape.type === "boolean" ? [true, false] : shape.enum;
  if (listed) return listed.map((value) => ({ value, label: choiceLabel(value, shape) }));
  return namesFor(shape, scope)?.map((name) => ({ value: name, label: name }));
}

/** The box or list for one value, in a form or in a table's cell. */
export function Control({ multiline, onNote, ...props }: ControlProps) {
  const choices = choicesOf(props.shape, useScope());
  return choices ? (
    <Choose {...props} choices={choices} />
  ) : (
    <Type {...props} multiline={multiline} onNote={onNote} />
  );
}

function Choose({
  shape,
  value,
  onChange,
  choices,
  ...rest
}: ControlProps & { choices: Choice[] }) {
  const chosen = value ?? shape.default ?? undefined;
  const known = choices.find((choice) => choice.value === chosen);
  // A disabled list could not hold a table's cursor.
  if (useScope().readOnly) return <input {...rest} readOnly value={known?.label ?? ""} />;
  return (
    <select
      {...rest}
      value={String(chosen ?? "")}
      onChange={({ target }) =>
        onChange(choices.find((choice) => String(choice.value) === target.value)?.value)
      }
    >
      {(shape.nullable || chosen === undefined) && (
        <option value="">{shape.needed ? "Choose…" : "Not set"}</option>
      )}
      {!known && chosen !== undefined && <option>{String(chosen)}</option>}
      {choices.map((choice) => (
        <option key={choice.label} value={String(choice.value)}>
          {choice.label}
        </option>
      ))}
    </select>
  );
}

interface Typing {
  text: string;
  /** The value that the text stands for. */
  over: unknown;
  /** Not passed on until the box is left. */
  held: boolean;
  /** What Escape brings back. */
  before: unknown;
}

function Type({ shape, value, onChange, onNote, multiline, ...rest }: ControlProps) {
  const scope = useScope();
  // "4." must stay as typed although it is stored as 4, unless an undo changes the value.
  const [typed, setTyped] = useState<Typing>();
  const typing = typed && same(typed.over, value) ? typed : undefined;

  function type({ target }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) {
    const text = target.value;
    // What refers to a name follows it, so a name must not pass through a blank or another's.
    const { cells = [], materials = [] } = scope.context;
    const held = shape.key === "name" && ["", ...cells, ...materials].includes(text.trim());
    const read = fromTyping(text, shape, scope, scope.context.startDate);
    const over = held ? value : read.value;
    onNote?.(read.note);
    setTyped({ text, over, held, before: typing ? typing.before : value });
    if (!held) onChange(over);
  }

  const shared = {
    ...rest,
    value: typing?.text ?? toText(value, shape, scope),
    placeholder: toText(shape.default, shape, scope),
    readOnly: scope.readOnly,
    onChange: type,
    onKeyDown: (event: KeyboardEvent) => {
      if (event.key !== "Escape" || !typing) return;
      event.preventDefault(); // or a dialog would close too
      setTyped(undefined);
      onNote?.();
      onChange(typing.before);
    },
    onBlur: () => {
      if (typing?.held && typing.text.trim()) onChange(typing.text);
      setTyped(undefined);
    },
  };
  if (multiline) return <textarea rows={4} {...shared} />;
  return (
    <input
      type={shape.format === "date" ? "date" : "text"}
      autoComplete="off"
      spellCheck={!isNumeric(shape)}
      {...shared}
    />
  );
}
