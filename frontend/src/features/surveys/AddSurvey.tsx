import { useState } from "react";
import { api, type Schemas } from "../../api/client";
import { asForm } from "../../api/upload";
import { Fold } from "../../forms/Fold";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { FileDrop } from "../../ui/FileDrop";
import { Field } from "../../ui/Form";
import { Failure } from "../../ui/States";
import { useOpenScenario } from "../scenarios/ScenarioPage";
import { SheetView } from "../sheet/SheetView";
import { Questions, StepProgress } from "./Questions";
import { type Answers, IN_STEPS, type Step, type Survey, useSteps } from "./queries";

interface Upload {
  file: File[];
  answers: Answers;
}

const LENGTHS = { "": "As in the file", m: "Metres", ft: "Feet", "us-ft": "US survey feet" };
const OPTIONS = [
  { name: "crs", label: "Coordinate system (crs)", help: "If the file names none: EPSG:2284." },
  { name: "horizontal_unit", label: "Horizontal unit", choices: LENGTHS },
  { name: "vertical_unit", label: "Vertical unit", choices: LENGTHS },
  { name: "datum_shift", label: "Datum shift", help: "Added to every elevation." },
  { name: "spikes", label: "Spikes", choices: { "": "Warn", level: "Level", keep: "Keep" } },
  { name: "nodata", label: "Value of gaps (nodata)" },
  { name: "max_gap", label: "Widest gap to bridge" },
  { name: "columns", label: "Columns", help: "Easting, northing and elevation: 3,2,4." },
];

/** Lets the reader's messages name these options by their labels. */
export const OPTIONS_SCHEMA = {
  properties: Object.fromEntries(OPTIONS.map(({ name, label }) => [name, { title: label }])),
};

/** From a dropped file to a stored survey, by way of what was understood. */
export function AddSurvey({ onAdded }: { onAdded: (survey: Survey) => void }) {
  const { scenario, units } = useOpenScenario();
  const [asked, setAsked] = useState<Step["questions"]>([]);
  const params = { path: { id: scenario.links.site }, query: { progress: true } };
  const read = useSteps(async ({ file, answers }: Upload) =>
    api.POST("/api/v1/sites/{id}/surveys/draft", {
      ...(await asForm({ ...answers, file, units })),
      params,
      ...IN_STEPS,
    }),
  );
  const { sheet, draft } = (read.data?.result ?? {}) as Partial<Schemas["MeasuredSurvey"]>;
  const keep = useSteps(async ({ file, answers, heading }: Upload & { heading: Answers }) => {
    const send = async (parts: Parameters<typeof asForm>[0]) =>
      api.POST("/api/v1/sites/{id}/surveys", {
        ...(await asForm({ ...heading, ...parts })),
        params,
        ...IN_STEPS,
      });
    const sent = await send({ draft });
    // The draft is gone once another file has been read, as in a second tab.
    return sent.response.status === 404 ? send({ ...answers, file }) : sent;
  }, true);

  function readWith(upload: Upload) {
    keep.reset();
    read.mutate(upload, {
      onSuccess: ({ questions }) =>
        setAsked((old) => [
          ...old.filter((each) => !questions.some(({ option }) => option === each.option)),
          ...questions,
        ]),
    });
  }

  const upload = read.variables;
  if (!upload) {
    return (
      <Card>
        <FileDrop
          title="Drop a survey here"
          multiple
          busy={false}
          onFiles={(file) => readWith({ file, answers: {} })}
        >
          GeoTIFF, ASCII grid, LandXML or a file of points, with its .prj if it has one; or a zip.
          You see what was understood before anything is saved.
        </FileDrop>
      </Card>
    );
  }

  const name = upload.file[0]?.name ?? "";
  const busy = read.isPending ? read : keep.isPending && keep;
  const forget = () => {
    read.reset();
    setAsked([]);
  };
  const questions = (
    <Questions
      questions={asked}
      answers={upload.answers}
      submit="Read again"
      onAnswer={(answers) => readWith({ ...upload, answers })}
    >
      <Fold title="More options" opened={!!sheet}>
        <div className="form-fields">
          {OPTIONS.filter(({ name }) => !asked.some(({ option }) => option === name)).map(
            (each) => (
              <Field key={each.name} {...each} defaultValue={upload.answers[each.name]} />
            ),
          )}
        </div>
      </Fold>
    </Questions>
  );
  return (
    <>
      <Card title={name} actions={!busy && <Button onClick={forget}>Choose another file</Button>}>
        {busy && <StepProgress step={busy.step} />}
        <div hidden={!!busy}>
          <div className="stack">
            {read.error && <Failure title="The survey could not be read" error={read.error} />}
            {keep.error && <Failure title="The survey was not saved" error={keep.error} />}
            {sheet && (
              <form
                className="form stack"
                onSubmit={(event) => {
                  event.preventDefault();
                  const heading = Object.fromEntries(new FormData(event.currentTarget)) as Answers;
                  keep.mutate(
                    { ...upload, heading },
                    { onSuccess: ({ result }) => onAdded(result as Survey) },
                  );
                }}
              >
                <div className="form-fields">
                  <Field name="name" label="Name" defaultValue={name.replace(/\.\w+$/, "")} />
                  <Field
                    name="surveyed_on"
                    label="Surveyed on"
                    type="date"
                    defaultValue={name.match(/\d{4}-\d\d-\d\d/)?.[0]}
                    required
                  />
                </div>
                <div className="row">
                  <Button type="submit" variant="primary">
                    Save survey
                  </Button>
                </div>
              </form>
            )}
            {!read.isPending && (
              <div className="form">
                {sheet ? <Fold title="Change how the file is read">{questions}</Fold> : questions}
              </div>
            )}
          </div>
        </div>
      </Card>
      {sheet && <SheetView sheet={{ ...sheet, tables: [] }} brief />}
    </>
  );
}
