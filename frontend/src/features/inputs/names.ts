import type { Schemas } from "../../api/client";
import { getAt, isFields, type Path, placeOf } from "../../forms/paths";
import type { FormContext } from "../../forms/scope";

export type Scenario = Schemas["Scenario"];

export function formContext({ site, materials, start_date }: Scenario): FormContext {
  return {
    cells: site.cells.map((cell) => cell.name ?? "Main"),
    materials: materials.map((material) => material.name),
    startDate: start_date,
  };
}

/** "Mud", or else "Mud 2", "Mud 3"... */
export function freeName(wanted: string, taken: { name: string }[]): string {
  let name = wanted;
  for (let n = 2; taken.some((other) => other.name === name); n++) name = `${wanted} ${n}`;
  return name;
}

function mapObjects(value: unknown, change: (fields: Record<string, unknown>) => object): unknown {
  if (Array.isArray(value)) return value.map((item) => mapObjects(item, change));
  if (!isFields(value)) return value;
  const inner = Object.entries(value).map(([key, item]) => [key, mapObjects(item, change)]);
  return change(Object.fromEntries(inner));
}

/** The cells that take a dredging in turn. While they are typed, they are text. */
export function cellsInTurn({ cells, volume }: Record<string, unknown>): string[] {
  if (volume === undefined || !cells) return [];
  return Array.isArray(cells)
    ? cells
    : String(cells)
        .split(",")
        .map((name) => name.trim());
}

/** If the edit renamed a cell or a material, whatever named it follows. */
export function followRenaming(before: Scenario, after: Scenario, edited: Path): Scenario {
  const [, field] = /^(?:site\.)?(cell|material)s\[\d+\]\.name$/.exec(placeOf(edited)) ?? [];
  const [was, is] = [getAt(before, edited), getAt(after, edited)];
  const namesakes = (field === "cell" ? before.site.cells : before.materials).filter(
    ({ name }) => name === was,
  );
  if (!field || namesakes.length !== 1) return after;
  return mapObjects(after, (fields) => {
    const inTurn = field === "cell" ? cellsInTurn(fields) : [];
    if (inTurn.length > 0)
      return { ...fields, cells: inTurn.map((name) => (name === was ? is : name)) };
    return fields[field] === was ? { ...fields, [field]: is } : fields;
  }) as Scenario;
}

/** With one cell, events need not name it; with a second, they must. */
export function namingFirstCell(scenario: Scenario): Scenario {
  const cell = scenario.site.cells[0]?.name;
  const named = <T>(part: T) =>
    mapObjects(part, (fields) =>
      "time" in fields && !fields.cells ? { ...fields, cell: fields.cell ?? cell } : fields,
    ) as T;
  const { schedule, site } = scenario;
  return {
    ...scenario,
    schedule: named(schedule),
    site: { ...site, readings: named(site.readings) },
  };
}

/** The cell goes, and with it whatever happens in it. */
export function withoutCell(scenario: Scenario, index: number): Scenario {
  const { cells } = scenario.site;
  const left = cells.toSpliced(index, 1);
  const name = cells[index]?.name;
  const stays = (named: unknown) => named !== name || left.some((cell) => cell.name === name);
  const elsewhere = (event: unknown) => stays(getAt(event, ["cell"]));
  // The other cells take over its turns. A dredging that has no other goes with it.
  const passedOn = mapObjects(scenario, (fields) => {
    const inTurn = cellsInTurn(fields);
    if (inTurn.length === 0) return fields;
    return inTurn.some(stays) ? { ...fields, cells: inTurn.filter(stays) } : { cell: name };
  }) as Scenario;
  return mapObjects({ ...passedOn, site: { ...scenario.site, cells: left } }, (fields) =>
    Object.fromEntries(
      Object.entries(fields).map(([key, value]) => [
        key,
        Array.isArray(value) ? value.filter(elsewhere) : value,
      ]),
    ),
  ) as Scenario;
}

export function namingFirstMaterial(scenario: Scenario): Scenario {
  const { schedule, materials } = scenario;
  const named = <T extends { material?: string | null }>(fillings: T[] = []) =>
    fillings.map((filling) => ({ ...filling, material: filling.material ?? materials[0]?.name }));
  const { lifts, dredging } = schedule;
  return { ...scenario, schedule: { ...schedule, lifts: named(lifts), dredging: named(dredging) } };
}
