import { useState } from "react";
import { Fold } from "../../forms/Fold";
import { useEditor } from "./editor";
import { ScenarioForm } from "./ScenarioForm";

const OFFERS = {
  lifts: "Give lifts by thickness",
  dredging: "Give dredging by channel volume",
};
const LISTS = ["lifts", "dredging"] as const;

/** Lifts and dredging. Most plans use one of the two, so the other waits under a fold. */
export function FillingTables() {
  const { schedule } = useEditor().scenario;
  const used = LISTS.filter((list) => schedule?.[list]?.length);
  // A table stays where it is while it is typed in, whether it gains its first row or loses its last.
  const [open] = useState(used.length > 0 ? used : LISTS);
  return (
    <>
      <ScenarioForm at={["schedule"]} only={[...open]} />
      {LISTS.filter((list) => !open.includes(list)).map((list) => (
        <Fold key={list} title={OFFERS[list]} opened={used.includes(list)}>
          <ScenarioForm at={["schedule", list]} />
        </Fold>
      ))}
    </>
  );
}

/** Offered once there is another cell to overflow to. */
export function Overflow() {
  const { cells } = useEditor().scenario.site;
  return cells.length > 1 && <ScenarioForm at={["schedule"]} only={["overflow"]} />;
}
