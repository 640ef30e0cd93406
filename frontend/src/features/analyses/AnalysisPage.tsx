import { BookOpen, Eraser, RotateCcw } from "lucide-react";
import { useState } from "react";
import { useParams, useSearchParams } from "react-router";
import { api, unwrap } from "../../api/client";
import { About } from "../../forms/Message";
import { blankValue } from "../../forms/SchemaForm";
import { Button } from "../../ui/Button";
import { Page } from "../../ui/Page";
import { Failure, Loaded, Loading } from "../../ui/States";
import { NoSuchKind } from "../runs/KindCards";
import { isAnalysis, type Kind, useKinds } from "../runs/kinds";
import { PastRuns, usePastPaging } from "../runs/PastRuns";
import { type RunInput, useProjectRuns, useRun, useRunInput } from "../runs/queries";
import { RunAgainButton, RunForm, useTyped } from "../runs/RunForm";
import { RunView } from "../runs/RunView";
import { useRole } from "../session/role";
import { useFollowProject, useInProject } from "../session/session";
import { type Units, UnitsSwitch, useUnits } from "../units/units";
import { useImports } from "./useImports";
import { AddMaterial, FillFromScenario, useFilled } from "./withScenario";

const TRAIL = [{ label: "Analyses", to: "/analyses" }];

export function AnalysisPage() {
  const { kind: name, runId } = useParams();
  const source = useSearchParams()[0].get("scenario") ?? undefined;
  const kinds = useKinds();
  const kind = kinds.data?.filter(isAnalysis).find((each) => each.name === name);
  if (kind) {
    return (
      <About schema={kind.input_schema}>
        <Analysis key={`${name}/${runId}/${source}`} {...{ kind, runId, source }} />
      </About>
    );
  }
  return (
    <Page title="Analysis" trail={TRAIL}>
      <Loaded query={kinds}>{() => <NoSuchKind list="/analyses" />}</Loaded>
    </Page>
  );
}

interface AnalysisProps {
  kind: Kind;
  runId?: string;
  /** The scenario to fill the form from. */
  source?: string;
}

function Analysis({ kind, runId, source }: AnalysisProps) {
  const filled = useFilled(kind, source);
  const earlier = useRunInput(runId);
  const example = { units: "us", ...(kind.example ?? blankValue(kind.input_schema)) } as RunInput;
  const initial = runId ? earlier.data : source && !filled.error ? filled.data?.input : example;
  const units = useUnits(initial?.units ?? "us");
  const { canEdit } = useRole();
  const scenario = filled.data?.scenario;
  useFollowProject(useRun(runId).data?.project_id ?? scenario?.project_id);
  return (
    <Page
      title={kind.title}
      lead={kind.description}
      trail={
        scenario
          ? [...TRAIL, { label: `From ${scenario.name}`, to: `/scenarios/${scenario.id}/studies` }]
          : TRAIL
      }
      actions={<UnitsSwitch units={units} />}
    >
      <div className="stack">
        {(filled.isLoading || earlier.isLoading) && <Loading />}
        {filled.error && (
          <Failure
            title="The scenario cannot fill this form, so it holds the worked example"
            error={filled.error}
          />
        )}
        {initial && <Input {...{ kind, runId, source, initial, example, units }} />}
        {runId && !earlier.isPending && (
          <RunView
            id={runId}
            units={units}
            again={canEdit && <RunAgainButton />}
            actions={(run) => canEdit && <AddMaterial run={run} />}
          />
        )}
        <PastRuns
          query={useProjectRuns({ ...usePastPaging(), kind: kind.name })}
          units={units}
          open={runId}
        />
      </div>
    </Page>
  );
}

interface InputProps extends AnalysisProps {
  initial: RunInput;
  example: RunInput;
  units: Units;
}

function Input({ kind, runId, source, initial, example, units }: InputProps) {
  const query = useInProject();
  const { canEdit } = useRole();
  const typed = useTyped(`${kind.name}.${runId ?? source ?? "new"}`, initial);
  const [replaced, setReplaced] = useState<{ was: RunInput; by: RunInput }>();

  function replace(by: RunInput) {
    setReplaced({ was: typed.value, by });
    typed.change(by);
  }
  const imports = useImports(kind, typed.value, units, replace);

  return (
    <RunForm
      title="Input"
      submit="Run analysis"
      schema={kind.input_schema}
      omit={
        kind.takes_scenario ? ["scenario", typed.value.scenario ? "section" : "site"] : undefined
      }
      typed={typed}
      units={units}
      context={{ startDate: typed.value.start_date as string | undefined }}
      readOnly={!canEdit}
      runId={runId}
      tableExtras={imports.tableExtras}
      start={(input) =>
        unwrap(api.POST("/api/v1/runs", { params: { query }, body: { kind: kind.name, input } }))
      }
    >
      {canEdit && (
        <div className="row">
          {kind.fills_from_scenario && <FillFromScenario kind={kind} onFilled={replace} />}
          <Button icon={BookOpen} onClick={() => replace(example)}>
            Load the worked example
          </Button>
          <Button
            icon={Eraser}
            onClick={() => replace({ ...blankValue(kind.input_schema), units })}
          >
            Clear the form
          </Button>
          {replaced?.by === typed.value && replaced.was !== typed.value && (
            <Button variant="quiet" icon={RotateCcw} onClick={() => typed.change(replaced.was)}>
              Restore my input
            </Button>
          )}
        </div>
      )}
      {imports.dialog}
    </RunForm>
  );
}
