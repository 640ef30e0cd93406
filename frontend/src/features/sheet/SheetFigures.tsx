import { useSearchParams } from "react-router";
import type { Schemas } from "../../api/client";
import { Card } from "../../ui/Card";
import { isBroad } from "../../ui/narrowPlot";
import { Plot } from "../../ui/Plot";
import { Segmented } from "../../ui/Segmented";
import { Tabs } from "../../ui/Tabs";

type Figure = Schemas["Figure"];

/** One plot, or the same plot of each of several cells. */
interface Topic {
  title: string;
  figures: [Figure, ...Figure[]];
}

interface SheetFiguresProps {
  figures: Figure[];
  /** No plot hides behind a tab. */
  spread?: boolean;
}

/** A sheet's plots: side by side if they fit in one row, or else each behind its tab. */
export function SheetFigures({ figures, spread }: SheetFiguresProps) {
  const topics = topicsOf(figures);
  const inPairs = new Set(pairs(topics));
  if (topics.length === 0) return null;
  if (spread || topics.length === 1 || (topics.length === 2 && inPairs.size === 2)) {
    return (
      <div className="sheet-figures">
        {topics.map((topic) => (
          <div
            key={topic.figures[0].key}
            className={inPairs.has(topic) ? "card card-flush" : "card card-flush sheet-wide"}
          >
            <TopicPlot topic={topic} />
          </div>
        ))}
      </div>
    );
  }
  return (
    <Card flush>
      <Tabs
        label="Plots"
        param="plot"
        openOnly
        tabs={topics.map((topic) => ({
          key: topic.figures[0].key,
          label: topic.title,
          content: <TopicPlot topic={topic} />,
        }))}
      />
    </Card>
  );
}

function TopicPlot({ topic: { figures } }: { topic: Topic }) {
  const [search, setSearch] = useSearchParams();
  const figure = figures.find((each) => cellOf(each) === search.get("cell")) ?? figures[0];

  function choose(cell: string) {
    const next = { ...Object.fromEntries(search), cell };
    setSearch(next, { replace: true, preventScrollReset: true, flushSync: true });
  }

  return (
    <figure id={`figure-${figure.key}`} className="sheet-figure" aria-label={figure.title}>
      <figcaption>
        <div>
          <h2>{figure.title}</h2>
          {figure.caption && <p className="muted small">{figure.caption}</p>}
        </div>
        {figures.length > 1 && (
          <div className="screen-only">
            <Segmented
              label="Cell"
              options={figures.map(cellOf).map((name) => ({ value: name, label: name }))}
              value={cellOf(figure)}
              onChange={choose}
            />
          </div>
        )}
      </figcaption>
      <Plot figure={figure.plotly} name={figure.key} />
    </figure>
  );
}

/** "Settlement: North" is of the cell North. */
function cellOf({ title }: Figure): string {
  return title.match(/: (.+)/)?.[1] ?? "";
}

function topicsOf(figures: Figure[]): Topic[] {
  // The first cell's key is "settlement", the second's "settlement-2".
  const groups = Map.groupBy(figures, (figure) =>
    cellOf(figure) ? figure.key.replace(/-\d+$/, "") : figure,
  );
  return [...groups.values()].map((group) => {
    const [{ title }, another] = group as Topic["figures"];
    return { title: another ? title.replace(/: .*/, "") : title, figures: group } as Topic;
  });
}

/** Neighbours that can share a row. */
function pairs([first, second, ...rest]: Topic[]): Topic[] {
  if (!first || !second) return [];
  const fit = ![first, second].some(({ figures }) => isBroad(figures[0].plotly));
  return fit ? [first, second, ...pairs(rest)] : pairs([second, ...rest]);
}
