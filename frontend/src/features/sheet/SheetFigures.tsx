import { Fragment, type ReactNode } from "react";
import { useSearchParams } from "react-router";
import type { Schemas } from "../../api/client";
import { Plot } from "../../ui/Plot";
import { Segmented } from "../../ui/Segmented";

type Figure = Schemas["Figure"];

interface SheetFiguresProps {
  figures: Figure[];
  /** Let the first figure share a row too. */
  paired?: boolean;
  /** Follows the first figure. */
  children?: ReactNode;
}

/** A sheet's plots. Where each cell has a set of them, one cell's set shows at a time. */
export function SheetFigures({ figures, paired, children }: SheetFiguresProps) {
  const [search, setSearch] = useSearchParams();
  const sets = setsByCell(figures);
  const cells = [...sets.keys()];
  const cell = cells.find((name) => name === search.get("cell")) ?? cells[0] ?? "";
  const ofCell = sets.get(cell) ?? [];
  const ofSite = figures.filter((figure) => !sets.has(cellOf(figure)));
  const inPairs = new Set([...pairs(ofSite.slice(paired ? 0 : 1)), ...pairs(ofCell)]);

  function choose(name: string) {
    const next = { ...Object.fromEntries(search), cell: name };
    setSearch(next, { replace: true, preventScrollReset: true, flushSync: true });
  }

  const card = (figure: Figure, key: string | number) => (
    <figure
      key={key}
      id={`figure-${figure.key}`}
      className={inPairs.has(figure) ? "card" : "card sheet-wide"}
    >
      <figcaption>
        <h2>{figure.title}</h2>
        {figure.caption && <p className="muted small">{figure.caption}</p>}
      </figcaption>
      <Plot figure={figure.plotly} name={figure.key} />
    </figure>
  );

  if (figures.length === 0) return null;
  return (
    <div className="sheet-figures">
      {ofSite.map((figure, index) => (
        <Fragment key={figure.key}>
          {card(figure, figure.key)}
          {index === 0 && children}
        </Fragment>
      ))}
      {ofSite.length === 0 && children}
      {cells.length > 0 && (
        <div className="sheet-cells sheet-wide row screen-only">
          <h2>Each cell</h2>
          <Segmented
            label="Cell"
            options={cells.map((name) => ({ value: name, label: name }))}
            value={cell}
            onChange={choose}
          />
        </div>
      )}
      {ofCell.map(card)}
    </div>
  );
}

/** "Settlement: North" is of the cell North. */
function cellOf({ title }: Figure): string {
  return title.match(/: (.+)/)?.[1] ?? "";
}

function setsByCell(figures: Figure[]): Map<string, Figure[]> {
  const sets = [...Map.groupBy(figures, cellOf)].filter(([cell, set]) => cell && set.length > 1);
  return new Map(sets.length > 1 ? sets : []);
}

/** Neighbours that can share a row. One with panels side by side needs a whole row. */
function pairs([first, second, ...rest]: Figure[]): Figure[] {
  if (!first || !second) return [];
  const fit = [first, second].every((figure) => !("xaxis2" in Object(figure.plotly.layout)));
  return fit ? [first, second, ...pairs(rest)] : pairs([second, ...rest]);
}
