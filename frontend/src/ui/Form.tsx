// Small forms of text and choices. A model with units or tables takes `SchemaForm` instead.
import { useMutation, useQueryClient } from "@tanstack/react-query";
import {
  type ComponentProps,
  createContext,
  type ReactNode,
  use,
  useId,
  useRef,
  useState,
} from "react";
import { problemsOf, type Schemas } from "../api/client";
import { Messages } from "../forms/Messages";
import { Button } from "./Button";
import { Dialog } from "./Dialog";
import { Failure } from "./States";
import "../forms/SchemaForm.css";
import "./Form.css";

const Problems = createContext<Schemas["Problem"][]>([]);

interface FormProps<T> {
  /** Is given the text of each field by name. What the page shows is read again afterwards. */
  action: (field: (name: string) => string, data: FormData) => Promise<T>;
  onDone?: (result: T) => void;
  submit: string;
  danger?: boolean;
  /** Stands before the submit button. */
  otherwise?: ReactNode;
  children: ReactNode;
}

export function Form<T>({ action, onDone, submit, danger, otherwise, children }: FormProps<T>) {
  const cache = useQueryClient();
  const form = useRef<HTMLFormElement>(null);
  const { mutate, isPending, error } = useMutation({
    mutationFn: (data: FormData) => action((name) => String(data.get(name) ?? ""), data),
    onSuccess: async (result) => {
      form.current?.reset();
      onDone?.(result);
      await cache.invalidateQueries();
    },
  });
  const problems = problemsOf(error);
  const atFields =
    problems.length > 0 && problems.every(({ place }) => form.current?.elements.namedItem(place));
  return (
    <form
      ref={form}
      className="form small-form stack"
      onSubmit={(event) => {
        event.preventDefault();
        if (!isPending) mutate(new FormData(event.currentTarget));
      }}
    >
      <Problems value={problems}>{children}</Problems>
      {error && !atFields && <Failure error={error} />}
      <footer className="row">
        {otherwise}
        <Button type="submit" variant={danger ? "danger" : "primary"} busy={isPending}>
          {submit}
        </Button>
      </footer>
    </form>
  );
}

type FormDialogProps<T> = FormProps<T> & { title: string; onClose: () => void };

/** With a sentence in place of fields, it asks for a confirmation. */
export function FormDialog<T>({ title, onClose, onDone, ...form }: FormDialogProps<T>) {
  return (
    <Dialog title={title} onClose={onClose}>
      <Form
        otherwise={<Button onClick={onClose}>Cancel</Button>}
        {...form}
        onDone={(result) => {
          onClose();
          onDone?.(result);
        }}
      />
    </Dialog>
  );
}

type FormButtonProps<T> = FormProps<T> & { title: string; button: ComponentProps<typeof Button> };

/** A button that opens a `FormDialog`. */
export function FormButton<T>({ button, ...dialog }: FormButtonProps<T>) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button {...button} onClick={() => setOpen(true)} />
      {open && <FormDialog {...dialog} onClose={() => setOpen(false)} />}
    </>
  );
}

interface FieldProps extends Omit<ComponentProps<"input">, "onChange"> {
  onChange?: (event: { target: { value: string } }) => void;
  name: string;
  label: string;
  help?: string;
  /** Labels by value, for a list to choose from. */
  choices?: Record<string, string>;
}

export function Field({ label, help, choices, ...input }: FieldProps) {
  const id = useId();
  const problems = use(Problems).filter(({ place }) => place === input.name);
  const shared = { id, "aria-invalid": problems.length > 0, "aria-describedby": `${id}-help` };
  return (
    <div className="form-field">
      {input.type === "checkbox" ? (
        <label className="form-check">
          <input {...shared} {...input} />
          {label}
        </label>
      ) : (
        <>
          <label htmlFor={id}>{label}</label>
          {choices ? (
            <Select
              {...shared}
              name={input.name}
              defaultValue={input.defaultValue}
              onChange={input.onChange}
              of={choices}
            />
          ) : (
            <input className="form-control" autoComplete="off" {...shared} {...input} />
          )}
        </>
      )}
      <div id={`${id}-help`}>
        <Messages problems={problems} />
        {help && <p className="form-help">{help}</p>}
      </div>
    </div>
  );
}

function Select({ of, ...rest }: ComponentProps<"select"> & { of: Record<string, string> }) {
  return (
    <select className="form-control" {...rest}>
      {Object.entries(of).map(([value, label]) => (
        <option key={value} value={value}>
          {label}
        </option>
      ))}
    </select>
  );
}
