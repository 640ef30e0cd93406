import { useMutation } from "@tanstack/react-query";
import { useNavigate } from "react-router";
import { api, unwrap } from "../../api/client";
import { Button, LinkButton } from "../../ui/Button";
import { Failure } from "../../ui/States";
import { useEditor } from "../inputs/editor";
import { useOpenScenario } from "../scenarios/ScenarioPage";

/** What is asked after a first forecast. The dikes hold the options for their raises. */
export function NextQuestions() {
  const { scenario: stored, save } = useOpenScenario();
  const { scenario, readOnly } = useEditor();
  const navigate = useNavigate();
  const params = { path: { id: stored.id } };
  const start = useMutation({
    mutationFn: (kind: string) =>
      unwrap(api.POST("/api/v1/scenarios/{id}/runs", { params, body: { kind, options: {} } })),
    onSuccess: ({ id, kind }) => navigate(`/scenarios/${stored.id}/studies/${kind}/${id}`),
  });
  if (readOnly || !scenario.site.cells.some(({ dike }) => dike)) return null;
  return (
    <nav className="stack screen-only" aria-label="Next questions">
      <div className="row">
        <Button busy={start.isPending} onClick={() => save(() => start.mutate("dike_raises"))}>
          When must the dikes be raised?
        </Button>
        {scenario.method !== "pcddf" && (
          <LinkButton to="studies/ensemble">How sure is the service life?</LinkButton>
        )}
        <LinkButton to="results?table=What+was+assumed">What was assumed?</LinkButton>
      </div>
      {start.error && <Failure title="The study did not start" error={start.error} />}
    </nav>
  );
}
