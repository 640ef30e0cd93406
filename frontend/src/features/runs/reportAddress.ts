import type { Units } from "../units/units";
import type { Run } from "./queries";

const KEY = "mudline.run-by";

/** Whether no account says who made the run, so that a name must be typed. */
export function isNameless(run: Run): boolean {
  return run.created_by === "laptop" && !run.imported;
}

/** The name last typed in this browser for "Run by". */
export function typedRunBy(): string {
  try {
    return localStorage.getItem(KEY) ?? "";
  } catch {
    return ""; // A managed browser may forbid storage.
  }
}

export function rememberRunBy(name: string) {
  try {
    localStorage.setItem(KEY, name.trim());
  } catch {
    // It is then typed each time.
  }
}

interface ReportChoices {
  /** Those that were checked, or else all that have been run, unless set. */
  parts?: string[];
  runBy?: string;
  save?: boolean;
}

export function reportAddress(
  run: Run,
  file: "report.html" | "workbook.xlsx",
  units: Units,
  { parts, runBy = typedRunBy(), save }: ReportChoices = {},
): string {
  const query = new URLSearchParams({ units });
  if (save) query.set("save", "true");
  if (parts) query.set("parts", parts.join(","));
  if (isNameless(run) && runBy.trim()) query.set("run_by", runBy.trim());
  return `/api/v1/runs/${run.id}/${file}?${query}`;
}
