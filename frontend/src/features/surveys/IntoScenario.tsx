import { useMutation } from "@tanstack/react-query";
import { useState } from "react";
import { api, type Schemas, unwrap } from "../../api/client";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Field, FormDialog } from "../../ui/Form";
import { Notice } from "../../ui/Notice";
import { Failure } from "../../ui/States";
import { useEditor } from "../inputs/editor";
import { useOpenScenario } from "../scenarios/ScenarioPage";
import type { Survey } from "./queries";

/** Puts the measured cells into the unsaved scenario, where the change can be seen and undone. */
export function IntoScenario({ survey, cells }: { survey: Survey; cells: string[] }) {
  const { scenario, unsaved } = useOpenScenario();
  const { edit } = useEditor();
  const [only, setOnly] = useState("");
  const [asksSince, setAsksSince] = useState(false);
  const chosen = only ? [only] : cells;
  const params = { path: { id: scenario.id, survey_id: survey.id } };
  const put = useMutation({
    mutationFn: (asked: Omit<Schemas["SurveyUse"], "cells">) =>
      unwrap(
        api.POST("/api/v1/scenarios/{id}/surveys/{survey_id}/use", {
          params,
          body: { ...asked, cells: chosen },
        }),
      ),
    onSuccess: (used) => edit(used.scenario),
  });
  const lacksHistory = scenario.document.site?.cells?.some(
    ({ name = "", history }) => chosen.includes(name) && !history,
  );
  return (
    <Card title="Put it into the scenario">
      <div className="form stack">
        <p className="muted">
          Either use sets the areas and the crest too. As today's surface, it starts the forecast on
          the day of the survey.
        </p>
        {cells.length > 1 && (
          <div className="small-form">
            <Field
              name="cell"
              label="For"
              choices={{
                "": "Every outlined cell",
                ...Object.fromEntries(cells.map((c) => [c, c])),
              }}
              onChange={(event) => setOnly(event.target.value)}
            />
          </div>
        )}
        <div className="row">
          <Button
            disabled={unsaved}
            busy={put.isPending}
            onClick={() => (lacksHistory ? setAsksSince(true) : put.mutate({ use: "history" }))}
          >
            Use as today's surface
          </Button>
          <Button
            disabled={unsaved}
            busy={put.isPending}
            onClick={() => put.mutate({ use: "floor" })}
          >
            Use as an empty floor
          </Button>
          {unsaved && !put.data && <span className="muted">Save your changes first.</span>}
        </div>
        {put.error && !asksSince && <Failure title="Nothing was changed" error={put.error} />}
        {put.data && unsaved && (
          <Notice tone="good" title="The scenario has changed. Save it to keep this.">
            {put.data.notes.map((note) => (
              <p key={note}>{note}</p>
            ))}
          </Notice>
        )}
      </div>
      {asksSince && (
        <FormDialog
          title="When did filling begin?"
          submit="Use the survey"
          action={(field) => put.mutateAsync({ use: "history", since: field("since") })}
          onClose={() => setAsksSince(false)}
        >
          <Field
            name="since"
            label="In use since"
            type="date"
            help="The cell's floor and foundation are taken to be as they were then."
            required
          />
        </FormDialog>
      )}
    </Card>
  );
}
