import { ChevronRight } from "lucide-react";
import { Link, useParams } from "react-router";
import { api, unwrap } from "../../api/client";
import { blankValue } from "../../forms/SchemaForm";
import { usePaging } from "../../ui/Pager";
import { Loaded } from "../../ui/States";
import { useEditor } from "../inputs/editor";
import { formContext } from "../inputs/names";
import { NoSuchKind } from "../runs/KindCards";
import { isStudy, type Kind, useKinds } from "../runs/kinds";
import { PastRuns } from "../runs/PastRuns";
import { type RunInput, useRunInput, useRuns } from "../runs/queries";
import { RunForm, useTyped } from "../runs/RunForm";
import { RunView } from "../runs/RunView";
import { useOpenScenario } from "../scenarios/ScenarioPage";
import { Adopt } from "./Adopt";

export function StudySection() {
  const { kind: name, runId } = useParams();
  const list = `/scenarios/${useOpenScenario().scenario.id}/studies`;
  return (
    <Loaded query={useKinds()}>
      {(kinds) => {
        const kind = kinds.filter(isStudy).find((each) => each.name === name);
        if (!kind) return <NoSuchKind list={list} />;
        return <Study key={`${name}/${runId}`} kind={kind} runId={runId} list={list} />;
      }}
    </Loaded>
  );
}

function Study({ kind, runId, list }: { kind: Kind; runId?: string; list: string }) {
  const { scenario, units } = useOpenScenario();
  const { readOnly } = useEditor();
  const own = scenario.document.units;
  const earlier = useRunInput(runId, own);
  const initial = runId ? earlier.data : { ...blankValue(kind.options_schema), units: own };
  return (
    <>
      <header>
        <h2 className="row">
          <Link className="screen-only" to={list}>
            Studies
          </Link>
          <ChevronRight className="screen-only" />
          {kind.title}
        </h2>
        <p className="page-lead muted">{kind.description}</p>
      </header>
      {initial && <Options kind={kind} runId={runId} initial={initial} />}
      {runId && (
        <RunView
          id={runId}
          units={units}
          actions={(run) => kind.proposes && !readOnly && <Adopt run={run} />}
        />
      )}
      <PastRuns query={useRuns(scenario.id, { ...usePaging(), kind: kind.name })} />
    </>
  );
}

function Options({ kind, runId, initial }: { kind: Kind; runId?: string; initial: RunInput }) {
  const { scenario, units, unsaved, save } = useOpenScenario();
  const editor = useEditor();
  const { scenario: _frozen, ...options } = initial;
  const typed = useTyped(`${kind.name}.${runId ?? scenario.id}`, options);
  const params = { path: { id: scenario.id } };
  return (
    <RunForm
      title="Options"
      submit={unsaved ? "Save scenario and run study" : "Run study"}
      schema={kind.options_schema}
      typed={typed}
      units={units}
      context={formContext(editor.scenario)}
      readOnly={editor.readOnly}
      folded={!!runId}
      before={save}
      start={(options) =>
        unwrap(
          api.POST("/api/v1/scenarios/{id}/runs", { params, body: { kind: kind.name, options } }),
        )
      }
    />
  );
}
