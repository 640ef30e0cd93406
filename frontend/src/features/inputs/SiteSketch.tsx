import { toShown, toStored } from "../../forms/entry";
import { descend, rootShape } from "../../forms/schema";
import { formatNumber } from "../../ui/format";
import { useEditor } from "./editor";
import "./SiteSketch.css";

const [WIDTH, HEIGHT, TOP, BOTTOM] = [480, 330, 22, 26];
/** Across the drawing: the dike's toes and shoulders, the cell's far side, and the labels. */
const X = { outerToe: 34, outerTop: 92, innerTop: 118, innerToe: 176, right: 310, labels: 328 };
const ON_THE_DIKE = ["Highest", "Raised", "Crest"];
const LINE_HEIGHT = 17;
const USUAL_ALLOWANCE_FT = 2;

const number = (value: unknown) => (typeof value === "number" ? value : undefined);

const shortened = (text: string, most: number) =>
  text.length > most ? `${text.slice(0, most - 1)}…` : text;

interface Band {
  kind: string;
  top: number;
  bottom: number;
  name?: string;
}

/** Layers from the top down, starting at elevation `top`. */
function stacked(layers: { material: string; thickness: number }[], top: number, kind: string) {
  let level = top;
  return layers.map(({ material, thickness }): Band => {
    const above = level;
    level -= Math.max(number(thickness) ?? 0, 0);
    return { kind, top: above, bottom: level, name: material };
  });
}

/** A section through a cell at the start, to show at a glance whether its levels make sense. */
export function SiteSketch({ index }: { index: number }) {
  const { plain, schema, shownUnits } = useEditor();
  const cell = plain.site.cells[index];
  if (!cell) return null;
  const unit = descend(rootShape(schema), {}, ["site", "water_level"])[0]["x-unit"];
  const surveyed = number(cell.history?.surface_elevation);
  const bored = number(cell.history?.fill_thickness);
  const floor =
    surveyed !== undefined && bored ? surveyed - bored : (number(cell.floor_elevation) ?? 0);
  const given = number(cell.dike?.crest_elevation);
  const crest = given !== undefined && given > floor ? given : undefined;
  const usual = toStored(USUAL_ALLOWANCE_FT, unit, { units: plain.units, shownUnits: "us" });
  const pond = crest === undefined ? undefined : crest - (number(cell.dike?.freeboard) ?? usual);
  const allowable =
    pond === undefined ? undefined : pond - (number(cell.dike?.ponding_depth) ?? usual);
  const water = number(plain.site.water_level);
  const oldFill =
    surveyed === undefined
      ? (cell.existing_fill ?? [])
      : [{ material: "Past fillings", thickness: surveyed - floor }];
  const oldDepth = -(stacked(oldFill, 0, "").at(-1)?.bottom ?? 0);
  const old = stacked(oldFill, floor + oldDepth, "old");
  const foundation = stacked(cell.foundation ?? [], floor, "foundation");
  const base = foundation.at(-1)?.bottom ?? floor;
  const above = (level?: number) =>
    crest !== undefined && level !== undefined && level > crest ? level : undefined;
  const raises = (cell.dike?.raises ?? []).reduce((sum, r) => sum + (number(r.height) ?? 0), 0);
  const raised = above((crest ?? 0) + raises);

  const levels = Object.entries({
    Highest: above(number(cell.dike?.highest_crest)),
    Raised: raised,
    Crest: crest,
    Pond: pond === allowable || pond === crest ? undefined : pond,
    Allowable: allowable,
    Outside: water,
    "Old fill": oldDepth > 0 ? floor + oldDepth : undefined,
    Floor: floor,
    Base: base < floor ? base : undefined,
  })
    .flatMap(([name, level]) => (level === undefined ? [] : [{ name, level }]))
    .sort((a, b) => b.level - a.level);
  const high = Math.max(floor + (crest === undefined ? usual : 0), ...levels.map((l) => l.level));
  const low = Math.min(...levels.map(({ level }) => level));
  const y = (level: number) => TOP + ((high - level) / (high - low)) * (HEIGHT - TOP - BOTTOM);

  // Labels that would overlap are pushed down, and then back up from the foot.
  const rows: number[] = [];
  for (const { level } of levels) rows.push(Math.max(y(level), (rows.at(-1) ?? 0) + LINE_HEIGHT));
  const labelY = (n: number) =>
    Math.min(rows[n] ?? 0, HEIGHT - 10 - (levels.length - 1 - n) * LINE_HEIGHT);
  const said = (level: number) =>
    `${formatNumber(toShown(level, unit, { units: plain.units, shownUnits }), 2)} ${unit?.[shownUnits]}`;

  const inside: Band[] = [...old];
  if (pond !== undefined && allowable !== undefined && allowable > floor) {
    inside.unshift(
      { kind: "room", top: allowable, bottom: floor + oldDepth, name: "Room for fill" },
      { kind: "water", top: pond, bottom: allowable },
    );
  }
  const band = (left: number, right: number) => (part: Band, n: number) => {
    const [top, height] = [y(part.top), y(part.bottom) - y(part.top)];
    return (
      height > 0 && (
        <g key={n}>
          <rect className={part.kind} x={left} y={top} width={right - left} height={height} />
          {height > LINE_HEIGHT && (
            <text x={right - 8} y={top + height / 2} textAnchor="end">
              {shortened(part.name ?? "", left > 0 ? 20 : 40)}
            </text>
          )}
        </g>
      )
    );
  };

  const summary = levels.map(({ name, level }) => `${name} ${said(level)}`).join(", ");
  return (
    <figure className="sketch">
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={`Section: ${summary}`}>
        {water !== undefined &&
          band(0, X.outerTop)({ kind: "water", top: water, bottom: floor }, 0)}
        {inside.map(band(X.innerTop, X.right))}
        {foundation.map(band(0, X.right))}
        <rect className="base" y={y(base)} width={X.right} height={HEIGHT - y(base)} />
        <text x={X.right - 8} y={y(base) + BOTTOM / 2} textAnchor="end">
          Incompressible, {cell.base?.drainage ?? "sealed"}
        </text>
        {crest === undefined ? (
          <text x={X.right / 2} y={TOP} textAnchor="middle">
            No dike
          </text>
        ) : (
          <path
            className="dike"
            d={`M${X.outerToe} ${y(floor)}L${X.outerTop} ${y(crest)}H${X.innerTop}L${X.innerToe} ${y(floor)}Z`}
          />
        )}
        {crest !== undefined && raised !== undefined && (
          <path
            className="raise"
            d={`M${X.outerTop - 20} ${y(crest)}L${X.outerTop} ${y(raised)}H${X.innerTop}L${X.innerTop + 20} ${y(crest)}Z`}
          />
        )}
        {levels.map(({ name, level }, n) => (
          <g key={name}>
            <path
              className="leader"
              d={`M${ON_THE_DIKE.includes(name) ? X.innerTop : X.right} ${y(level)}H${X.right + 4}L${X.labels - 4} ${labelY(n)}`}
            />
            <text x={X.labels} y={labelY(n)}>
              {name}
            </text>
            <text className="level" x={WIDTH} y={labelY(n)} textAnchor="end">
              {said(level)}
            </text>
          </g>
        ))}
      </svg>
      <figcaption className="small muted">
        The cell at the start{cell.history && !bored && ", on its ground as it was before any fill"}
        . Heights are to scale, and widths are not.
        {raised !== undefined && " Raises are drawn before they settle."}
      </figcaption>
    </figure>
  );
}
