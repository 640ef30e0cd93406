import { FlaskConical } from "lucide-react";
import { type ReactNode, useState } from "react";
import { setAt } from "../../forms/paths";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Beside } from "./Beside";
import { EstimatesDialog } from "./EstimatesDialog";
import { useEditor } from "./editor";
import { useCurves } from "./queries";
import { ScenarioForm } from "./ScenarioForm";

const CURVES = { compressibility: "Compressibility", permeability: "Permeability" } as const;
const LAWS = Object.keys(CURVES) as (keyof typeof CURVES)[];

export function MaterialEditor({ index, actions }: { index: number; actions?: ReactNode }) {
  const editor = useEditor();
  const [estimating, setEstimating] = useState(false);
  const at = ["materials", index];
  const material = editor.scenario.materials[index];
  const curves = useCurves(editor.scenario, index, editor.shownUnits);
  if (!material) return null;
  return (
    <>
      <Card
        title={material.name}
        actions={
          !editor.readOnly && (
            <div className="row">
              <Button variant="quiet" icon={FlaskConical} onClick={() => setEstimating(true)}>
                Estimate from Atterberg limits
              </Button>
              {actions}
            </div>
          )
        }
      >
        <ScenarioForm at={at} only={["basics"]} />
      </Card>
      {LAWS.map((law) => (
        <Card key={law} title={CURVES[law]}>
          <Beside name={`${CURVES[law]} curve`} figure={curves.data?.[law]} query={curves}>
            <ScenarioForm at={[...at, law]} />
          </Beside>
        </Card>
      ))}
      <Card title="Drying and other properties">
        <ScenarioForm at={at} omit={["basics", ...LAWS]} />
      </Card>
      {estimating && (
        <EstimatesDialog
          material={material}
          onChange={(next) => editor.edit(setAt(editor.scenario, at, next))}
          onClose={() => setEstimating(false)}
        />
      )}
    </>
  );
}
