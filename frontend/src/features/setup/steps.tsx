import { Card } from "../../ui/Card";
import { Notice } from "../../ui/Notice";
import { ClimateEditor } from "../inputs/ClimateEditor";
import { useEditor } from "../inputs/editor";
import { FillingTables } from "../inputs/FillingTables";
import { LibraryButton } from "../inputs/LibraryButton";
import { MaterialEditor } from "../inputs/MaterialEditor";
import { followRenaming } from "../inputs/names";
import { useLibrary } from "../inputs/queries";
import { ScenarioForm } from "../inputs/ScenarioForm";
import { SiteSketch } from "../inputs/SiteSketch";
import { LiveForecast } from "../plan/LiveForecast";
import { usePreview } from "../plan/queries";

function SiteStep() {
  const cell = ["site", "cells", 0];
  return (
    <Card>
      <div className="beside beside-wide">
        <div className="stack">
          <h2>The site</h2>
          <div className="form-fields">
            <ScenarioForm at={["site"]} only={["name"]} />
            <ScenarioForm at={cell} only={["floor_elevation"]} />
            <ScenarioForm at={cell} only={["area"]} />
          </div>
          <h2>Its dike</h2>
          <ScenarioForm at={[...cell, "dike"]} omit={["raises"]} />
          <p className="muted">
            More cells, a soft foundation and old fill can be added afterwards.
          </p>
        </div>
        <SiteSketch index={0} />
      </div>
    </Card>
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
  const entry = [...materials, ...climates].find(({ source }) => part?.source.includes(source));
  return (
    entry && (
      <Notice tone="info">
        {entry.source === part?.source
          ? `These figures start from the library’s “${entry.name}”. ${children}`
          : `Whatever you have not replaced is still that of the library’s “${entry.name}”.`}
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
    <div className="with-forecast">
      <LiveForecast live={usePreview(scenario, shownUnits)} />
      <Card title="The filling plan">
        <ScenarioForm only={["name", "start_date", "horizon"]} />
        <FillingTables />
      </Card>
    </div>
  );
}

export const STEPS = [
  { key: "site", title: "Site", Form: SiteStep },
  { key: "materials", title: "Material", Form: MaterialStep },
  { key: "climate", title: "Climate", Form: ClimateStep },
  { key: "schedule", title: "Schedule", Form: ScheduleStep },
] as const;
