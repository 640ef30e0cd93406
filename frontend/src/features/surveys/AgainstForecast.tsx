import { useMutation, useQueryClient } from "@tanstack/react-query";
import { useNavigate } from "react-router";
import { api, unwrap } from "../../api/client";
import { Button } from "../../ui/Button";
import { Notice } from "../../ui/Notice";
import { Failure } from "../../ui/States";
import { useEditor } from "../inputs/editor";
import { isActive, useRuns } from "../runs/queries";
import { useOpenScenario } from "../scenarios/ScenarioPage";
import { type Survey, useCheck, useSurveys } from "./queries";

/** A mean surface is seldom known better. Too few readings cannot show their own scatter. */
const USUAL_ERROR = "0.1 ft";
const ENOUGH_READINGS = 4;

/** Whether the survey fell inside the forecast's band, and what to do about it. */
export function AgainstForecast({ survey, ifTested }: { survey: Survey; ifTested?: boolean }) {
  const { scenario, save } = useOpenScenario();
  const { readOnly } = useEditor();
  const cache = useQueryClient();
  const navigate = useNavigate();
  const ensembles = useRuns(scenario.id, { kind: "ensemble", limit: 5 }).data?.items ?? [];
  const check = useCheck(survey, ensembles.find((run) => run.status === "succeeded")?.id);
  const { units, site } = scenario.document;
  const few = (site?.readings?.length ?? 0) < ENOUGH_READINGS;
  const options = {
    ensemble: { units, samples: 64 },
    calibration: { units, ...(few && { reading_error: USUAL_ERROR }) },
  };
  const start = useMutation({
    mutationFn: (kind: keyof typeof options) =>
      unwrap(
        api.POST("/api/v1/scenarios/{id}/runs", {
          params: { path: { id: scenario.id } },
          body: { kind, options: options[kind] },
        }),
      ),
    onSuccess: async ({ id, kind }) => {
      await cache.invalidateQueries({ queryKey: ["runs"] });
      if (kind === "calibration") navigate(`/scenarios/${scenario.id}/studies/${kind}/${id}`);
    },
  });

  if (check.error) return <Failure title="The forecast was not checked" error={check.error} />;
  if (!check.data || (ifTested && check.data.cells.length === 0)) return null;
  const { cells, verdict } = check.data;
  const banded = cells.some(({ inside }) => inside != null);
  const outside = cells.some(({ inside }) => inside === false);
  const where = banded ? `${outside ? "outside" : "inside"} the forecast's band` : "";
  const failure = ensembles[0]?.status === "failed" && !banded && ensembles[0].error;
  return (
    <Notice
      tone={banded ? (outside ? "warning" : "good") : "info"}
      title={`“${survey.name}” ${where ? `fell ${where}` : "beside the forecast"}`}
    >
      <div className="stack">
        <p>{verdict}</p>
        {failure && <p>The band could not be found: {failure}</p>}
        {start.error && <Failure error={start.error} />}
        {cells.length > 0 && !readOnly && (
          <div className="row screen-only">
            <Button
              variant="primary"
              busy={start.isPending}
              onClick={() => save(() => start.mutate("calibration"))}
            >
              Calibrate and forecast again
            </Button>
            {!banded && (
              <Button
                busy={start.isPending || ensembles.some(isActive)}
                onClick={() => save(() => start.mutate("ensemble"))}
              >
                Find the forecast's band
              </Button>
            )}
          </div>
        )}
      </div>
    </Notice>
  );
}

/** The same for the site's newest survey that gives a reading, if it has one. */
export function NewestAgainstForecast() {
  const newest = useSurveys().data?.findLast(givesReadings);
  return newest ? <AgainstForecast survey={newest} ifTested /> : null;
}

export function givesReadings({ document }: Survey): boolean {
  return (document.outlines ?? []).some(({ reading }) => reading != null);
}
