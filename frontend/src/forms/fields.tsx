// Objects, unions and lists hold one another, so their components share a file.
import { Plus, Trash2 } from "lucide-react";
import { type ReactNode, useId, useRef } from "react";
import { TermMark } from "../features/help/Term";
import { Button } from "../ui/Button";
import { Fold } from "./Fold";
import { Grid } from "./grid/Grid";
import { choiceLabel, labelOf, words } from "./labels";
import { Messages } from "./Messages";
import { helpOf } from "./mentions";
import { getAt, isFields, placeOf, same, setAt, startsWith } from "./paths";
import { ScalarField, SelectionField, selectionOf } from "./scalars";
import {
  blank,
  fieldsOf,
  isScalar,
  isTable,
  itemOf,
  type Shape,
  tagOf,
  variantFor,
  variantsOf,
} from "./schema";
import { type FieldProps, problemsUnder, useScope } from "./scope";
import { useSought } from "./sought";

export function Field(props: FieldProps) {
  const { shape } = props;
  const scope = useScope();
  if (isScalar(shape)) return <ScalarField {...props} />;
  if (shape.type === "array" && selectionOf(shape, scope)) return <SelectionField {...props} />;
  return (
    <Section {...props}>
      <Contents {...props} />
    </Section>
  );
}

type Shown = { show?: (field: Shape) => boolean };

/** What stands inside an object, a union or a list, without its heading. */
export function Contents(props: FieldProps & Shown) {
  const { shape } = props;
  const value = props.value ?? shape.default;
  if (shape.oneOf) return <Union {...props} value={value} />;
  if (shape.properties) return <Group {...props} value={value} />;
  const flat = isTable(shape) || isScalar(itemOf(shape));
  return flat ? <Grid {...props} value={value} /> : <List {...props} value={value} />;
}

/** A heading, with a tick box if the whole part may be left out. */
function Section({ shape, path, value, onChange, children }: FieldProps & { children: ReactNode }) {
  const scope = useScope();
  const setAside = useRef<unknown>(undefined);
  const present = !shape.nullable || (value === undefined ? shape.default : value) != null;

  function toggle() {
    if (present) setAside.current = value;
    onChange(present ? null : (setAside.current ?? blank(shape)), path);
  }

  return (
    <fieldset className="form-section form-wide" data-place={placeOf(path)}>
      <legend>
        {shape.nullable ? (
          <label className="form-check">
            <input type="checkbox" checked={present} disabled={scope.readOnly} onChange={toggle} />
            {labelOf(shape)}
          </label>
        ) : (
          labelOf(shape)
        )}
      </legend>
      <p className="form-help">
        {helpOf(shape)}
        <TermMark label={labelOf(shape)} />
      </p>
      {present ? children : <Messages near={shape} problems={problemsUnder(scope, path)} />}
    </fieldset>
  );
}

function Group({ shape, path, value, onChange, show }: FieldProps & Shown) {
  const scope = useScope();
  const sought = useSought();
  const all = fieldsOf(shape);
  const folds = Map.groupBy(show ? all.filter(show) : all, (field) => field["x-fold"]);
  // A form of one part of an object leaves the object's own problems to its page.
  const strays = problemsUnder(scope, path).filter(
    (problem) => !show && !all.some(({ key }) => key === problem.path[path.length]),
  );

  function propsOf(field: Shape): FieldProps {
    return {
      shape: field,
      path: [...path, field.key],
      value: getAt(value, [field.key]),
      onChange: (next, edited) => onChange(setAt(value, [field.key], next), edited),
    };
  }

  const lay = (some: Shape[]) => (
    <div key="fields" className="form-fields">
      {[...some.filter(isScalar), ...some.filter((field) => !isScalar(field))].map((field) => (
        <Field key={field.key} {...propsOf(field)} />
      ))}
    </div>
  );

  const isUsed = (field: Shape) => {
    const given = getAt(value, [field.key]);
    return given != null && !same(given, field.default);
  };

  return (
    <div className="form-group">
      <Messages problems={strays} />
      {[...folds].map(([title, fields]) =>
        title ? (
          <Fold
            key={title}
            title={title}
            used={fields.some(isUsed)}
            opened={fields.some(({ key }) => problemsUnder(scope, [...path, key]).length > 0)}
            sought={fields.some(({ key }) => startsWith(sought, [...path, key]))}
          >
            {lay(fields)}
          </Fold>
        ) : (
          lay(fields)
        ),
      )}
    </div>
  );
}

function Union({ shape, path, value, onChange }: FieldProps) {
  const id = useId();
  const variants = variantsOf(shape);
  const variant = variantFor(shape, value);
  // Looking at another law must not cost the table that was typed for this one.
  const setAside = useRef(new Map<string | undefined, unknown>());

  function choose(model: string) {
    setAside.current.set(variant?.model, value);
    const next = variants.find((other) => other.model === model);
    if (next) onChange(setAside.current.get(model) ?? blank(next), path);
  }

  return (
    <div className="form-group">
      <div className="form-field form-variant">
        <label htmlFor={id}>{words(shape.discriminator?.propertyName ?? "kind")}</label>
        <select
          id={id}
          className="form-control"
          disabled={useScope().readOnly}
          value={variant?.model ?? ""}
          onChange={(event) => choose(event.target.value)}
        >
          {!variant && <option value="">Choose…</option>}
          {variants.map((other) => (
            <option key={other.model} value={other.model}>
              {choiceLabel(tagOf(shape, other)?.const ?? other.model, tagOf(shape, other))}
            </option>
          ))}
        </select>
        <p className="form-help">{variant && helpOf(variant)}</p>
      </div>
      {variant && <Group shape={variant} path={path} value={value} onChange={onChange} />}
    </div>
  );
}

function List({ shape, path, value, onChange }: FieldProps) {
  const scope = useScope();
  const items = Array.isArray(value) ? value : [];
  const item = itemOf(shape);
  const noun = item.model ? words(item.model) : "Item";
  const own = problemsUnder(scope, path).filter((problem) => problem.path.length === path.length);
  return (
    <div className="form-group">
      <Messages near={shape} problems={own} />
      {items.map((entry, index) => {
        const name = isFields(entry) && entry.name ? String(entry.name) : `${noun} ${index + 1}`;
        return (
          <fieldset key={index} className="form-item" aria-label={name}>
            <div className="row spread">
              <strong>{name}</strong>
              {!scope.readOnly && items.length > (shape.minItems ?? 0) && (
                <Button
                  variant="quiet"
                  icon={Trash2}
                  aria-label={`Remove ${name}`}
                  onClick={() => onChange(items.toSpliced(index, 1), path)}
                />
              )}
            </div>
            <Contents
              shape={item}
              path={[...path, index]}
              value={entry}
              onChange={(next, edited) => onChange(items.with(index, next), edited)}
            />
          </fieldset>
        );
      })}
      {!scope.readOnly && items.length < (shape.maxItems ?? Number.POSITIVE_INFINITY) && (
        <div>
          <Button icon={Plus} onClick={() => onChange([...items, blank(item)], path)}>
            Add {noun.toLowerCase()}
          </Button>
        </div>
      )}
    </div>
  );
}
