import { Card } from "../../ui/Card";
import { Notice } from "../../ui/Notice";
import { ClimateEditor } from "../inputs/ClimateEditor";
import { useEditor } from "../inputs/editor";
import { LibraryButton } from "../inputs/LibraryButton";
import { MaterialEditor } from "../inputs/MaterialEditor";
import { followRenaming } from "../inputs/names";
import { useLibrary } from "../inputs/queries";
import { ScenarioForm } from "../inputs/ScenarioForm";
import { LiveForecast } from "../plan/LiveForecast";
import { usePreview } from "../plan/queries";

function SiteStep() {
  const cell = ["site", "cells", 0];
  return (
    <>
      <Card title="The site">
        <div className="tiles">
          <ScenarioForm at={["site"]} only={["name"]} />
          <ScenarioForm at={cell} only={["floor_elevation"]} />
          <ScenarioForm at={cell} only={["area"]} />
        </div>
      </Card>
      <Card title="Its dike">
        <div className="tiles">
          {["crest_elevation", "ponding_depth", "freeboard"].map((field) => (
            <ScenarioForm key={field} at={[...cell, "dike"]} only={[field]} />
          ))}
        </div>
      </Card>
      <p className="muted">More cells, a soft foundation and old fill can be added afterwards.</p>
    </>
  );
}

/** Says so while a part is still the library's. */
function Borrowed({
  part,
  children,
}: {
  part?: { name: string; source: string } | null;
  children: string;
}) {
  const { materials = [], climates = [] } = useLibrary(useEditor().scenario.units).data ?? {};
  const entry = [...materials, ...climates].find(({ source }) => source === part?.source);
  return (
    entry && (
      <Notice tone="info">
        These figures start from the library’s “{entry.name}”. {children}
      </Notice>
    )
  );
}

function MaterialStep() {
  const { scenario, edit } = useEditor();
  return (
    <>
      <Borrowed part={scenario.materials[0]}>
        Paste your own laboratory table, with its headings, into either curve.
      </Borrowed>
      <MaterialEditor
        index={0}
        actions={
          <LibraryButton
            label="Take from the library"
            shelf={(all) => all.materials}
            onChoose={(material) =>
              edit(
                followRenaming(scenario, { ...scenario, materials: [material] }, [
                  "materials",
                  0,
                  "name",
                ]),
              )
            }
          />
        }
      />
    </>
  );
}

function ClimateStep() {
  return (
    <>
      <Borrowed part={useEditor().scenario.climate}>
        Replace them with those of a station near your site.
      </Borrowed>
      <ClimateEditor />
    </>
  );
}

function ScheduleStep() {
  const { scenario, shownUnits } = useEditor();
  return (
    <div className="beside">
      <Card title="The filling plan">
        <ScenarioForm only={["name", "start_date", "horizon"]} />
        <ScenarioForm at={["schedule"]} only={["lifts", "dredging"]} />
      </Card>
      <LiveForecast live={usePreview(scenario, shownUnits)} />
    </div>
  );
}

export const STEPS = [
  { key: "site", title: "Site", Form: SiteStep },
  { key: "materials", title: "Material", Form: MaterialStep },
  { key: "climate", title: "Climate", Form: ClimateStep },
  { key: "schedule", title: "Schedule", Form: ScheduleStep },
] as const;
