// What stands on the timeline: lifts, dike raises and the rest, seen alike as a time and an amount.
import { toStored, toText, type UnitView } from "../../forms/entry";
import { type Fields, getAt, type Path, placeOf, setAt } from "../../forms/paths";
import { descend, type JsonSchema, rootShape, type Shape } from "../../forms/schema";
import { formatNumber } from "../../ui/format";
import { cellsInTurn, type Scenario } from "../inputs/names";
import { dayOf, describeDay, momentOf, monthsOn } from "./time";

export const KINDS = {
  lift: { title: "Lift", amount: "thickness", list: () => ["schedule", "lifts"] },
  dredging: { title: "Dredging", amount: "volume", list: () => ["schedule", "dredging"] },
  raise: {
    title: "Dike raise",
    amount: "height",
    list: (cell: number) => ["site", "cells", cell, "dike", "raises"],
  },
  surcharge: { title: "Surcharge", amount: "load", list: () => ["schedule", "surcharges"] },
  excavation: { title: "Excavation", amount: "thickness", list: () => ["schedule", "excavations"] },
  drains: {
    title: "Vertical drains",
    amount: "spacing",
    list: () => ["schedule", "vertical_drains"],
  },
  underdrain: { title: "Underdrain", amount: "vacuum", list: () => ["schedule", "underdrains"] },
} satisfies Record<string, { title: string; amount: string; list: (cell: number) => Path }>;

export type Kind = keyof typeof KINDS;

export const ALL_KINDS = Object.keys(KINDS) as Kind[];

export function isFilling(kind: Kind): kind is "lift" | "dredging" {
  return kind === "lift" || kind === "dredging";
}

/** Drawn as a bar whose height is its amount. The other kinds are pins, which only move. */
export function isBar(kind: Kind): boolean {
  return isFilling(kind) || kind === "raise";
}

export interface PlanEvent {
  kind: Kind;
  path: Path;
  place: string;
  /** "Lift 3". */
  name: string;
  cell: number;
  day: number;
  duration: number;
  /** The days of its repeats. */
  repeats: number[];
  /** The cell of each repeat, which differs where cells take turns. */
  repeatCells: number[];
  /** In the shown units, as `unit` says. */
  amount: number;
  unit: string;
}

/** The days on which the event happens in one cell. */
export function daysIn(event: PlanEvent, cell: number): number[] {
  const repeats = event.repeats.filter((_, n) => event.repeatCells[n] === cell);
  return event.cell === cell ? [event.day, ...repeats] : repeats;
}

export type Change = Partial<Pick<PlanEvent, "day" | "duration" | "amount">>;

/** As in scenario/schedule.py. */
const CALENDAR_GRACE = 0.02;
const RECURRENCE = ["every", "count", "cells", "turn"];
const MOST_REPEATS_DRAWN = 200;
/** Round figures for the first event of a kind, in US and in SI units. */
const FIRST_AMOUNTS: Partial<Record<Kind, [number, number]>> = {
  lift: [3, 1],
  dredging: [100_000, 100_000],
  raise: [2, 0.5],
  surcharge: [200, 10],
  drains: [6, 2],
};

/** A scenario's events, and the scenarios that result from changing them. */
export class Plan {
  readonly events: PlanEvent[];
  readonly horizon: number;
  readonly start: string | null | undefined;
  readonly scenario: Scenario;
  private readonly root: Shape;
  private readonly view: UnitView;

  constructor(scenario: Scenario, schema: JsonSchema, view: UnitView) {
    this.scenario = scenario;
    this.root = rootShape(schema);
    this.view = view;
    this.start = scenario.start_date;
    this.horizon = dayOf(scenario.horizon, this.start);
    this.events = ALL_KINDS.flatMap((kind) =>
      kind === "raise"
        ? scenario.site.cells.flatMap((_, cell) => this.read(kind, cell))
        : this.read(kind, 0),
    );
  }

  /** How this schedule gives its fill. */
  get usualKind(): Kind {
    return this.list("dredging", 0).length > this.list("lift", 0).length ? "dredging" : "lift";
  }

  private list(kind: Kind, cell: number): Fields[] {
    return (getAt(this.scenario, KINDS[kind].list(cell)) ?? []) as Fields[];
  }

  private amountShape(kind: Kind): Shape {
    return descend(this.root, {}, [...KINDS[kind].list(0), 0, KINDS[kind].amount])[0];
  }

  private read(kind: Kind, ownCell: number): PlanEvent[] {
    const shape = this.amountShape(kind);
    return this.list(kind, ownCell).map((fields, index) => {
      const path = [...KINDS[kind].list(ownCell), index];
      const day = dayOf(fields.time, this.start);
      const every = dayOf(fields.every);
      const fitting = every >= 1 ? Math.ceil((this.horizon - day) / every) : 1;
      const count = Math.min(fitting, Number(fields.count ?? fitting), MOST_REPEATS_DRAWN);
      const cellOf = (repeat: number) => {
        const turns = Math.floor((repeat * every) / (dayOf(fields.turn) || every) + CALENDAR_GRACE);
        const inTurn = cellsInTurn(fields);
        const wanted = inTurn[(turns || 0) % inTurn.length] ?? fields.cell;
        const named = this.scenario.site.cells.findIndex(({ name }) => name === wanted);
        return named < 0 ? ownCell : named;
      };
      return {
        kind,
        path,
        place: placeOf(path),
        name: `${KINDS[kind].title} ${index + 1}`,
        cell: cellOf(0),
        day,
        duration: dayOf(fields.duration) || 0,
        repeats: Array.from({ length: count - 1 }, (_, n) => day + (n + 1) * every),
        repeatCells: Array.from({ length: count - 1 }, (_, n) => cellOf(n + 1)),
        amount: Number(toText(fields[KINDS[kind].amount], shape, this.view)) || 0,
        unit: shape["x-unit"]?.[this.view.shownUnits] ?? "",
      };
    });
  }

  /** "3 ft on 1 Aug 1971". */
  describe({ amount, unit, day, duration }: PlanEvent): string {
    const size = amount ? `${formatNumber(amount)} ${unit} ` : "";
    const lasting = duration > 0 ? `, over ${formatNumber(duration, 0)} days` : "";
    return `${size}on ${describeDay(day, this.start)}${lasting}`;
  }

  private stored(kind: Kind, amount: number): number {
    return toStored(amount, this.amountShape(kind)["x-unit"], this.view);
  }

  with({ kind, path }: PlanEvent, { day, duration, amount }: Change): Scenario {
    const fields = { ...(getAt(this.scenario, path) as Fields) };
    if (day !== undefined) {
      fields.time = momentOf(Math.max(0, Math.min(day, this.horizon)), this.start);
    }
    if (duration !== undefined) fields.duration = Math.max(0, Math.round(duration));
    if (amount !== undefined) fields[KINDS[kind].amount] = this.stored(kind, amount);
    return setAt(this.scenario, path, fields);
  }

  without({ kind, cell, path }: PlanEvent): Scenario {
    const rest = this.list(kind, cell).toSpliced(Number(path.at(-1)), 1);
    return setAt(this.scenario, KINDS[kind].list(cell), rest);
  }

  /** A first guess: channel sediment bulks to about twice its void ratio when it is pumped. */
  private channelVoidRatio(): number {
    const { void_ratio, compressibility: law } = this.scenario.materials[0] ?? {};
    const placed = void_ratio ?? (law?.law === "table" ? law.points[0]?.void_ratio : undefined);
    return Number(((placed ?? 8) / 2).toPrecision(2));
  }

  /** A new event like the last of its kind: on `day`, or else a year after the cell's last. */
  adding(kind: Kind, cell: number, day?: number) {
    const { cells } = this.scenario.site;
    const list = this.list(kind, cell);
    const days = this.events
      .filter((event) => event.kind === kind && event.day >= 0)
      .flatMap((event) => daysIn(event, cell));
    const next = days.length > 0 ? monthsOn(Math.max(...days), 12, this.start) : undefined;
    const when = day ?? next ?? (isFilling(kind) ? 0 : Math.round(this.horizon / 2));
    const us = this.view.shownUnits === "us";
    const amount = FIRST_AMOUNTS[kind]?.[us ? 0 : 1];
    const first: Fields = amount ? { [KINDS[kind].amount]: this.stored(kind, amount) } : {};
    // Without these the new event would be refused before it could be seen.
    if (kind === "dredging") first.void_ratio = this.channelVoidRatio();
    if (kind === "drains") first.diameter = this.stored(kind, us ? 0.2 : 0.06);
    const inCell = list.findLast((fields) => fields.cell === cells[cell]?.name);
    const like = Object.fromEntries(
      Object.entries(inCell ?? list.at(-1) ?? first).filter(([key]) => !RECURRENCE.includes(key)),
    );
    const where = kind !== "raise" && cells.length > 1 ? { cell: cells[cell]?.name } : {};
    const event = { ...like, ...where, time: momentOf(when, this.start) };
    const path = KINDS[kind].list(cell);
    const scenario = setAt(this.scenario, path, [...list, event]);
    // An event on or past the horizon would not be seen.
    if (when >= this.horizon - 1)
      scenario.horizon = momentOf(Math.ceil(monthsOn(when, 12, this.start)), this.start);
    const added = [...path, list.length];
    return { scenario, path: added, place: placeOf(added) };
  }
}

/** A round step of about a hundredth of `size`. */
export function stepFor(size: number): number {
  return 10 ** Math.round(Math.log10(size || 1) - 1.7);
}

/** At least one step. */
export function snapped(amount: number, step: number): number {
  return Number((Math.max(1, Math.round(amount / step)) * step).toPrecision(12));
}
