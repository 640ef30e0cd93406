import { FileUp, PenLine } from "lucide-react";
import { useRef, useState } from "react";
import { api, type Schemas, unwrap } from "../../api/client";
import { asForm } from "../../api/upload";
import { useChange } from "../../api/useChange";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Notice } from "../../ui/Notice";
import { Failure } from "../../ui/States";
import { useEditor } from "../inputs/editor";
import { useOpenScenario } from "../scenarios/ScenarioPage";
import { type Corner, Drawing, type Pen } from "./Drawing";
import { KeepZone } from "./KeepZone";
import { Questions } from "./Questions";
import { type Answers, IN_STEPS, type Survey, useSteps } from "./queries";

/** The survey's map, on which cells and zones are outlined. */
export function Outlines({ survey, map }: { survey: Survey; map: Schemas["Figure"] }) {
  const { readOnly } = useEditor();
  const { scenario, unsaved, save } = useOpenScenario();
  const cells = scenario.document.site?.cells ?? [];
  // Without a cell, it is a zone.
  const [drawn, setDrawn] = useState<{ cell?: string; corners: Corner[] }>();
  const [zoned, setZoned] = useState<string[]>();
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
  const questions = load.data?.questions ?? [];
  const upload = load.variables;

  const stop = () => setDrawn(undefined);
  const { cell, corners = [] } = drawn ?? {};
  const pen: Pen | undefined = drawn && {
    title: `Click each corner of ${cell ? `${cell}, along the dike's crest` : "the zone"}`,
    hint: cell && "The site's other surveys take it too.",
    corners,
    onChange: (corners) => setDrawn({ cell, corners }),
    onCancel: stop,
    finish: cell ? (
      <Button
        variant="primary"
        disabled={corners.length < 3}
        busy={draw.isPending}
        onClick={() => draw.mutate({ cell, corners }, { onSuccess: stop })}
      >
        Save outline
      </Button>
    ) : (
      <KeepZone
        survey={survey}
        corners={corners}
        onKept={(notes) => {
          setZoned(notes);
          stop();
        }}
      />
    ),
  };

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
      {!!survey.document.outlines?.length && (
        <Button icon={PenLine} onClick={() => save(() => setDrawn({ corners: [] }))}>
          Draw a zone
        </Button>
      )}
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
            This survey names no coordinate system. Add it again with one, under “Change how the
            file is read”, or draw the outlines.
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
        {zoned && unsaved && (
          <Notice tone="good" title="The scenario has changed. Save it to keep this.">
            {zoned.join(" ")} It is listed under the cell's Zones, on the Site page.
          </Notice>
        )}
        <Drawing map={map} name={survey.name} pen={pen} />
      </div>
    </Card>
  );
}
