import { Plus, Trash2 } from "lucide-react";
import type { Schemas } from "../../api/client";
import { blank, descend, rootShape } from "../../forms/schema";
import { Button } from "../../ui/Button";
import { useEditor } from "./editor";
import { LibraryButton } from "./LibraryButton";
import { MaterialEditor } from "./MaterialEditor";
import { freeName, namingFirstMaterial } from "./names";
import { Picker, usePicked } from "./Picker";

type Material = Schemas["Material"];

export function MaterialsEditor() {
  const { scenario, edit, schema, readOnly } = useEditor();
  const { materials } = scenario;
  const [picked, pick] = usePicked("material", materials.length);

  function add(material: Material) {
    const added = { ...material, name: freeName(material.name, materials) };
    edit({ ...scenario, materials: [...materials, added] });
    pick(materials.length);
  }

  function addBlank() {
    const [shape] = descend(rootShape(schema), scenario, ["materials", 0]);
    add({ ...(blank(shape) as Material), name: "New material" });
  }

  function remove() {
    // Fill that names no material is the first one, and must not quietly become the second.
    const named = picked === 0 ? namingFirstMaterial(scenario) : scenario;
    edit({ ...named, materials: materials.toSpliced(picked, 1) });
  }

  return (
    <>
      <div className="row spread">
        <Picker
          label="Materials"
          at={["materials"]}
          items={materials}
          picked={picked}
          onPick={pick}
        />
        {!readOnly && (
          <div className="row">
            <LibraryButton
              label="Add from the library"
              shelf={(all) => all.materials}
              onChoose={add}
            />
            <Button icon={Plus} onClick={addBlank}>
              Add a blank one
            </Button>
          </div>
        )}
      </div>
      <MaterialEditor
        key={picked}
        index={picked}
        actions={
          materials.length > 1 && (
            <Button variant="quiet" icon={Trash2} onClick={remove}>
              Remove
            </Button>
          )
        }
      />
    </>
  );
}
