import { Play } from "lucide-react";
import { Outlet, useNavigate, useOutletContext, useParams } from "react-router";
import type { Schemas } from "../../api/client";
import { Button } from "../../ui/Button";
import { Page } from "../../ui/Page";
import { Failure, Loaded } from "../../ui/States";
import { LinkTabs } from "../../ui/Tabs";
import { useStartForecast } from "../runs/queries";
import { useFollowProject } from "../session/session";
import { type Units, UnitsSwitch, useUnits } from "../units/units";
import { useScenario } from "./queries";

const SECTIONS = [
  { to: ".", label: "Forecast" },
  { to: "about", label: "About" },
  { to: "runs", label: "Runs" },
];

interface OpenScenario {
  scenario: Schemas["StoredScenario"];
  /** The reader's units. The scenario's document is in its own. */
  units: Units;
}

/** For the sections, which are routes inside this page. */
export function useOpenScenario(): OpenScenario {
  return useOutletContext();
}

export function ScenarioPage() {
  const { scenarioId = "" } = useParams();
  const query = useScenario(scenarioId);
  useFollowProject(query.data?.project_id);
  const units = useUnits(query.data?.document.units ?? "us");
  const start = useStartForecast();
  const navigate = useNavigate();
  const run = () => start.mutate(scenarioId, { onSuccess: () => navigate(".") });
  return (
    <Page
      title={query.data?.name ?? "Scenario"}
      trail={[{ label: "Scenarios", to: "/scenarios" }]}
      actions={
        query.data && (
          <>
            <UnitsSwitch units={units} />
            <Button variant="primary" icon={Play} busy={start.isPending} onClick={run}>
              Run forecast
            </Button>
          </>
        )
      }
    >
      {start.error && <Failure title="The forecast did not start" error={start.error} />}
      <Loaded query={query}>
        {(scenario) => (
          <div className="stack">
            <LinkTabs label="Sections" links={SECTIONS} />
            <Outlet context={{ scenario, units } satisfies OpenScenario} />
          </div>
        )}
      </Loaded>
    </Page>
  );
}
