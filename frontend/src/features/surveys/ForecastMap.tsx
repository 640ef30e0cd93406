import { useMutation } from "@tanstack/react-query";
import { Map as MapIcon, PenLine } from "lucide-react";
import { useState } from "react";
import { useSearchParams } from "react-router";
import { api, type Schemas, unwrap } from "../../api/client";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Failure } from "../../ui/States";
import { RunView } from "../runs/RunView";
import { useOpenScenario } from "../scenarios/ScenarioPage";
import { type Corner, Drawing } from "./Drawing";
import type { Survey } from "./queries";

/** The forecast, painted on this survey's ground. The run is kept with the scenario's others. */
export function ForecastMap({ survey, map }: { survey: Survey; map: Schemas["Figure"] }) {
  const { scenario, units, save } = useOpenScenario();
  const [search, setSearch] = useSearchParams();
  const [line, setLine] = useState<Corner[]>();
  const params = { path: { id: scenario.id, survey_id: survey.id } };
  const start = useMutation({
    mutationFn: (section: Corner[]) =>
      unwrap(
        api.POST("/api/v1/scenarios/{id}/surveys/{survey_id}/map", { params, body: { section } }),
      ),
    onSuccess: ({ id }) => {
      setLine(undefined);
      const next = { ...Object.fromEntries(search), map: id };
      setSearch(next, { replace: true, preventScrollReset: true });
    },
  });
  const run = search.get("map");
  const mapWith = (section: Corner[]) => ({
    busy: start.isPending,
    onClick: () => save(() => start.mutate(section)),
  });
  return (
    <section className="stack" aria-label="Map of the forecast">
      <Card title="Where is the room?">
        <div className="stack">
          {line ? (
            <Drawing
              map={map}
              name={survey.name}
              pen={{
                title: "Click the ends of the section, and any bends in it",
                corners: line,
                open: true,
                onChange: setLine,
                onCancel: () => setLine(undefined),
                finish: (
                  <Button variant="primary" disabled={line.length < 2} {...mapWith(line)}>
                    Map with this section
                  </Button>
                ),
              }}
            />
          ) : (
            <div className="row screen-only">
              <Button icon={MapIcon} {...mapWith([])}>
                Map the forecast on this survey
              </Button>
              <Button icon={PenLine} onClick={() => setLine([])}>
                Draw a section
              </Button>
            </div>
          )}
          {start.error && <Failure title="The map did not start" error={start.error} />}
        </div>
      </Card>
      {run && (
        <RunView
          id={run}
          units={units}
          again={<Button {...mapWith(start.variables ?? [])}>Map again</Button>}
        />
      )}
    </section>
  );
}
