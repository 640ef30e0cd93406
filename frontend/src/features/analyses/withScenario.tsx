// What passes between an analysis and a stored scenario, in either direction.
import { skipToken, useQuery } from "@tanstack/react-query";
import { Layers, Plus } from "lucide-react";
import { useState } from "react";
import { useNavigate } from "react-router";
import { allPages, api, type Schemas, unwrap } from "../../api/client";
import { Field, FormButton } from "../../ui/Form";
import { Loaded } from "../../ui/States";
import { formContext, freeName } from "../inputs/names";
import type { Kind } from "../runs/kinds";
import { type Run, type RunInput, readResult, useRunResult } from "../runs/queries";
import { useScenario } from "../scenarios/queries";
import { useInProject } from "../session/session";

type Fields = (name: string) => string;

function readFilled(kind: Kind, id: string, cell?: string) {
  const params = { path: { id, kind: kind.name }, query: { cell } };
  return unwrap(api.GET("/api/v1/scenarios/{id}/analyses/{kind}", { params })) as Promise<RunInput>;
}

/** The input that the scenario with this `id` gives, as it stands when the page opens. */
export function useFilled(kind: Kind, id?: string) {
  async function read(id: string) {
    const stored = unwrap(api.GET("/api/v1/scenarios/{id}", { params: { path: { id } } }));
    const [scenario, input] = await Promise.all([stored, readFilled(kind, id)]);
    return { scenario, input };
  }
  return useQuery({
    queryKey: ["filled", kind.name, id],
    queryFn: id ? () => read(id) : skipToken,
    staleTime: "static",
    gcTime: 0,
  });
}

export function FillFromScenario(props: { kind: Kind; onFilled: (input: RunInput) => void }) {
  const fill = (field: Fields) =>
    readFilled(props.kind, chosenScenario(field), field("cell") || undefined);
  return (
    <FormButton
      button={{ icon: Layers, children: "Fill from a scenario" }}
      title="Fill from a scenario"
      submit="Fill the form"
      action={fill}
      onDone={props.onFilled}
    >
      <ScenarioField withCell />
      <p className="muted">The description will say what was assumed. Check it before you run.</p>
    </FormButton>
  );
}

interface Reduced {
  material?: Schemas["Material"] | null;
}

/** Offers the material that an analysis made, if it made one. */
export function AddMaterial({ run }: { run: Run }) {
  const material = useRunResult<Reduced>(run.id).data?.material;
  const navigate = useNavigate();
  if (!material) return null;

  async function add(field: Fields) {
    const path = { id: chosenScenario(field) };
    const stored = await unwrap(api.GET("/api/v1/scenarios/{id}", { params: { path } }));
    const { document, version } = stored;
    const inItsUnits = await readResult<Reduced>(run.id, document.units);
    const name = freeName(field("name").trim(), document.materials);
    const materials = [...document.materials, { ...inItsUnits.material, name }];
    await unwrap(
      api.PUT("/api/v1/scenarios/{id}", {
        params: { path, header: { "If-Match": `"${version}"` } },
        body: { ...document, materials } as typeof document,
      }),
    );
    return `/scenarios/${path.id}/materials?material=${materials.length}`;
  }

  return (
    <FormButton
      button={{ variant: "primary", icon: Plus, children: "Add to a scenario" }}
      title="Add this material to a scenario"
      submit="Add"
      action={add}
      onDone={(address) => navigate(address)}
    >
      <ScenarioField />
      <Field name="name" label="Name of the material" defaultValue={material.name} required />
    </FormButton>
  );
}

function chosenScenario(field: Fields): string {
  if (!field("scenario")) throw new Error("Make a scenario in this project first.");
  return field("scenario");
}

function ScenarioField({ withCell }: { withCell?: boolean }) {
  const project = useInProject();
  const [chosen, setChosen] = useState<string>();
  const scenarios = useQuery({
    queryKey: ["scenarios", "list", "all", project],
    queryFn: () =>
      allPages((paging) =>
        api.GET("/api/v1/scenarios", { params: { query: { ...paging, ...project } } }),
      ),
  });
  return (
    <Loaded query={scenarios}>
      {([first, ...others]) =>
        first ? (
          <>
            <Field
              name="scenario"
              label="Scenario"
              choices={Object.fromEntries([first, ...others].map(({ id, name }) => [id, name]))}
              onChange={(event) => setChosen(event.target.value)}
            />
            {withCell && <CellField scenarioId={chosen ?? first.id} />}
          </>
        ) : (
          <p>This project has no scenarios yet.</p>
        )
      }
    </Loaded>
  );
}

function CellField({ scenarioId }: { scenarioId: string }) {
  const document = useScenario(scenarioId).data?.document;
  const cells = (document && formContext(document).cells) ?? [];
  const choices = Object.fromEntries(cells.map((cell) => [cell, cell]));
  return cells.length > 1 && <Field key={scenarioId} name="cell" label="Cell" choices={choices} />;
}
