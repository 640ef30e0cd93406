import type { Schemas } from "../../api/client";

type Preview = Schemas["TablePreview"];

/** Answers to what a table leaves open, by the name of the option. */
export type Answers = Record<string, string | number | null | undefined>;

const LISTS = ["column_units", "meanings", "series", "skip_rows", "keep_rows"];
const ROWS = ["skip_rows", "keep_rows"];
/** These say nothing of another file with the same headings. */
const OF_ONE_FILE = ["first_year", "day_zero", "specimen", "sheet", ...ROWS];
const KEY = "mudline.table-answers";
const MOST_REMEMBERED = 50;

export function itemsOf(answers: Answers, option: string): string[] {
  return String(answers[option] ?? "")
    .split("; ")
    .filter(Boolean);
}

const nameOf = (item: string) => item.replace(/=.*/, "");

export function without(answers: Answers, option: string, name: string): Answers {
  const items = itemsOf(answers, option).filter((item) => nameOf(item) !== name);
  return { ...answers, [option]: items.join("; ") };
}

/** An option that is a list gains the item, in place of any about the same column. */
export function withAnswer(answers: Answers, option: string, value: string): Answers {
  if (!LISTS.includes(option)) return { ...answers, [option]: value };
  const others = itemsOf(without(answers, option, nameOf(value)), option);
  return { ...answers, [option]: [...others, value].join("; ") };
}

interface Memory {
  headings: string;
  answers: Answers;
  /** By what they say, since another file has them on other lines. */
  rows: Record<string, string[]>;
}

const textOf = (row: Schemas["RowSeen"]) => row.cells.join("\t").trim();

function headingsOf(kind: string, { columns }: Preview): string {
  return [kind, ...columns.map(({ key }) => key.toLowerCase())].join("\n");
}

function memories(): Memory[] {
  try {
    return [...JSON.parse(localStorage.getItem(KEY) ?? "[]")];
  } catch {
    return []; // A managed browser may forbid storage.
  }
}

/** What was chosen for the last table with these headings. `plain` was read with no answers. */
export function recalled(kind: string, plain: Preview): Answers {
  const memory = memories().find(({ headings }) => headings === headingsOf(kind, plain));
  const answers = { ...memory?.answers };
  for (const [option, texts] of Object.entries(memory?.rows ?? {})) {
    const same = plain.rows.filter((row) => texts.includes(textOf(row)));
    if (same.length > 0) answers[option] = same.map(({ key }) => key).join("; ");
  }
  return answers;
}

export function remember(kind: string, plain: Preview, given: Answers) {
  const headings = headingsOf(kind, plain);
  const lasting = Object.entries(given).filter(([name, set]) => set && !OF_ONE_FILE.includes(name));
  const named = (option: string) =>
    plain.rows.filter(({ key }) => itemsOf(given, option).includes(key)).map(textOf);
  const kept = memories().filter((memory) => memory.headings !== headings);
  // Columns that have only numbers for names would match any table of their width.
  const isHeaded = plain.columns.some(({ heading }) => !/^column \d+$/.test(heading));
  if (isHeaded && Object.values(given).some(Boolean)) {
    const rows = Object.fromEntries(ROWS.map((option) => [option, named(option)]));
    kept.unshift({ headings, answers: Object.fromEntries(lasting), rows });
  }
  try {
    localStorage.setItem(KEY, JSON.stringify(kept.slice(0, MOST_REMEMBERED)));
  } catch {
    // The same questions are then asked next time.
  }
}
