import { ChartLine } from "lucide-react";
import { useNavigate, useParams } from "react-router";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Notice } from "../../ui/Notice";
import { Pager, usePaging } from "../../ui/Pager";
import { Empty, Failure, Loaded } from "../../ui/States";
import { useEditor } from "../inputs/editor";
import { FORECAST } from "../runs/kinds";
import { PastRuns, usePastPaging } from "../runs/PastRuns";
import { useRuns, useStartForecast } from "../runs/queries";
import { RunTable } from "../runs/RunTable";
import { RunView } from "../runs/RunView";
import { useOpenScenario } from "./ScenarioPage";

/** The newest forecast. */
export function ForecastSection() {
  const { scenario } = useOpenScenario();
  return (
    <Loaded query={useRuns(scenario.id, { kind: FORECAST, limit: 1 })}>
      {({ items: [newest] }) => (newest ? <Forecast id={newest.id} /> : <NotRunYet />)}
    </Loaded>
  );
}

export function RunSection() {
  return <Forecast id={useParams().runId ?? ""} />;
}

function Forecast({ id }: { id: string }) {
  const { scenario, units, unsaved, save } = useOpenScenario();
  const { readOnly } = useEditor();
  const navigate = useNavigate();
  const start = useStartForecast();
  const onSuccess = () => navigate(`/scenarios/${scenario.id}/results`);
  const again = !readOnly && (
    <Button
      busy={start.isPending}
      onClick={() => save(() => start.mutate(scenario.id, { onSuccess }))}
    >
      Run again
    </Button>
  );
  const past = useRuns(scenario.id, { ...usePastPaging(), kind: FORECAST, units });
  return (
    <>
      {start.error && <Failure title="The forecast did not start" error={start.error} />}
      {unsaved && <Notice tone="info">This result leaves out your unsaved changes.</Notice>}
      <RunView id={id} units={units} again={again} />
      <PastRuns query={past} units={units} open={id} />
    </>
  );
}

export function RunsSection() {
  const { scenario, units } = useOpenScenario();
  return (
    <Loaded query={useRuns(scenario.id, { ...usePaging(), units })}>
      {({ items, total }) =>
        total === 0 ? (
          <NotRunYet />
        ) : (
          <>
            <Card flush>
              <RunTable runs={items} units={units} />
            </Card>
            <Pager total={total} />
          </>
        )
      }
    </Loaded>
  );
}

function NotRunYet() {
  return (
    <Card>
      <Empty icon={ChartLine} title="No forecast yet">
        {useEditor().readOnly
          ? "An engineer in this project can run one. The Plan tab shows a preview."
          : "Choose “Run forecast” to see how high the fill will stand."}
      </Empty>
    </Card>
  );
}
