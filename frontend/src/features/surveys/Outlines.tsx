import { FileUp, PenLine } from "lucide-react";
import { useMemo, useRef, useState } from "react";
import { api, type Schemas, unwrap } from "../../api/client";
import { asForm } from "../../api/upload";
import { useChange } from "../../api/useChange";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Notice } from "../../ui/Notice";
import { Plot } from "../../ui/Plot";
import { Failure } from "../../ui/States";
import { useEditor } from "../inputs/editor";
import { useOpenScenario } from "../scenarios/ScenarioPage";
import { Questions } from "./Questions";
import { type Answers, IN_STEPS, type Survey, useSteps } from "./queries";

type Corner = [number, number];

/** The survey's map, on which each cell is given its outline. */
export function Outlines({ survey, map }: { survey: Survey; map: Schemas["Figure"] }) {
  const { readOnly } = useEditor();
  const cells = useOpenScenario().scenario.document.site?.cells ?? [];
  const [drawn, setDrawn] = useState<{ cell: string; corners: Corner[] }>();
  const input = useRef<HTMLInputElement>(null);
  const path = { id: survey.id };
  const draw = useChange((body: { cell: string; corners: Corner[] }) =>
    unwrap(
      api.PUT("/api/v1/surveys/{id}/outline", {
        params: { path },
        body: { ...body, only_this_survey: false },
      }),
    ),
  );
  const load = useSteps(
    async ({ file, answers }: { file: File[]; answers: Answers }) =>
      api.POST("/api/v1/surveys/{id}/outlines", {
        ...(await asForm({ ...answers, file })),
        params: { path, query: { progress: true } },
        ...IN_STEPS,
      }),
    true,
  );
  const figure = useMemo(() => withCorners(map.plotly, drawn?.corners ?? []), [map, drawn]);
  const questions = load.data?.questions ?? [];
  const upload = load.variables;

  const actions = !readOnly && !drawn && (
    <div className="row screen-only">
      <Button icon={FileUp} busy={load.isPending} onClick={() => input.current?.click()}>
        Outlines from a file
      </Button>
      {cells.map(({ name: cell = "Main" }) => (
        <Button key={cell} icon={PenLine} onClick={() => setDrawn({ cell, corners: [] })}>
          Draw {cell}
        </Button>
      ))}
    </div>
  );
  return (
    <Card title={map.title} actions={actions}>
      <input
        ref={input}
        type="file"
        multiple
        hidden
        onChange={(event) => {
          const file = [...(event.target.files ?? [])];
          if (file.length > 0) load.mutate({ file, answers: {} });
          event.target.value = "";
        }}
      />
      <div className="stack">
        {load.error && <Failure title="The outlines could not be read" error={load.error} />}
        {draw.error && <Failure title="The outline was not saved" error={draw.error} />}
        {upload && questions.some(({ option }) => option === "crs") ? (
          <Notice tone="warning" title="The outlines are in latitude and longitude">
            This survey names no coordinate system. Add it again with one, under “Read it
            differently”, or draw the outlines.
          </Notice>
        ) : (
          upload &&
          questions.length > 0 && (
            <Questions
              questions={questions}
              answers={upload.answers}
              submit="Use this outline"
              onAnswer={(answers) => load.mutate({ ...upload, answers })}
            />
          )
        )}
        {drawn && (
          <Notice tone="info" title={`Click each corner of ${drawn.cell}, along the dike's crest`}>
            <div className="row">
              <Button
                variant="primary"
                disabled={drawn.corners.length < 3}
                busy={draw.isPending}
                onClick={() => draw.mutate(drawn, { onSuccess: () => setDrawn(undefined) })}
              >
                Save outline
              </Button>
              <Button onClick={() => setDrawn({ ...drawn, corners: drawn.corners.slice(0, -1) })}>
                Take back a corner
              </Button>
              <Button onClick={() => setDrawn(undefined)}>Cancel</Button>
              <span className="muted">
                {drawn.corners.length} so far. Drag to zoom. The site's other surveys take it too.
              </span>
            </div>
          </Notice>
        )}
        <figure aria-label={map.title} className="survey-map">
          <Plot
            figure={figure}
            name={survey.name}
            onPoint={(x, y) => drawn && setDrawn({ ...drawn, corners: [...drawn.corners, [x, y]] })}
          />
        </figure>
      </div>
    </Card>
  );
}

function withCorners(plotly: Record<string, unknown>, corners: Corner[]) {
  const ring = [...corners, ...corners.slice(0, 1)];
  const trace = {
    type: "scatter",
    mode: "lines+markers",
    x: ring.map(([x]) => x),
    y: ring.map(([, y]) => y),
    line: { color: "#D55E00" },
    hoverinfo: "skip",
    showlegend: false,
  };
  // `uirevision` keeps the zoom while corners are added.
  const layout = { ...(plotly.layout as object), uirevision: "map" };
  return { ...plotly, layout, data: [...(plotly.data as object[]), trace] };
}
