import { placeInWords } from "../../forms/labels";
import { type Path, same } from "../../forms/paths";
import { useModelSchema } from "../../forms/queries";
import { rootShape } from "../../forms/schema";
import type { Scenario } from "../inputs/names";
import type { Stored } from "./queries";

/** The section of the workspace, with its query, that has the field at `path`. */
export function sectionOf([part, second, third]: Path): string {
  if (part === "materials") return `materials?material=${(Number(second) || 0) + 1}`;
  if (part === "site" && second === "readings") return "monitoring";
  if (part === "site") return `site?cell=${(Number(third) || 0) + 1}`;
  return part === "climate" || part === "schedule" ? part : "details";
}

/** A trail starts with the tab that has its field, which is not always the part that holds it. */
export function withSection(trail: string, path: Path): string {
  const section = sectionOf(path);
  if (section === "monitoring") return trail.replace("Site", "Monitoring");
  return section === "details" ? `Details › ${trail}` : trail;
}

/** Names a place in a scenario as its forms do. */
export function useDescribePlace() {
  const schema = useModelSchema("Scenario").data;
  return (scenario: Scenario, path: Path) =>
    placeInWords(schema && rootShape(schema), scenario, path) || "Scenario";
}

export interface SharedChange {
  /** "The site". */
  what: string;
  scenarios: string[];
}

/** The records that saving `draft` would change for other scenarios too. */
export function sharedChanges(
  { document, links, shared_with }: Stored,
  draft: Scenario,
): SharedChange[] {
  const parts = (["site", "climate", "schedule"] as const).map((part) => ({
    what: `The ${part}`,
    id: links[part],
    changed: !!draft[part] && !same(document[part], draft[part]),
  }));
  const materials = document.materials.map((material, index) => ({
    what: `The material “${material.name}”`,
    id: links.materials[index],
    changed: draft.materials.some((now) => now.name === material.name && !same(now, material)),
  }));
  return [...parts, ...materials].flatMap(({ what, id, changed }) => {
    const others = shared_with[id ?? ""];
    return changed && others ? [{ what, scenarios: others.map(({ name }) => name) }] : [];
  });
}
