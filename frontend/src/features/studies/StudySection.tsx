import { ChevronRight } from "lucide-react";
import { useMemo } from "react";
import { Link, useParams } from "react-router";
import { api, unwrap } from "../../api/client";
import { About } from "../../forms/Message";
import { blankValue, type JsonSchema } from "../../forms/SchemaForm";
import { Failure, Loaded } from "../../ui/States";
import { useEditor } from "../inputs/editor";
import { formContext } from "../inputs/names";
import { NoSuchKind } from "../runs/KindCards";
import { isAnalysis, isStudy, type Kind, useKinds } from "../runs/kinds";
import { PastRuns, usePastPaging } from "../runs/PastRuns";
import { type RunInput, useRunInput, useRuns } from "../runs/queries";
import { RunAgainButton, RunForm, useTyped } from "../runs/RunForm";
import { RunView } from "../runs/RunView";
import { useOpenScenario } from "../scenarios/ScenarioPage";
import { KeepProposal } from "./KeepProposal";
import { Obstacles, useObstacles } from "./Obstacles";

/** Options that several searches have, and that few runs change. */
const SHARED = [
  "confidence",
  "material",
  "void_ratio",
  "sand_fraction",
  "duration",
  "raise_step",
  "highest_crest",
  "lead_time",
  "raise_interval",
];

const GIVEN_BY_SCENARIO = ["section", "name", "description", "start_date"];

export function StudySection() {
  const { kind: name, runId } = useParams();
  const list = `/scenarios/${useOpenScenario().scenario.id}/studies`;
  return (
    <Loaded query={useKinds()}>
      {(kinds) => {
        const kind = kinds.filter(isStudy).find((each) => each.name === name);
        if (!kind) return <NoSuchKind list={list} />;
        return (
          <About schema={kind.options_schema}>
            <Study key={`${name}/${runId}`} kind={kind} runId={runId} list={list} />
          </About>
        );
      }}
    </Loaded>
  );
}

function Study({ kind, runId, list }: { kind: Kind; runId?: string; list: string }) {
  const { scenario, units } = useOpenScenario();
  const { readOnly } = useEditor();
  const obstacles = useObstacles()[kind.name] ?? [];
  const isBarred = obstacles.length > 0 && !runId;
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
      {isBarred ? (
        <Obstacles problems={obstacles} />
      ) : (
        initial && <Options kind={kind} runId={runId} initial={initial} />
      )}
      {runId && (
        <RunView
          id={runId}
          units={units}
          again={!readOnly && <RunAgainButton />}
          actions={(run) => kind.proposes && !readOnly && <KeepProposal run={run} />}
        />
      )}
      <PastRuns
        query={useRuns(scenario.id, { ...usePastPaging(), kind: kind.name })}
        units={units}
        open={runId}
      />
    </>
  );
}

/** Models list what they inherit first, though it is their own fields that ask the question. */
function essentialsFirst(schema: JsonSchema): JsonSchema {
  const rank = (key: string) => (schema.required?.includes(key) ? 0 : SHARED.includes(key) ? 2 : 1);
  const fields = Object.entries(schema.properties ?? {}).sort(([a], [b]) => rank(a) - rank(b));
  return { ...schema, properties: Object.fromEntries(fields) };
}

function Options({ kind, runId, initial }: { kind: Kind; runId?: string; initial: RunInput }) {
  const { scenario, units, unsaved, save } = useOpenScenario();
  const editor = useEditor();
  const { scenario: _frozen, ...options } = initial;
  const typed = useTyped(`${kind.name}.${runId ?? scenario.id}`, options);
  const schema = useMemo(() => essentialsFirst(kind.options_schema), [kind]);
  // The input of the others is the scenario itself, so they take not even units.
  const takesOptions = Object.keys(schema.properties ?? {}).length > 0;
  const params = { path: { id: scenario.id } };
  return (
    <RunForm
      title="Options"
      submit={unsaved ? "Save scenario and run study" : "Run study"}
      schema={schema}
      omit={isAnalysis(kind) ? GIVEN_BY_SCENARIO : undefined}
      typed={typed}
      units={units}
      context={formContext(editor.scenario)}
      readOnly={editor.readOnly}
      runId={runId}
      explain={(error) => <Failure title="This study cannot start" error={error} />}
      before={save}
      start={(input) =>
        unwrap(
          api.POST("/api/v1/scenarios/{id}/runs", {
            params,
            body: { kind: kind.name, options: takesOptions ? input : {} },
          }),
        )
      }
    />
  );
}
