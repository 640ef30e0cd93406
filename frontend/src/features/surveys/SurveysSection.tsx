import { Map as MapIcon, Pencil, Plus, Trash2 } from "lucide-react";
import { useState } from "react";
import { Link, Navigate, useNavigate, useParams } from "react-router";
import { api, unwrap } from "../../api/client";
import { About } from "../../forms/Message";
import { LinkButton } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Field, FormButton } from "../../ui/Form";
import { formatDay } from "../../ui/format";
import { Notice } from "../../ui/Notice";
import { Empty, Loaded } from "../../ui/States";
import { Head, Table } from "../../ui/Table";
import { Warning } from "../help/Warnings";
import { useEditor } from "../inputs/editor";
import { useOpenScenario } from "../scenarios/ScenarioPage";
import { SheetView } from "../sheet/SheetView";
import { AddSurvey, OPTIONS_SCHEMA } from "./AddSurvey";
import { AgainstForecast, givesReadings } from "./AgainstForecast";
import { ForecastMap } from "./ForecastMap";
import { IntoScenario } from "./IntoScenario";
import { Outlines } from "./Outlines";
import { type Survey, useCells, useCutAndFill, useSurveys } from "./queries";
import "./surveys.css";

const dayOf = ({ document }: Survey) => formatDay(`${document.surveyed_on}T12:00`);

/** The site's surveys. The address names one, or is "new"; otherwise the newest shows. */
export function SurveysSection() {
  return (
    <About schema={OPTIONS_SCHEMA}>
      <Surveys />
    </About>
  );
}

function Surveys() {
  const { surveyId } = useParams();
  const { readOnly } = useEditor();
  const navigate = useNavigate();
  const list = `/scenarios/${useOpenScenario().scenario.id}/surveys`;
  return (
    <Loaded query={useSurveys()}>
      {(surveys) => {
        const shown = surveys.find(({ id }) => id === surveyId) ?? surveys.at(-1);
        if (!readOnly && (!shown || surveyId === "new")) {
          if (surveyId !== "new") return <Navigate to={`${list}/new`} replace />;
          return <AddSurvey onAdded={({ id }) => navigate(`${list}/${id}`)} />;
        }
        if (!shown) {
          return (
            <Card>
              <Empty icon={MapIcon} title="This site has no surveys">
                An engineer of the project can add one.
              </Empty>
            </Card>
          );
        }
        const earlier = surveys.slice(0, surveys.indexOf(shown));
        return (
          <>
            <SurveyList surveys={surveys} shown={shown} list={list} />
            {givesReadings(shown) && <AgainstForecast survey={shown} />}
            <Cells key={shown.id} survey={shown} />
            <Since key={`since ${shown.id}`} survey={shown} earlier={earlier} />
          </>
        );
      }}
    </Loaded>
  );
}

function SurveyList({ surveys, shown, list }: { surveys: Survey[]; shown: Survey; list: string }) {
  const { readOnly } = useEditor();
  const add = (
    <LinkButton icon={Plus} to={`${list}/new`}>
      Add a survey
    </LinkButton>
  );
  return (
    <Card flush title="Surveys" actions={!readOnly && add}>
      <Table label="Surveys">
        <Head titles={["Name", "Surveyed", "Kind", "Outlined", ""]} />
        <tbody>
          {surveys.toReversed().map((survey) => (
            <tr key={survey.id}>
              <th scope="row">
                {survey === shown ? (
                  <strong aria-current="true">{survey.name}</strong>
                ) : (
                  <Link to={`${list}/${survey.id}`}>{survey.name}</Link>
                )}
              </th>
              <td>{dayOf(survey)}</td>
              <td>{survey.document.file_kind}</td>
              <td>{survey.document.outlines?.map(({ cell }) => cell).join(", ") || "No cells"}</td>
              <td className="number">{!readOnly && <Changes survey={survey} />}</td>
            </tr>
          ))}
        </tbody>
      </Table>
    </Card>
  );
}

function Changes({ survey }: { survey: Survey }) {
  const params = { path: { id: survey.id }, header: { "If-Match": `"${survey.version}"` } };
  return (
    <>
      <FormButton
        button={{ variant: "quiet", icon: Pencil, "aria-label": `Edit ${survey.name}` }}
        title="Edit the survey"
        submit="Save"
        action={(field) => {
          const body = { name: field("name"), surveyed_on: field("surveyed_on") };
          return unwrap(api.PUT("/api/v1/surveys/{id}", { params, body }));
        }}
      >
        <Field name="name" label="Name" defaultValue={survey.name} required />
        <Field
          name="surveyed_on"
          label="Surveyed on"
          type="date"
          defaultValue={survey.document.surveyed_on}
          required
        />
      </FormButton>
      <FormButton
        button={{ variant: "quiet", icon: Trash2, "aria-label": `Delete ${survey.name}` }}
        title={`Delete “${survey.name}”?`}
        submit="Delete"
        danger
        action={() => unwrap(api.DELETE("/api/v1/surveys/{id}", { params }))}
      >
        <p>Its readings go with it. “Deleted items” in the project menu can restore both.</p>
      </FormButton>
    </>
  );
}

function Cells({ survey }: { survey: Survey }) {
  const { readOnly } = useEditor();
  return (
    <Loaded query={useCells(survey)}>
      {({ cells, sheet }) => {
        const [map, ...figures] = sheet.figures;
        const names = cells.map(({ name }) => name);
        return (
          <>
            {cells.length === 0 && (
              <Notice tone="info" title={sheet.verdict}>
                {sheet.warnings.map((warning) => (
                  <p key={warning}>
                    <Warning text={warning} />
                  </p>
                ))}
              </Notice>
            )}
            {map && <Outlines survey={survey} map={map} />}
            {cells.length > 0 && <SheetView sheet={{ ...sheet, figures }} />}
            {cells.length > 0 && !readOnly && <IntoScenario survey={survey} cells={names} />}
            {cells.length > 0 && !readOnly && map && <ForecastMap survey={survey} map={map} />}
          </>
        );
      }}
    </Loaded>
  );
}

function Since({ survey, earlier }: { survey: Survey; earlier: Survey[] }) {
  const [chosen, setChosen] = useState<string>();
  const other = earlier.find(({ id }) => id === chosen) ?? earlier.at(-1);
  if (!other) return null;
  const choices = earlier.toReversed().map((each) => [each.id, `${each.name}, ${dayOf(each)}`]);
  return (
    <section className="stack" aria-label="Cut and fill">
      <div className="form small-form">
        <Field
          name="since"
          label="Cut and fill since"
          choices={Object.fromEntries(choices)}
          onChange={(event) => setChosen(event.target.value)}
        />
      </div>
      <CutAndFill survey={survey} earlier={other} />
    </section>
  );
}

function CutAndFill({ survey, earlier }: { survey: Survey; earlier: Survey }) {
  return (
    <Loaded query={useCutAndFill(survey, earlier)}>
      {({ sheet }) => <SheetView sheet={sheet} brief />}
    </Loaded>
  );
}
