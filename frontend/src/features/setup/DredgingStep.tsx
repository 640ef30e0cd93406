import { Card } from "../../ui/Card";
import { Segmented } from "../../ui/Segmented";
import { FillingTables, Overflow } from "../inputs/FillingTables";
import type { Scenario } from "../inputs/names";
import { LiveForecast } from "../plan/LiveForecast";
import { usePreview } from "../plan/queries";
import { type Choices, withDredgingAs } from "./answers";
import { Question, Questions, useAnswers } from "./Question";

const WAYS: { value: Choices["dredging"]; label: string }[] = [
  { value: "steady", label: "The same each time" },
  { value: "table", label: "A table of dates" },
];

export function DredgingStep() {
  const { answers, edit, accepted } = useAnswers();
  const { dredging } = answers.choices;
  return (
    <div className="with-forecast">
      {accepted && <Forecast scenario={accepted} />}
      <Card title="The dredging">
        <div>
          <Segmented
            label="How the dredging is given"
            options={WAYS}
            value={dredging}
            onChange={(next) => edit(withDredgingAs(answers, next))}
          />
        </div>
        {dredging === "steady" ? <Steady /> : <FillingTables />}
        <Overflow />
        <Questions>
          <Question
            at={["horizon"]}
            label="Time to forecast"
            help="As long as the site must last."
            inYears
          />
        </Questions>
      </Card>
    </div>
  );
}

function Forecast({ scenario }: { scenario: Scenario }) {
  const { shownUnits, problems } = useAnswers();
  const live = usePreview(scenario, shownUnits);
  const [problem] = problems;
  return <LiveForecast live={problem ? { ...live, error: new Error(problem.message) } : live} />;
}

function Steady() {
  const { site, start_date } = useAnswers().answers;
  const names = site.cells.map(({ name }) => name);
  const at = ["schedule", "dredging", 0];
  return (
    <Questions>
      <Question at={[...at, "volume"]} />
      <Question at={[...at, "every"]} help="From one dredging to the next." inYears />
      <Question
        at={[...at, "time"]}
        label="First dredging"
        blank={start_date ?? "0"}
        help="The day that pumping starts."
      />
      <Question at={[...at, "duration"]} />
      <Question at={[...at, "water_content"]} />
      <Question at={[...at, "void_ratio"]} label="Or the void ratio" help="In the channel." />
      <Question at={[...at, "sand_fraction"]} />
      {names.length > 1 && (
        <>
          <Question
            at={[...at, "cells"]}
            blank={names.join(", ")}
            help="The order in which they are used. One may be named twice."
          />
          <Question
            at={[...at, "turn"]}
            help="Left blank, each dredging goes to the next cell."
            inYears
          />
        </>
      )}
    </Questions>
  );
}
