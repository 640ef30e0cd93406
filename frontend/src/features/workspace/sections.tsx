import { Card } from "../../ui/Card";
import { useEditor } from "../inputs/editor";
import { ScenarioForm } from "../inputs/ScenarioForm";
import { LiveForecast } from "../plan/LiveForecast";
import { usePreview } from "../plan/queries";

export function ScheduleSection() {
  return (
    <>
      <Card title="Filling">
        <ScenarioForm at={["schedule"]} omit={["drying"]} />
      </Card>
      <Card title="Drying">
        <ScenarioForm at={["schedule", "drying"]} />
      </Card>
    </>
  );
}

export function MonitoringSection() {
  const { scenario, shownUnits } = useEditor();
  return (
    <>
      <LiveForecast live={usePreview(scenario, shownUnits)} />
      <Card title="Readings">
        <p className="muted">
          Surveys and settlement-plate readings. They are drawn over the forecast, and a calibration
          fits the soil to them.
        </p>
        <ScenarioForm at={["site", "readings"]} />
      </Card>
    </>
  );
}

/** Whatever has no section of its own. */
export function DetailsSection() {
  return (
    <Card title="Scenario">
      <ScenarioForm omit={["site", "materials", "climate", "schedule"]} />
    </Card>
  );
}
