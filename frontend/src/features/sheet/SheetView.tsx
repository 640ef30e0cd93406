import type { Schemas } from "../../api/client";
import { Card } from "../../ui/Card";
import { Notice } from "../../ui/Notice";
import { Plot } from "../../ui/Plot";
import { Tabs } from "../../ui/Tabs";
import { SheetTable } from "./SheetTable";
import "./SheetView.css";

type Sheet = Schemas["Sheet"];
type Figure = Schemas["Figure"];

interface SheetViewProps {
  sheet: Sheet;
  /** The first table follows the verdict, and no table hides behind a tab. */
  brief?: boolean;
}

/** Any result: the answer first, then what supports it. */
export function SheetView({ sheet, brief }: SheetViewProps) {
  const { verdict, facts, warnings, figures, tables, notes } = sheet;
  const wide = brief && figures.length === 2 ? new Set() : wideFigures(figures);
  const [leading, ...following] = (brief ? tables : []).map((table) => (
    <Card flush key={table.title}>
      <SheetTable table={table} />
    </Card>
  ));
  return (
    <div className={brief ? "stack sheet-brief" : "stack"}>
      <Answer verdict={verdict} facts={facts} />
      {leading}
      {warnings.map((warning) => (
        <Notice key={warning} tone="warning">
          {warning}
        </Notice>
      ))}
      {figures.length > 0 && (
        <div className="sheet-figures">
          {figures.map((figure) => (
            <figure
              key={figure.key}
              id={`figure-${figure.key}`}
              className={wide.has(figure) ? "card sheet-wide" : "card"}
            >
              <figcaption>
                <h2>{figure.title}</h2>
                {figure.caption && <p className="muted small">{figure.caption}</p>}
              </figcaption>
              <Plot figure={figure.plotly} name={figure.key} />
            </figure>
          ))}
        </div>
      )}
      {following}
      {!brief && tables.length > 0 && (
        <Card flush>
          <Tabs
            label="Tables"
            param="table"
            tabs={tables.map((table, index) => ({
              key: String(index + 1),
              label: table.title,
              content: <SheetTable table={table} />,
            }))}
          />
        </Card>
      )}
      {notes.length > 0 && (
        <Card title="Method and assumptions">
          <ul className="sheet-notes muted">
            {notes.map((note) => (
              <li key={note}>{note}</li>
            ))}
          </ul>
        </Card>
      )}
    </div>
  );
}

export function Answer({ verdict, facts }: Pick<Sheet, "verdict" | "facts">) {
  return (
    <section className="sheet-answer card card-flush" aria-label="The answer">
      <p className="sheet-verdict">{verdict}</p>
      {facts.length > 0 && (
        <dl className="sheet-facts">
          {facts.map(({ label, value, note }) => (
            <div key={label}>
              <dt className="muted small">{label}</dt>
              <dd className="sheet-fact">{value}</dd>
              {note && <dd className="muted small">{note}</dd>}
            </div>
          ))}
        </dl>
      )}
    </section>
  );
}

/** Figures go in pairs, except the first, those with panels side by side, and any left alone. */
function wideFigures(figures: Figure[]): Set<Figure> {
  const wide = new Set(figures);
  let waiting: Figure | undefined;
  for (const figure of figures.slice(1)) {
    if ("xaxis2" in Object(figure.plotly.layout)) {
      waiting = undefined;
    } else if (waiting) {
      wide.delete(waiting);
      wide.delete(figure);
      waiting = undefined;
    } else {
      waiting = figure;
    }
  }
  return wide;
}
