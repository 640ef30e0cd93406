import { CopyPlus } from "lucide-react";
import { useNavigate } from "react-router";
import { api, type Schemas, unwrap } from "../../api/client";
import { Field, FormButton } from "../../ui/Form";
import { type Run, useRunResult, useStartForecast } from "../runs/queries";

/** Offers the plan that a run proposes, if it found one. */
export function KeepProposal({ run }: { run: Run }) {
  const proposal = useRunResult<{ proposal: Schemas["Scenario"] | null }>(run.id).data?.proposal;
  const forecast = useStartForecast();
  const navigate = useNavigate();
  if (!proposal) return null;

  async function keep(field: (name: string) => string) {
    const request = { params: { path: { id: run.id } }, body: { name: field("name") } };
    const { scenario_id } = await unwrap(api.POST("/api/v1/runs/{id}/adopt", request));
    // It is saved even if this fails, and its own page offers to run it.
    await forecast.mutateAsync(scenario_id).catch(() => undefined);
    return scenario_id;
  }

  return (
    <FormButton
      button={{ variant: "primary", icon: CopyPlus, children: "Keep as a new scenario" }}
      title="Keep as a new scenario"
      submit="Keep"
      action={keep}
      onDone={(id) => navigate(`/scenarios/${id}`)}
    >
      <Field
        name="name"
        label="Name"
        help="The scenario that was studied stays as it is."
        defaultValue={proposal.name}
        required
      />
    </FormButton>
  );
}
