import { Plus, Trash2 } from "lucide-react";
import { Messages } from "../../forms/Messages";
import { setAt } from "../../forms/paths";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Segmented } from "../../ui/Segmented";
import { SiteSketch } from "../inputs/SiteSketch";
import { borrowsGround, OF_EVERY_DIKE, withCellRemoved, withNewCell } from "./answers";
import { Question, Questions, useAnswers } from "./Question";

const KINDS = [
  { value: "in use", label: "In use, with fill in it" },
  { value: "new", label: "New and empty" },
];

const DIKE_HELP: Partial<Record<(typeof OF_EVERY_DIKE)[number], string>> = {
  raise_step: "How much one raise adds. 2 ft (0.61 m) unless set.",
  highest_crest: "The elevation that no raise may pass. There is no limit unless set.",
};

export function SiteStep() {
  const { answers, edit } = useAnswers();
  const { site: kind } = answers.choices;
  return (
    <>
      <Card title="Is the site new, or in use?">
        <div>
          <Segmented
            label="Is the site new, or in use?"
            options={KINDS}
            value={kind ?? ""}
            onChange={(next) => edit(setAt(answers, ["choices", "site"], next))}
          />
        </div>
        {kind && (
          <Questions>
            <Question at={["site", "name"]} label="Name of the site" help="" />
            <Question
              at={["start_date"]}
              label={kind === "new" ? "Start date" : "Date of the survey"}
              help="The forecast starts on this day."
            />
            <Question at={["site", "datum"]} />
            <Question
              at={["site", "water_level"]}
              help="The mean elevation of the water outside the dikes. Left blank, fill can dry at any level."
            />
          </Questions>
        )}
      </Card>
      {kind && (
        <>
          {answers.site.cells.map((_, index) => (
            <CellCard key={index} index={index} />
          ))}
          <div>
            <Button icon={Plus} onClick={() => edit(withNewCell(answers))}>
              Add a cell
            </Button>
          </div>
          <Card title="Every dike">
            <Questions>
              {OF_EVERY_DIKE.map((key) => (
                <Question key={key} at={["site", "cells", 0, "dike", key]} help={DIKE_HELP[key]} />
              ))}
            </Questions>
          </Card>
        </>
      )}
    </>
  );
}

function CellCard({ index }: { index: number }) {
  const { answers, whole, edit } = useAnswers();
  const at = ["site", "cells", index];
  const cell = whole.site.cells[index];
  const title = `Cell ${cell?.name}`;
  const isNew = answers.choices.site === "new";
  const hasFloor = (cell?.history?.fill_thickness ?? cell?.floor_elevation) != null;
  const remove = index > 0 && (
    <Button variant="quiet" icon={Trash2} onClick={() => edit(withCellRemoved(answers, index))}>
      Remove
    </Button>
  );
  return (
    <fieldset className="setup-cell" aria-label={title}>
      <Card title={title} actions={remove}>
        <div className="beside beside-wide">
          <Questions>
            <Question at={[...at, "name"]} help="" />
            <Question at={[...at, "area"]} label="Area" help="Inside the dike." />
            {isNew ? (
              <Question at={[...at, "floor_elevation"]} blank="" help="Of the ground inside." />
            ) : (
              <>
                <Question at={[...at, "history", "since"]} help="A year, or a date." />
                <Question at={[...at, "history", "surface_elevation"]} help="Its mean elevation." />
              </>
            )}
            <Question at={[...at, "dike", "crest_elevation"]} help="Of the dike’s lowest point." />
            {!isNew && index > 0 && <SameGround index={index} />}
            {!borrowsGround(answers, index) && <Ground index={index} />}
            {!!cell?.foundation.length && (
              <Question
                at={[...at, "dike", "built"]}
                label="Dike built or last raised"
                help="A year, or a date. Left blank, it is taken to have stopped sinking under its own weight, which overstates the room."
              />
            )}
          </Questions>
          {hasFloor ? (
            <SiteSketch index={index} />
          ) : (
            <p className="beside-empty muted">A section is drawn here.</p>
          )}
        </div>
      </Card>
    </fieldset>
  );
}

function Ground({ index }: { index: number }) {
  const at = ["site", "cells", index];
  return (
    <>
      {useAnswers().answers.choices.site === "in use" && (
        <>
          <Question at={[...at, "history", "fill_thickness"]} help="As a boring found it." />
          <Question
            at={[...at, "floor_elevation"]}
            label="Or the original ground"
            blank=""
            help="Its elevation before any fill, if the thickness is not known."
          />
        </>
      )}
      <Question
        at={[...at, "foundation", 0, "thickness"]}
        label="Soft ground under it"
        help="The thickness of soft clay under the fill. Leave it blank for firm ground."
      />
    </>
  );
}

function SameGround({ index }: { index: number }) {
  const { answers, edit, problems } = useAnswers();
  const isSame = borrowsGround(answers, index);
  const first = answers.site.cells[0]?.name;
  const isFaulty = problems.some(
    ({ place }) => place === `site.cells[${index}].history.fill_thickness`,
  );
  const message = `this needs both surfaces in plain numbers, above the floor of ${first}`;
  return (
    <div className="form-field">
      <label className="form-check">
        <input
          type="checkbox"
          checked={isSame}
          onChange={() => edit(setAt(answers, ["choices", "sameGround", index], !isSame))}
        />
        On the same ground as {first}
      </label>
      <Messages problems={isSame && isFaulty ? [{ message }] : []} />
      <p className="form-help">
        The same floor and soft clay, with fill up to its own surface. The forecast lists this as
        borrowed. Untick it if this cell has a boring.
      </p>
    </div>
  );
}
