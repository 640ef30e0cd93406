import { Trash2, X } from "lucide-react";
import { useEffect, useMemo, useRef, useState } from "react";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Warnings } from "../help/Warnings";
import { useEditor } from "../inputs/editor";
import { ScenarioForm } from "../inputs/ScenarioForm";
import { useOpenScenario } from "../scenarios/ScenarioPage";
import { AddButtons } from "./AddButtons";
import { isFilling, type Kind, Plan, type PlanEvent } from "./events";
import { FixedDrying } from "./FixedDrying";
import { LargestLift } from "./LargestLift";
import { Limits } from "./Limits";
import { LiveForecast } from "./LiveForecast";
import { NextQuestions } from "./NextQuestions";
import { type Preview, usePreview, useSavedPreview } from "./queries";
import { type Overfull, Timeline } from "./Timeline";
import { useBands } from "./useBands";
import "./plan.css";

function overfullSpells(preview: Preview | undefined): Overfull[] {
  const spells: Overfull[] = [];
  for (const { name, time, headroom, full_at } of preview?.capacity?.cells ?? []) {
    let spell: Overfull | undefined;
    for (const [row, day] of time.entries()) {
      if (full_at === null || day < full_at || (headroom[row] ?? 0) >= 0) spell = undefined;
      else if (spell) spell.to = day;
      else {
        spell = { cell: name, from: day, to: day };
        spells.push(spell);
      }
    }
  }
  return spells;
}

/** The schedule on a timeline, under a forecast that follows every change. */
export function PlanSection() {
  const { scenario, plain, edit, schema, shownUnits, readOnly } = useEditor();
  const { scenario: stored, unsaved } = useOpenScenario();
  const saved = useSavedPreview(stored.document, shownUnits);
  const live = usePreview(scenario, shownUnits);
  const range = useBands(live.preview, live.isCurrent ? scenario : undefined);
  const plan = useMemo(
    () => new Plan(plain, schema, { units: plain.units, shownUnits }),
    [plain, schema, shownUnits],
  );
  const [place, setPlace] = useState<string>();
  const selected = plan.events.find((event) => event.place === place);
  const cellIndex = selected?.cell ?? 0;
  const cell = scenario.site.cells[cellIndex];

  // A new bar takes the focus, so that the arrow keys move it at once.
  const toFocus = useRef<string>(undefined);
  useEffect(() => {
    const selector = toFocus.current;
    if (!selector) return;
    toFocus.current = undefined;
    const before = document.activeElement;
    // In a frame's time, because a menu that closes takes the focus back to its button.
    requestAnimationFrame(() => {
      const now = document.activeElement;
      const beganTyping = now !== before && now instanceof HTMLInputElement;
      if (!beganTyping) document.querySelector<HTMLElement>(selector)?.focus();
    });
  });

  function add(kind: Kind, toCell: number, day?: number) {
    const added = plan.adding(kind, toCell, day);
    edit(added.scenario);
    setPlace(added.place);
    toFocus.current = `.bar[data-place="${added.place}"]`;
  }

  function remove(event: PlanEvent) {
    edit(plan.without(event));
    setPlace(undefined);
    toFocus.current = ".plan-tools button";
  }

  const sizable = !selected || (isFilling(selected.kind) && selected.repeats.length === 0);
  return (
    <div className="plan">
      <LiveForecast live={live} saved={unsaved ? saved : undefined} range={range}>
        <Timeline
          plan={plan}
          overfull={overfullSpells(live.preview)}
          selected={selected}
          readOnly={readOnly}
          onSelect={(event) => setPlace(event.place)}
          onChange={(event, change, gesture) => edit(plan.with(event, change), gesture)}
          onRemove={remove}
          onAdd={(toCell, day) => add(plan.usualKind, toCell, day)}
        >
          {!readOnly && cell && (
            <AddButtons cell={cell} usual={plan.usualKind} onAdd={(kind) => add(kind, cellIndex)} />
          )}
        </Timeline>
      </LiveForecast>
      <div className="plan-side screen-only">
        <Card
          title={selected?.name ?? "Limits"}
          actions={
            selected && (
              <div className="row">
                {!readOnly && (
                  <Button
                    variant="quiet"
                    icon={Trash2}
                    title="Delete"
                    aria-label={`Delete ${selected.name}`}
                    onClick={() => remove(selected)}
                  />
                )}
                <Button
                  variant="quiet"
                  icon={X}
                  title="Back to the limits"
                  aria-label="Back to the limits"
                  onClick={() => setPlace(undefined)}
                />
              </div>
            )
          }
        >
          {!readOnly && cell?.dike && sizable && (
            <LargestLift
              key={`size ${place}`}
              plan={plan}
              event={selected}
              project={stored.project_id}
              onSized={setPlace}
            />
          )}
          {selected ? (
            <ScenarioForm
              key={place}
              at={selected.path}
              omit={scenario.site.cells.length > 1 ? [] : ["cell", "cells", "turn"]}
            />
          ) : (
            <Limits />
          )}
        </Card>
      </div>
      <div className="stack">
        <NextQuestions />
        <FixedDrying />
        <Warnings texts={live.preview?.sheet.warnings ?? []} />
        {scenario.description && (
          <Card title="About this scenario">
            <p className="prose">{scenario.description}</p>
          </Card>
        )}
      </div>
    </div>
  );
}
