import { FileUp, FlaskConical } from "lucide-react";
import { type ReactNode, useState } from "react";
import { setAt } from "../../forms/paths";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { HelpLink } from "../../ui/Help";
import { Notice } from "../../ui/Notice";
import { ImportDialog } from "../tables/ImportDialog";
import { useTargets } from "../tables/queries";
import { Beside } from "./Beside";
import { EstimatesDialog } from "./EstimatesDialog";
import { useEditor } from "./editor";
import { borrowedBy, hasLimits, inWords, isFoundation, limitsInWords } from "./estimates";
import { useCurves, useLibrary } from "./queries";
import { ScenarioForm } from "./ScenarioForm";

export const CURVES = { compressibility: "Compressibility", permeability: "Permeability" } as const;
export const LAWS = Object.keys(CURVES) as (keyof typeof CURVES)[];

export function MaterialEditor({ index, actions }: { index: number; actions?: ReactNode }) {
  const { scenario, shownUnits, readOnly, edit } = useEditor();
  const [estimating, setEstimating] = useState(false);
  const [importing, setImporting] = useState(false);
  const at = ["materials", index];
  const limits = useTargets()([...at, "liquid_limit"]);
  const material = scenario.materials[index];
  const curves = useCurves(scenario, index, shownUnits);
  const library = useLibrary(scenario.units).data?.materials ?? [];
  if (!material) return null;
  const borrowed = borrowedBy(material, library);
  const isEstimable = hasLimits(material);
  const kind = isFoundation(scenario, index) ? "a natural clay" : "a slurry";
  return (
    <>
      <Card
        title={material.name}
        actions={
          !readOnly && (
            <div className="row">
              <Button variant="quiet" icon={FlaskConical} onClick={() => setEstimating(true)}>
                Estimate from Atterberg limits
              </Button>
              <Button variant="quiet" icon={FileUp} onClick={() => setImporting(true)}>
                Import limits
              </Button>
              {actions}
            </div>
          )
        }
      >
        <ScenarioForm at={at} only={["basics"]} />
        {borrowed && isEstimable && limitsInWords(material) !== limitsInWords(borrowed.entry) && (
          <Notice tone="warning">
            <p>
              These limits do not replace the {inWords(borrowed.parts)} of the library’s “
              {borrowed.entry.name}”. To use them instead, choose “Estimate from Atterberg limits”.{" "}
              <HelpLink topic="estimates.md#the-starter-library" />
            </p>
          </Notice>
        )}
      </Card>
      {LAWS.map((law) => (
        <Card key={law} title={CURVES[law]}>
          <Beside name={`${CURVES[law]} curve`} figure={curves.data?.[law]} query={curves}>
            {material[law] ? (
              <ScenarioForm at={[...at, law]} />
            ) : (
              <p className="muted">
                {isEstimable
                  ? `Estimated from the Atterberg limits, as for ${kind}. Test results would replace it.`
                  : "Give the liquid and plastic limits for an estimate, or enter test results."}
              </p>
            )}
            {!readOnly && (!material[law] || isEstimable) && (
              <div>
                <Button
                  variant={material[law] ? "quiet" : undefined}
                  onClick={() => {
                    const next = material[law] ? null : { law: "table", points: [] };
                    edit(setAt(scenario, [...at, law], next));
                  }}
                >
                  {material[law] ? "Use the estimate instead" : "Enter test results"}
                </Button>
              </div>
            )}
          </Beside>
        </Card>
      ))}
      <Card title="Drying and other properties">
        <ScenarioForm at={at} omit={["basics", ...LAWS]} />
      </Card>
      {importing && limits && <ImportDialog target={limits} onClose={() => setImporting(false)} />}
      {estimating && (
        <EstimatesDialog
          material={material}
          borrowed={borrowed}
          onChange={(next) => edit(setAt(scenario, at, next))}
          onClose={() => setEstimating(false)}
        />
      )}
    </>
  );
}
