import { ArrowUpToLine } from "lucide-react";
import { useEffect, useRef, useState } from "react";
import { type Fields, getAt, same, setAt } from "../../forms/paths";
import { Button } from "../../ui/Button";
import { Notice } from "../../ui/Notice";
import { Failure } from "../../ui/States";
import { useEditor } from "../inputs/editor";
import { daysIn, isFilling, KINDS, type Plan, type PlanEvent } from "./events";
import { useLargestLift } from "./queries";

/** Left in the schedule at this size, the filling gives the search its material and duration. */
const TRACE = 1e-4;

interface LargestLiftProps {
  plan: Plan;
  /** A lift or a single dredging. Without one, a new filling is added after the last. */
  event?: PlanEvent;
  project: string;
  onSized: (place: string) => void;
}

export function LargestLift({ plan, event, project, onSized }: LargestLiftProps) {
  const { edit } = useEditor();
  const search = useLargestLift(project);
  const [keepLater, setKeepLater] = useState(false);
  const [refusal, setRefusal] = useState<string>();
  const latest = useRef(plan.scenario);
  useEffect(() => {
    latest.current = plan.scenario;
  });
  const hasLater = plan.events.some(
    (other) =>
      event && isFilling(other.kind) && daysIn(other, event.cell).some((day) => day > event.day),
  );

  const { cells } = plan.scenario.site;

  function size() {
    const { kind, cell } = event ?? { kind: plan.usualKind, cell: 0 };
    const { scenario, path, place } = event
      ? { ...event, scenario: plan.scenario }
      : plan.adding(kind, cell);
    const sized = (amount: number) => setAt(scenario, [...path, KINDS[kind].amount], amount);
    const { time, cell: name } = getAt(scenario, path) as Fields;
    const input = { units: scenario.units, scenario: sized(TRACE), time, cell: name };
    setRefusal(undefined);
    search.mutate(
      { ...input, keep_later: hasLater && keepLater },
      {
        onSuccess: ({ size, limit }) => {
          const amount = kind === "lift" ? size?.thickness : size?.channel_volume;
          if (!amount) return setRefusal(limit ?? "Nothing fits on that day.");
          if (!same(latest.current, plan.scenario)) {
            return setRefusal("The plan changed during the search. Ask again.");
          }
          edit(sized(amount));
          onSized(place);
        },
      },
    );
  }

  return (
    <div className="form-field">
      <Button icon={ArrowUpToLine} busy={search.isPending} onClick={size}>
        Largest lift that fits
      </Button>
      {hasLater && (
        <label className="form-check small">
          <input type="checkbox" checked={keepLater} onChange={() => setKeepLater(!keepLater)} />
          Leave room for later fillings
        </label>
      )}
      {!event && (
        <p className="form-help">
          {`Adds it a year after the last filling${cells.length > 1 ? ` of ${cells[0]?.name}` : ""}. To size another, choose its bar.`}
        </p>
      )}
      {refusal && <Notice tone="warning">{refusal}</Notice>}
      {search.error && <Failure error={search.error} />}
    </div>
  );
}
