import { useSearchParams } from "react-router";

const PARAM = "scenario";

/** The picker with these scenarios ticked, or else one comparison that was made of them. */
export function choiceAddress(ids: string[], runId?: string): string {
  const search = new URLSearchParams(ids.map((id) => [PARAM, id]));
  return `/compare${runId ? `/${runId}` : ""}?${search}`;
}

export function useChoice(): string[] {
  return [...new Set(useSearchParams()[0].getAll(PARAM))];
}
