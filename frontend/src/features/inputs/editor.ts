import { createContext, use } from "react";
import type { Schemas } from "../../api/client";
import type { JsonSchema } from "../../forms/schema";
import type { Units } from "../units/units";
import type { Scenario } from "./names";

/** The scenario being edited, in the workspace or in the guided set-up. */
export interface Editor {
  /** As typed, so it may be faulty, and a quantity may be text. */
  scenario: Scenario;
  /** The same in plain numbers, once the server has checked it. Until then, as typed. */
  plain: Scenario;
  /** Changes with the same `gesture`, one after another, are undone together. */
  edit: (scenario: Scenario, gesture?: string) => void;
  schema: JsonSchema;
  /** The reader's. The scenario's numbers stay in its own. */
  shownUnits: Units;
  problems: Schemas["Problem"][];
  readOnly: boolean;
}

export const EditorContext = createContext<Editor | undefined>(undefined);

export function useEditor(): Editor {
  const editor = use(EditorContext);
  if (!editor) throw new Error("No scenario is being edited here.");
  return editor;
}
