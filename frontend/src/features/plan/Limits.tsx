import { Plus } from "lucide-react";
import { setAt } from "../../forms/paths";
import { Button } from "../../ui/Button";
import { useEditor } from "../inputs/editor";
import { ScenarioForm } from "../inputs/ScenarioForm";

const FIRST_DIKE_HEIGHT = { us: 15, si: 5 };

/** An old deck has no dike, and without one nothing is ever full. */
function AddDike({ index }: { index: number }) {
  const { scenario, plain, edit, readOnly } = useEditor();
  const floor = Number(plain.site.cells[index]?.floor_elevation) || 0;
  const dike = { crest_elevation: floor + FIRST_DIKE_HEIGHT[scenario.units] };
  return (
    <>
      <p className="muted">Without a dike, the forecast cannot say when the cell is full.</p>
      {!readOnly && (
        <Button
          icon={Plus}
          onClick={() => edit(setAt(scenario, ["site", "cells", index, "dike"], dike))}
        >
          Add a dike
        </Button>
      )}
    </>
  );
}

export function Limits() {
  const { cells } = useEditor().scenario.site;
  return (
    <>
      {cells.map(({ name, dike }, index) => {
        const at = ["site", "cells", index];
        const several = cells.length > 1;
        return (
          <div key={index} className="form-field">
            {several && <h3>{name}</h3>}
            {dike ? (
              <ScenarioForm
                at={[...at, "dike"]}
                only={several ? ["crest_elevation"] : undefined}
                omit={["raises"]}
              />
            ) : (
              <AddDike index={index} />
            )}
          </div>
        );
      })}
      <ScenarioForm only={["horizon"]} />
    </>
  );
}
