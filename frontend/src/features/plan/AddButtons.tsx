import { Plus } from "lucide-react";
import type { Schemas } from "../../api/client";
import { Button } from "../../ui/Button";
import { Menu } from "../../ui/Menu";
import { ALL_KINDS, KINDS, type Kind } from "./events";

interface AddButtonsProps {
  cell: Schemas["Cell"];
  /** The kind of filling that gets a button of its own. */
  usual: Kind;
  onAdd: (kind: Kind) => void;
}

export function AddButtons({ cell, usual, onAdd }: AddButtonsProps) {
  const lacking: Partial<Record<Kind, boolean>> = {
    dredging: !cell.area && !cell.stages?.length,
    raise: !cell.dike,
  };
  const possible = ALL_KINDS.filter((kind) => !lacking[kind]);
  const isCommon = (kind: Kind) => kind === usual || kind === "raise";
  return (
    <div className="plan-tools workspace-menu row screen-only">
      {possible.filter(isCommon).map((kind) => (
        <Button key={kind} icon={Plus} onClick={() => onAdd(kind)}>
          Add {KINDS[kind].title.toLowerCase()}
        </Button>
      ))}
      <Menu label="Add other" icon={Plus}>
        {possible
          .filter((kind) => !isCommon(kind))
          .map((kind) => (
            <button key={kind} type="button" onClick={() => onAdd(kind)}>
              {KINDS[kind].title}
            </button>
          ))}
      </Menu>
    </div>
  );
}
