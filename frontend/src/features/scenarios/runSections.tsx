import { ChartLine } from "lucide-react";
import { useParams } from "react-router";
import { Card } from "../../ui/Card";
import { Pager, usePaging } from "../../ui/Pager";
import { Empty, Loaded } from "../../ui/States";
import { useRuns } from "../runs/queries";
import { RunTable } from "../runs/RunTable";
import { RunView } from "../runs/RunView";
import { useOpenScenario } from "./ScenarioPage";

/** The newest forecast. */
export function ForecastSection() {
  const { scenario, units } = useOpenScenario();
  return (
    <Loaded query={useRuns(scenario.id, { kind: "forecast", limit: 1 })}>
      {({ items: [newest] }) => (newest ? <RunView id={newest.id} units={units} /> : <NotRunYet />)}
    </Loaded>
  );
}

export function RunsSection() {
  const { scenario } = useOpenScenario();
  return (
    <Loaded query={useRuns(scenario.id, usePaging())}>
      {({ items, total }) =>
        total === 0 ? (
          <NotRunYet />
        ) : (
          <>
            <Card flush>
              <RunTable runs={items} />
            </Card>
            <Pager total={total} />
          </>
        )
      }
    </Loaded>
  );
}

export function RunSection() {
  const { runId = "" } = useParams();
  return <RunView id={runId} units={useOpenScenario().units} />;
}

function NotRunYet() {
  return (
    <Card>
      <Empty icon={ChartLine} title="No forecast yet">
        Choose “Run forecast” to see how high the fill will stand.
      </Empty>
    </Card>
  );
}
