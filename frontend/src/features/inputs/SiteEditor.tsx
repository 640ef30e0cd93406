import { Plus, Trash2 } from "lucide-react";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { useEditor } from "./editor";
import { freeName, namingFirstCell } from "./names";
import { Picker, usePicked } from "./Picker";
import { ScenarioForm } from "./ScenarioForm";

export function SiteEditor() {
  const { scenario, edit, readOnly } = useEditor();
  const { cells } = scenario.site;
  const [picked, pick] = usePicked("cell", cells.length);
  const cell = cells[picked];

  function add() {
    if (!cell) return;
    const named = namingFirstCell(scenario);
    const added = { ...cell, name: freeName(`Cell ${cells.length + 1}`, cells) };
    edit({ ...named, site: { ...named.site, cells: [...cells, added] } });
    pick(cells.length);
  }

  const remove = () =>
    edit({ ...scenario, site: { ...scenario.site, cells: cells.toSpliced(picked, 1) } });
  return (
    <>
      <Card title="Site">
        <ScenarioForm at={["site"]} omit={["cells", "readings"]} />
      </Card>
      <Card
        title={cells.length > 1 ? "Cells" : "Cell"}
        actions={
          !readOnly && (
            <div className="row">
              {cells.length > 1 && (
                <Button variant="quiet" icon={Trash2} onClick={remove}>
                  Remove this cell
                </Button>
              )}
              <Button icon={Plus} onClick={add}>
                Add a cell like it
              </Button>
            </div>
          )
        }
      >
        {cells.length > 1 && (
          <Picker
            label="Cells"
            at={["site", "cells"]}
            items={cells}
            picked={picked}
            onPick={pick}
          />
        )}
        <ScenarioForm key={picked} at={["site", "cells", picked]} />
      </Card>
    </>
  );
}
