import { Plus, Trash2 } from "lucide-react";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { useEditor } from "./editor";
import { freeName, namingFirstCell, withoutCell } from "./names";
import { Picker, usePicked } from "./Picker";
import { ScenarioForm } from "./ScenarioForm";
import { SiteSketch } from "./SiteSketch";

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

  const remove = () => edit(withoutCell(scenario, picked));
  return (
    <>
      <Card
        title={cells.length > 1 ? "Cells" : "Cell"}
        actions={
          !readOnly && (
            <div className="row">
              {cells.length > 1 && (
                <Button variant="quiet" icon={Trash2} onClick={remove}>
                  Remove this cell and its events
                </Button>
              )}
              <Button icon={Plus} onClick={add}>
                Add a similar cell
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
        <div className="beside beside-wide">
          <ScenarioForm key={picked} at={["site", "cells", picked]} />
          <SiteSketch index={picked} />
        </div>
      </Card>
      <Card title="The whole site">
        <ScenarioForm at={["site"]} omit={["cells", "readings"]} />
      </Card>
    </>
  );
}
