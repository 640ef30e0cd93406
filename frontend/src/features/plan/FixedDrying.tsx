import { setAt } from "../../forms/paths";
import { Button } from "../../ui/Button";
import { Notice } from "../../ui/Notice";
import { useEditor } from "../inputs/editor";

/** Decks and histories list their spells of drying, which a planner would expect to follow a lift. */
export function FixedDrying() {
  const { scenario, edit, readOnly } = useEditor();
  const { periods, enabled } = scenario.schedule.drying ?? {};
  if (!periods || enabled === false || !scenario.climate || readOnly) return null;
  const follow = () => edit(setAt(scenario, ["schedule", "drying", "periods"], null));
  return (
    <Notice tone="info" action={<Button onClick={follow}>Dry after every lift</Button>}>
      This schedule dries only in the periods that it lists. They do not move with a lift, and a new
      lift gets none.
    </Notice>
  );
}
