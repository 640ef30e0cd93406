import { CloudSun, FileUp, Trash2 } from "lucide-react";
import { useState } from "react";
import { MONTHS } from "../../forms/labels";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Empty } from "../../ui/States";
import { ImportDialog } from "../tables/ImportDialog";
import { useTargets } from "../tables/queries";
import { Beside } from "./Beside";
import { useClimateFigure } from "./climateFigure";
import { useEditor } from "./editor";
import { LibraryButton } from "./LibraryButton";
import type { Scenario } from "./names";
import { ScenarioForm } from "./ScenarioForm";

export const BLANK_CLIMATE = {
  name: "Climate",
  source: "",
  normals: MONTHS.map((_, index) => ({ month: index + 1 })),
  series: [],
};

export function ClimateEditor() {
  const editor = useEditor();
  const { scenario, edit, readOnly } = editor;
  const target = useTargets()(["climate"]);
  const figure = useClimateFigure(editor);
  const [importing, setImporting] = useState(false);
  const set = (climate: Scenario["climate"]) => edit({ ...scenario, climate });
  const actions = !readOnly && (
    <div className="row">
      {scenario.climate ? (
        <Button variant="quiet" icon={Trash2} onClick={() => set(null)}>
          Remove
        </Button>
      ) : (
        <Button onClick={() => set(BLANK_CLIMATE)}>Type it in</Button>
      )}
      <LibraryButton
        label="Take from the library"
        shelf={(all) => all.climates}
        onChoose={(climate) => set(climate)}
      />
      <Button icon={FileUp} onClick={() => setImporting(true)}>
        Import NOAA normals or a table
      </Button>
    </div>
  );
  return (
    <Card title={scenario.climate ? "Climate" : undefined} actions={actions}>
      {scenario.climate ? (
        <Beside name="Rainfall and evaporation" figure={figure}>
          <ScenarioForm at={["climate"]} />
        </Beside>
      ) : (
        <Empty icon={CloudSun} title="No climate" action={actions}>
          Without a climate the fill consolidates, but its surface does not dry. Give rainfall, and
          either pan evaporation or temperatures and a latitude.
        </Empty>
      )}
      {importing && target && <ImportDialog target={target} onClose={() => setImporting(false)} />}
    </Card>
  );
}
