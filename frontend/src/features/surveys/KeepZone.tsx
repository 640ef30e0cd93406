import { useState } from "react";
import { api, type Schemas, unwrap } from "../../api/client";
import { Field, FormButton } from "../../ui/Form";
import { useEditor } from "../inputs/editor";
import { useOpenScenario } from "../scenarios/ScenarioPage";
import type { Corner } from "./Drawing";
import type { Survey } from "./queries";

interface KeepZoneProps {
  survey: Survey;
  corners: Corner[];
  onKept: (notes: string[]) => void;
}

const GROUNDS = { cell: "The cell's own", firm: "Firm ground", layer: "A layer of its own" };

/** Asks what sets a drawn zone apart, and puts it into the unsaved scenario. */
export function KeepZone({ survey, corners, onKept }: KeepZoneProps) {
  const { scenario } = useOpenScenario();
  const { edit } = useEditor();
  const [ground, setGround] = useState("cell");
  const { materials = [], units } = scenario.document;
  const soils = Object.fromEntries(materials.map(({ name }) => [name, name]));
  const unit = units === "us" ? "ft" : "m";

  function keep(field: (name: string) => string) {
    const layer = { material: field("soil"), thickness: Number(field("thickness")) };
    const body = {
      name: field("name"),
      corners,
      material: field("material") || null,
      firm: ground === "firm",
      foundation: ground === "layer" ? [layer as Schemas["Layer"]] : [],
    };
    const params = { path: { id: scenario.id, survey_id: survey.id } };
    return unwrap(api.POST("/api/v1/scenarios/{id}/surveys/{survey_id}/zone", { params, body }));
  }

  return (
    <FormButton
      button={{ variant: "primary", disabled: corners.length < 3, children: "Describe the zone…" }}
      title="What sets this zone apart?"
      submit="Add the zone"
      action={keep}
      onDone={(used) => {
        edit(used.scenario);
        onKept(used.notes);
      }}
    >
      <Field name="name" label="Name" required />
      <Field
        name="material"
        label="Fill"
        choices={{ "": "As dredged", ...soils }}
        help="What the solids that settle here become. To offer sand, add it under Materials."
      />
      <Field
        name="ground"
        label="Foundation"
        choices={GROUNDS}
        defaultValue={ground}
        onChange={(event) => setGround(event.target.value)}
      />
      {ground === "layer" && (
        <>
          <Field name="soil" label="Its material" choices={soils} />
          <Field
            name="thickness"
            label={`Its thickness (${unit})`}
            type="number"
            step="any"
            required
          />
        </>
      )}
    </FormButton>
  );
}
