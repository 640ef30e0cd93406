import { capitalised } from "../ui/format";
import { getAt, type Path } from "./paths";
import { type JsonSchema, type Shape, stepInto } from "./schema";

/** A unit's symbol keeps its own case. */
const UNIT = /^(ft|in|[cm]?m|[pkt]sf|psi|[kM]?Pa|.+\/.+)$/;

export const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

/** `void_ratio` and `VoidRatio` both give "Void ratio". */
export function words(name: string): string {
  return capitalised(name.replace(/(?<=[a-z])(?=[A-Z])|_/g, " ").toLowerCase());
}

export function labelOf({ label, key }: Shape): string {
  return label ?? words(key);
}

export function choiceLabel(choice: unknown, shape?: JsonSchema): string {
  if (typeof choice === "boolean") return choice ? "Yes" : "No";
  const text = String(choice);
  return shape?.["x-choices"]?.[text] ?? (UNIT.test(text) ? text : words(text));
}

/** "Schedule › Lifts › row 3 › Thickness", with names in place of numbers where there are any. */
export function placeInWords(shape: Shape | undefined, value: unknown, path: Path): string {
  const steps = path.map((step) => {
    shape = shape && stepInto(shape, value, step);
    value = getAt(value, [step]);
    if (typeof step === "number") return getAt(value, ["name"]) ?? `row ${step + 1}`;
    return shape ? labelOf(shape) : words(step);
  });
  return steps.join(" › ");
}
