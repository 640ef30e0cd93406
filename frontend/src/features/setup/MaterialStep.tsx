import type { Schemas } from "../../api/client";
import { setAt } from "../../forms/paths";
import { Card } from "../../ui/Card";
import { HelpLink } from "../../ui/Help";
import { Notice } from "../../ui/Notice";
import { Beside } from "../inputs/Beside";
import { borrowedBy, hasLimits, inWords, limitsInWords } from "../inputs/estimates";
import { LibraryButton } from "../inputs/LibraryButton";
import { CURVES, LAWS } from "../inputs/MaterialEditor";
import { useCurves, useLibrary } from "../inputs/queries";
import { ScenarioForm } from "../inputs/ScenarioForm";
import { typicalClays } from "./answers";
import { Question, Questions, useAnswers } from "./Question";

const MUD = ["materials", 0];
const CLAY = ["materials", 1];

function muds({ materials }: Schemas["Library"]) {
  return materials.filter(({ compressibility }) => compressibility);
}

export function MaterialStep() {
  const { answers, whole, edit, shownUnits } = useAnswers();
  const curves = useCurves(whole, 0, shownUnits);
  const library = useLibrary(answers.units).data?.materials ?? [];
  const [mud, clay] = whole.materials;
  if (!mud) return null;
  const borrowed = borrowedBy(mud, library);
  const isTested = LAWS.some((law) => mud[law]);
  const isTypical = clay && library.some((entry) => limitsInWords(entry) === limitsInWords(clay));
  return (
    <>
      <Card
        title="The dredged mud"
        actions={
          <LibraryButton
            label="Take from the library"
            shelf={muds}
            onChoose={(entry) => edit(setAt(answers, MUD, { ...entry, name: mud.name }))}
          />
        }
      >
        <p className="muted">
          Give its Atterberg limits, its laboratory curves, or both. The limits supply an estimate
          of whatever was not tested.
        </p>
        <Questions>
          <Question at={[...MUD, "liquid_limit"]} help="In percent." />
          <Question at={[...MUD, "plastic_limit"]} />
          <Question at={[...MUD, "specific_gravity"]} />
        </Questions>
        {borrowed && (
          <Notice tone="info">
            The library’s “{borrowed.entry.name}” supplies the {inWords(borrowed.parts)}, whatever
            the limits above.
          </Notice>
        )}
      </Card>
      {clay && (
        <Card
          title="The soft ground"
          actions={
            <LibraryButton
              label="Take another typical clay"
              shelf={typicalClays}
              onChoose={(entry) => edit(setAt(answers, CLAY, entry))}
            />
          }
        >
          {isTypical && (
            <Notice tone="info">
              These are typical figures, of the library’s “{clay.name}”, and the forecast lists them
              as borrowed. Replace them if you have a boring.
            </Notice>
          )}
          <Questions>
            <Question at={[...CLAY, "liquid_limit"]} label="LL of the clay" help="In percent." />
            <Question at={[...CLAY, "plastic_limit"]} label="PL of the clay" />
            <Question at={[...CLAY, "water_content"]} />
          </Questions>
        </Card>
      )}
      {LAWS.map((law) => (
        <Card key={law} title={`${CURVES[law]} of the mud`}>
          <Beside name={`${CURVES[law]} curve`} figure={curves.data?.[law]} query={curves}>
            <p className="muted">
              Paste a laboratory table with its headings, or leave this empty for an estimate.
            </p>
            <ScenarioForm at={[...MUD, law]} />
          </Beside>
        </Card>
      ))}
      {(isTested || mud.drying || mud.void_ratio != null) && (
        <Card title="Other test results">
          {!hasLimits(mud) && !mud.drying && (
            <Notice tone="warning">
              <p>
                With neither Atterberg limits nor drying limits, the mud will not dry in the
                forecast. <HelpLink topic="theory.md#drying" />
              </p>
            </Notice>
          )}
          <ScenarioForm at={MUD} only={["void_ratio", "drying"]} />
        </Card>
      )}
    </>
  );
}
