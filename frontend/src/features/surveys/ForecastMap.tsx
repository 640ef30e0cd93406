import { useMutation } from "@tanstack/react-query";
import { Map as MapIcon } from "lucide-react";
import { api, unwrap } from "../../api/client";
import { Button } from "../../ui/Button";
import { Failure } from "../../ui/States";
import { RunView } from "../runs/RunView";
import { useOpenScenario } from "../scenarios/ScenarioPage";
import type { Survey } from "./queries";

/** The forecast, painted on this survey's ground. The run is kept with the scenario's others. */
export function ForecastMap({ survey }: { survey: Survey }) {
  const { scenario, units, save } = useOpenScenario();
  const params = { path: { id: scenario.id, survey_id: survey.id } };
  const start = useMutation({
    mutationFn: () =>
      unwrap(api.POST("/api/v1/scenarios/{id}/surveys/{survey_id}/map", { params })),
  });
  return (
    <section className="stack" aria-label="Map of the forecast">
      <div className="row screen-only">
        <Button icon={MapIcon} busy={start.isPending} onClick={() => save(() => start.mutate())}>
          Map the forecast on this survey
        </Button>
      </div>
      {start.error && <Failure title="The map did not start" error={start.error} />}
      {start.data && <RunView id={start.data.id} units={units} />}
    </section>
  );
}
