import { Card } from "../../ui/Card";
import { useEditor } from "../inputs/editor";
import { FillingTables, Overflow } from "../inputs/FillingTables";
import { ScenarioForm } from "../inputs/ScenarioForm";
import { FixedDrying } from "../plan/FixedDrying";
import { LiveForecast } from "../plan/LiveForecast";
import { usePreview } from "../plan/queries";

function Forecast() {
  const { scenario, shownUnits } = useEditor();
  return <LiveForecast live={usePreview(scenario, shownUnits)} />;
}

export function ScheduleSection() {
  return (
    <div className="with-forecast">
      <Forecast />
      <div className="stack">
        <Card title="Filling">
          <ScenarioForm at={["schedule"]} only={["name"]} />
          <FillingTables />
          <Overflow />
        </Card>
        <Card title="Drying">
          <FixedDrying />
          <ScenarioForm at={["schedule", "drying"]} />
        </Card>
        <Card title="Surcharges, excavation and drains">
          <ScenarioForm
            at={["schedule"]}
            omit={["name", "lifts", "dredging", "overflow", "drying"]}
          />
        </Card>
      </div>
    </div>
  );
}

export function MonitoringSection() {
  return (
    <div className="with-forecast with-forecast-even">
      <Forecast />
      <Card title="Readings">
        <p className="muted">
          Surveys and settlement-plate readings. They are drawn over the forecast, and a calibration
          fits the soil to them.
        </p>
        <ScenarioForm at={["site", "readings"]} />
      </Card>
    </div>
  );
}

const ELSEWHERE = ["site", "materials", "climate", "schedule", "costs", "uncertainty"];

/** Whatever has no section of its own. */
export function DetailsSection() {
  return (
    <>
      <Card title="Scenario">
        <ScenarioForm omit={[...ELSEWHERE, "calculation"]} />
      </Card>
      <Card title="Calculation">
        <ScenarioForm only={["calculation"]} />
      </Card>
      <Card>
        <ScenarioForm only={["costs"]} />
      </Card>
      <Card title="Uncertainty">
        <ScenarioForm at={["uncertainty"]} />
      </Card>
    </>
  );
}
