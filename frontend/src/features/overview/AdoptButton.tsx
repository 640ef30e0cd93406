import { useQueryClient } from "@tanstack/react-query";
import { type ComponentProps, useState } from "react";
import type { Schemas } from "../../api/client";
import { Button } from "../../ui/Button";
import { Field, FormDialog } from "../../ui/Form";
import type { Run } from "../runs/queries";
import { adopt, useAdoption, withdraw } from "./queries";

interface AdoptProps {
  plans: Schemas["Reference"][];
  /** The plan that is adopted now, if it may be withdrawn here. */
  current?: string;
  /** Is given the adopted plan's forecast. */
  onDone?: (forecast: Run) => void;
}

/** Makes one of the plans its site's adopted plan, and forecasts it if it has not been. */
export function AdoptButton(props: AdoptProps & { button: ComponentProps<typeof Button> }) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <Button {...props.button} onClick={() => setOpen(true)} />
      {open && <AdoptDialog {...props} onClose={() => setOpen(false)} />}
    </>
  );
}

const NONE = "none";

function AdoptDialog({ plans, current, onDone, onClose }: AdoptProps & { onClose: () => void }) {
  const cache = useQueryClient();
  const [chosen, choose] = useState(current ?? plans[0]?.id ?? "");
  const site = useAdoption(chosen === NONE ? undefined : chosen).data;
  const replaced = site?.adopted?.scenario;
  const choices = Object.fromEntries(plans.map(({ id, name }) => [id, name]));

  async function decide(field: (name: string) => string) {
    if (chosen === NONE) return void (await withdraw(current ?? ""));
    try {
      return await adopt(chosen, field("is_real") ? false : undefined);
    } catch (error) {
      cache.invalidateQueries(); // It may be adopted even so, if only its forecast failed to start.
      throw error;
    }
  }

  return (
    <FormDialog
      title="Adopt a plan"
      submit={chosen === NONE ? "Withdraw" : "Adopt"}
      action={decide}
      onClose={onClose}
      onDone={(forecast) => forecast && onDone?.(forecast)}
    >
      <Field
        name="plan"
        label="Plan"
        choices={current ? { ...choices, [NONE]: "None: withdraw the adopted plan" } : choices}
        defaultValue={chosen}
        onChange={({ target }) => choose(target.value)}
      />
      <p className="muted">
        {site
          ? `The Sites page will go by this plan, as it is saved now, for ${site.name}.`
          : chosen === NONE && "The site will be left out of the district's totals."}
        {replaced && replaced.id !== chosen && ` It replaces “${replaced.name}”.`}
      </p>
      {site?.is_example && (
        <Field
          type="checkbox"
          name="is_real"
          label="Count it toward the district"
          help="This site began as an example. Tick this only if you have made it into a site of your own."
        />
      )}
    </FormDialog>
  );
}
