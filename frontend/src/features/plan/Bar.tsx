import { type CSSProperties, type KeyboardEvent, type PointerEvent, useRef, useState } from "react";
import { DAYS_PER_YEAR } from "../../forms/entry";
import {
  type Change,
  isBar,
  isFilling,
  type Plan,
  type PlanEvent,
  snapped,
  stepFor,
} from "./events";
import { monthsOn } from "./time";

type Grip = "day" | "amount" | "duration";

interface BarProps {
  plan: Plan;
  event: PlanEvent;
  /** The lane's. Where cells take turns, the other lanes hold only repeats. */
  cell: number;
  /** The amount that would fill the lane's height. */
  scale: number;
  selected: boolean;
  /** Whether the fill stands above the allowable level during a filling that starts on `day`. */
  overfills: (day: number) => boolean;
  readOnly: boolean;
  onSelect: () => void;
  /** `gesture` is the same throughout one drag. */
  onChange: (change: Change, gesture: string) => void;
  onRemove: () => void;
}

const MONTH = DAYS_PER_YEAR / 12;
const SLOP_PX = 4;

export function percent(share: number): string {
  return `${100 * Math.max(0, Math.min(share, 1))}%`;
}

/** One event. Its body drags it in time, its top resizes it, and its side sets how long it lasts. */
export function Bar(props: BarProps) {
  const { plan, event, selected, overfills, readOnly, onSelect, onChange, onRemove } = props;
  const drag = useRef<(to: PointerEvent) => void>(undefined);
  // Held during a drag, or the largest bar would not seem to grow.
  const [heldScale, setHeldScale] = useState<number>();
  const scale = heldScale ?? props.scale;
  const step = stepFor(scale);
  const sized = isBar(event.kind);
  const byMonths = plan.horizon > 4 * DAYS_PER_YEAR;

  function grab(from: PointerEvent<HTMLElement>) {
    onSelect();
    const lane = from.currentTarget.parentElement?.getBoundingClientRect();
    if (readOnly || from.button !== 0 || !lane) return;
    const grip = ((from.target as HTMLElement).dataset.grip ?? "day") as Grip;
    let moved = false;
    from.currentTarget.setPointerCapture(from.pointerId);
    setHeldScale(scale);
    drag.current = (to) => {
      const [right, up] = [to.clientX - from.clientX, from.clientY - to.clientY];
      moved ||= Math.hypot(right, up) > SLOP_PX;
      if (!moved) return;
      const days = Math.round((right / lane.width) * plan.horizon);
      const changes: Record<Grip, number> = {
        day: byMonths
          ? monthsOn(event.day, Math.round(days / MONTH), plan.start)
          : event.day + days,
        amount: snapped(event.amount + (up / lane.height) * scale, step),
        duration: event.duration + days,
      };
      onChange({ [grip]: changes[grip] }, `drag ${from.timeStamp}`);
    };
  }

  function release() {
    drag.current = undefined;
    setHeldScale(undefined);
  }

  function press(key: KeyboardEvent) {
    if (readOnly || key.altKey || key.ctrlKey || key.metaKey) return;
    const big = key.shiftKey;
    const later = (sign: number) =>
      byMonths || big
        ? monthsOn(event.day, byMonths && big ? 12 * sign : sign, plan.start)
        : event.day + sign;
    const larger = (sign: number) => snapped(event.amount + sign * step * (big ? 10 : 1), step);
    const change: Change | undefined = {
      ArrowLeft: { day: later(-1) },
      ArrowRight: { day: later(1) },
      ArrowUp: sized ? { amount: larger(1) } : undefined,
      ArrowDown: sized ? { amount: larger(-1) } : undefined,
    }[key.key];
    if (change) onChange(change, `${event.place} ${key.key}`);
    else if (key.key === "Delete" || key.key === "Backspace") onRemove();
    else return;
    key.preventDefault();
  }

  const box = (day: number): CSSProperties => ({
    left: percent(day / plan.horizon),
    ...(sized && {
      width: percent(Math.min(event.duration, plan.horizon - day) / plan.horizon),
      height: percent(event.amount / scale),
    }),
  });
  const over = (day: number) => isFilling(event.kind) && overfills(day);
  const label = `${event.name}: ${plan.describe(event)}${over(event.day) ? ", overfills" : ""}`;
  const shape = sized ? "bar" : "bar bar-pin";
  const repeats = event.repeats
    .filter((_, n) => event.repeatCells[n] === props.cell)
    .map((day) => (
      <span
        key={day}
        className={`${shape} bar-repeat`}
        data-kind={event.kind}
        data-over={over(day)}
        title={`A repeat of ${event.name.toLowerCase()}`}
        style={box(day)}
        onPointerDown={onSelect}
      />
    ));
  if (event.cell !== props.cell) return repeats;
  return (
    <>
      {repeats}
      <button
        type="button"
        className={shape}
        data-over={over(event.day)}
        style={box(event.day)}
        data-kind={event.kind}
        data-place={event.place}
        title={label}
        aria-label={label}
        aria-pressed={selected}
        aria-describedby="timeline-help"
        onFocus={onSelect}
        onKeyDown={press}
        onPointerDown={grab}
        onPointerMove={(to) => drag.current?.(to)}
        onLostPointerCapture={release}
      >
        {!readOnly && sized && <span data-grip="amount" />}
        {!readOnly && selected && isFilling(event.kind) && <span data-grip="duration" />}
      </button>
      {selected && (
        <span
          className="bar-label"
          aria-hidden="true"
          data-side={event.day > plan.horizon / 2 ? "left" : "right"}
          style={{ left: percent(event.day / plan.horizon) }}
        >
          {!sized && `${event.name}: `}
          {plan.describe(event)}
        </span>
      )}
    </>
  );
}
