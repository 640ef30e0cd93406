import { Download, RotateCcw } from "lucide-react";
import { useState } from "react";
import { useParams } from "react-router";
import { api, unwrap } from "../../api/client";
import { blankValue } from "../../forms/SchemaForm";
import { Button, LinkButton } from "../../ui/Button";
import { Page } from "../../ui/Page";
import { usePaging } from "../../ui/Pager";
import { Loaded } from "../../ui/States";
import { NoSuchKind } from "../runs/KindCards";
import { isAnalysis, type Kind, useKinds } from "../runs/kinds";
import { PastRuns } from "../runs/PastRuns";
import { type RunInput, useProjectRuns, useRun, useRunInput } from "../runs/queries";
import { RunForm, useTyped } from "../runs/RunForm";
import { RunView } from "../runs/RunView";
import { useRole } from "../session/role";
import { useFollowProject, useInProject } from "../session/session";
import { type Units, UnitsSwitch, useUnits } from "../units/units";
import { AddMaterial, FillFromScenario } from "./withScenario";

const TRAIL = [{ label: "Analyses", to: "/analyses" }];

export function AnalysisPage() {
  const { kind: name, runId } = useParams();
  const kinds = useKinds();
  const kind = kinds.data?.filter(isAnalysis).find((each) => each.name === name);
  if (kind) return <Analysis key={`${name}/${runId}`} kind={kind} runId={runId} />;
  return (
    <Page title="Analysis" trail={TRAIL}>
      <Loaded query={kinds}>{() => <NoSuchKind list="/analyses" />}</Loaded>
    </Page>
  );
}

function Analysis({ kind, runId }: { kind: Kind; runId?: string }) {
  const earlier = useRunInput(runId);
  const example = { units: "us", ...(kind.example ?? blankValue(kind.input_schema)) } as RunInput;
  const initial = runId ? earlier.data : example;
  const units = useUnits(initial?.units ?? "us");
  const { canEdit } = useRole();
  useFollowProject(useRun(runId).data?.project_id);
  return (
    <Page
      title={kind.title}
      lead={kind.description}
      trail={TRAIL}
      actions={<UnitsSwitch units={units} />}
    >
      <div className="stack">
        {initial && <Input {...{ kind, runId, initial, example, units }} />}
        {runId && !earlier.isPending && (
          <RunView
            id={runId}
            units={units}
            actions={(run) => (
              <>
                <LinkButton
                  variant="quiet"
                  icon={Download}
                  to={`/api/v1/runs/${run.id}/input?units=${units}`}
                  download={`${kind.name}.json`}
                >
                  Download input file
                </LinkButton>
                {canEdit && <AddMaterial run={run} />}
              </>
            )}
          />
        )}
        <PastRuns query={useProjectRuns({ ...usePaging(), kind: kind.name })} />
      </div>
    </Page>
  );
}

interface InputProps {
  kind: Kind;
  runId?: string;
  initial: RunInput;
  example: RunInput;
  units: Units;
}

function Input({ kind, runId, initial, example, units }: InputProps) {
  const query = useInProject();
  const { canEdit } = useRole();
  const typed = useTyped(`${kind.name}.${runId ?? "new"}`, initial);
  const [replaced, setReplaced] = useState<{ was: RunInput; by: RunInput }>();

  function replace(by: RunInput) {
    setReplaced({ was: typed.value, by });
    typed.change(by);
  }

  return (
    <RunForm
      title="Input"
      submit="Run analysis"
      schema={kind.input_schema}
      typed={typed}
      units={units}
      context={{ startDate: typed.value.start_date as string | undefined }}
      readOnly={!canEdit}
      folded={!!runId}
      start={(input) =>
        unwrap(api.POST("/api/v1/runs", { params: { query }, body: { kind: kind.name, input } }))
      }
    >
      {canEdit && (
        <div className="row">
          {kind.fills_from_scenario && <FillFromScenario kind={kind} onFilled={replace} />}
          <Button onClick={() => replace(example)}>Load the worked example</Button>
          {replaced?.by === typed.value && replaced.was !== typed.value && (
            <Button variant="quiet" icon={RotateCcw} onClick={() => typed.change(replaced.was)}>
              Put back what was here
            </Button>
          )}
        </div>
      )}
    </RunForm>
  );
}
