import { FlaskConical } from "lucide-react";
import { type ReactNode, useState } from "react";
import { setAt } from "../../forms/paths";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Beside } from "./Beside";
import { EstimatesDialog } from "./EstimatesDialog";
import { useEditor } from "./editor";
import { curveFigures } from "./figures";
import { ScenarioForm } from "./ScenarioForm";

const CURVES = { compressibility: "Compressibility", permeability: "Permeability" } as const;
const LAWS = Object.keys(CURVES) as (keyof typeof CURVES)[];

export function MaterialEditor({ index, actions }: { index: number; actions?: ReactNode }) {
  const editor = useEditor();
  const [estimating, setEstimating] = useState(false);
  const at = ["materials", index];
  const material = editor.scenario.materials[index];
  if (!material) return null;
  const figures = curveFigures(editor, editor.plain.materials[index] ?? material);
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
        <ScenarioForm at={at} only={["name", "specific_gravity", "void_ratio"]} />
      </Card>
      {LAWS.map((law) => (
        <Card key={law} title={CURVES[law]}>
          <Beside name={`${CURVES[law]} curve`} figure={figures[law]}>
            <ScenarioForm at={[...at, law]} />
          </Beside>
        </Card>
      ))}
      <Card title="Drying and other properties">
        <ScenarioForm at={at} omit={["name", "specific_gravity", "void_ratio", ...LAWS]} />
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
