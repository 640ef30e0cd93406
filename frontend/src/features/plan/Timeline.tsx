import type { MouseEvent, ReactNode } from "react";
import { Bar, percent } from "./Bar";
import { ALL_KINDS, type Change, daysIn, isBar, KINDS, type Plan, type PlanEvent } from "./events";
import "./Timeline.css";

/** A spell in which a cell is overfull, in days. */
export interface Overfull {
  cell: string;
  from: number;
  to: number;
}

interface TimelineProps {
  plan: Plan;
  overfull: Overfull[];
  selected?: PlanEvent;
  readOnly: boolean;
  onSelect: (event: PlanEvent) => void;
  onChange: (event: PlanEvent, change: Change, gesture: string) => void;
  onRemove: (event: PlanEvent) => void;
  onAdd: (cell: number, day: number) => void;
  /** Buttons, beside the key. */
  children: ReactNode;
}

const MOST_BARS = 400;
/** Leaves room above the largest bar to drag it higher. */
const HEADROOM = 1.4;
const NEAR_DAYS = 0.5;

/** A lane for each cell, on the same time scale as the plot above it. */
export function Timeline(props: TimelineProps) {
  const { plan, overfull, selected, readOnly, onSelect, onChange, onRemove, onAdd } = props;
  const { cells } = plan.scenario.site;
  const events = plan.events.filter(({ day }) => day >= 0 && day <= plan.horizon);
  if (events.length > MOST_BARS) {
    return <p className="muted">There are too many events to drag. Edit them under Schedule.</p>;
  }
  const bars = events.filter(({ kind }) => isBar(kind));
  const scaleOf = ({ unit }: PlanEvent) =>
    HEADROOM * Math.max(0, ...bars.filter((e) => e.unit === unit).map((e) => e.amount)) || 1;

  function addAt(click: MouseEvent<HTMLElement>, cell: number) {
    if (readOnly || click.target !== click.currentTarget) return;
    const lane = click.currentTarget.getBoundingClientRect();
    onAdd(cell, Math.round(((click.clientX - lane.left) / lane.width) * plan.horizon));
  }

  const kinds = ALL_KINDS.filter((k) => events.some((e) => e.kind === k));
  return (
    <div className="timeline" data-lanes={cells.length > 1 ? "many" : "one"}>
      {cells.map(({ name }, cell) => (
        <fieldset
          key={cell}
          className="timeline-lane"
          aria-label={`Timeline of ${name}`}
          onDoubleClick={(click) => addAt(click, cell)}
        >
          <span className="timeline-name">{cells.length > 1 && name}</span>
          {overfull
            .filter((spell) => spell.cell === name)
            .map(({ from, to }) => (
              <span
                key={from}
                className="timeline-overfull"
                style={{
                  left: percent(from / plan.horizon),
                  width: percent((to - from) / plan.horizon),
                }}
              />
            ))}
          {events
            .filter((event) => daysIn(event, cell).length > 0)
            .map((event) => (
              <Bar
                key={event.place}
                plan={plan}
                event={event}
                cell={cell}
                scale={scaleOf(event)}
                selected={event.place === selected?.place}
                overfills={(day) =>
                  overfull.some(
                    (spell) =>
                      spell.cell === name &&
                      spell.from <= day + event.duration + NEAR_DAYS &&
                      spell.to >= day,
                  )
                }
                readOnly={readOnly}
                onSelect={() => onSelect(event)}
                onChange={(change, gesture) => onChange(event, change, gesture)}
                onRemove={() => onRemove(event)}
              />
            ))}
        </fieldset>
      ))}
      <div className="row spread">
        {props.children}
        <p className="timeline-key row small muted">
          {kinds.map((kind) => (
            <span key={kind}>
              <i data-kind={kind} /> {KINDS[kind].title}
            </span>
          ))}
          {overfull.length > 0 && (
            <span>
              <i data-over="true" /> Over the allowable level
            </span>
          )}
        </p>
      </div>
      <p id="timeline-help" className="small muted screen-only">
        {readOnly
          ? "Choose a bar to see its figures."
          : "Drag a bar to move it, or its top to resize it; the arrow keys do the same. Double-click a gap to add one."}
      </p>
    </div>
  );
}
