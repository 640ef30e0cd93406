import { capitalised } from "../ui/format";
import type { Shape } from "./schema";

/** Where a field's own name would read badly. `Model.field` wins over `field`. */
const LABELS: Record<string, string> = {
  "Material.void_ratio": "Placed void ratio, e₀₀",
  "Material.drying": "Drying limits",
  "Drying.enabled": "Let the surface dry",
  "Drying.delay": "Delay after filling",
  "Drying.season": "Drying season",
  "Drying.periods": "Exact drying periods",
  "Climate.normals": "Monthly normals",
  "Climate.series": "Dated months",
  "Climate.evaporation": "Pan evaporation",
  "Cell.base": "Base drainage",
  "Cell.foundation": "Foundation layers",
  "Lift.time": "Start",
  "Lift.void_ratio": "Placed void ratio",
  "StressPoint.stress": "Effective stress",
  "PowerCompression.stress": "Reference stress",
  "LogLinearCompression.stress": "Reference stress",
  "ExponentialCompression.rate": "Rate, λ",
  specific_gravity: "Specific gravity, Gs",
  compression_index: "Compression index, Cc",
  recompression_index: "Recompression index, Cr",
  recompression_ratio: "Cr/Cc",
  creep_ratio: "Cα/Cc",
  horizontal_permeability_ratio: "kh/kv",
  smear_permeability_ratio: "kh/ks",
  change_index: "Change index, Ck",
  overconsolidation_ratio: "OCR",
  cv: "cv",
  ch: "ch",
  evaporation: "Pan evaporation",
  "Dredging.time": "Start",
  "Dredging.volume": "Channel volume",
  "Dredging.void_ratio": "Channel void ratio",
  "Dredging.water_content": "Water content (%)",
  "Cell.area": "Floor area",
  "Cell.side_slope": "Side slope (H:V)",
  "Cell.stages": "Stage-area table",
  "Dike.raises": "Dike raises",
  "Scenario.pcddf": "PCDDF settings",
  "Range.low": "Low factor",
  "Range.high": "High factor",
  "Excavation.thickness": "Depth of cut",
  "DikeRaise.time": "Finished",
  "Reading.time": "Taken",
  "Range.parameter": "Input",
  every: "Repeat every",
  count: "Times in all",
  liquid_limit: "Liquid limit, LL",
  plastic_limit: "Plastic limit, PL",
  column_units: "Units of the columns",
  assume_units: "Columns without a unit are in",
  date_order: "Order of dates",
  decimal: "Decimal mark",
  columns: "Headings",
  sea_level_rise: "Sea-level rise",
  water_level: "Outside water level",
};

const CHOICES: Record<string, string> = {
  table: "Measured points",
  power: "Power law",
  log_linear: "Log-linear",
  constant_cv: "Constant cv",
  pcddf: "PCDDF",
  psddf: "PSDDF",
  mdy: "Month first",
  dmy: "Day first",
  us: "US",
  si: "SI",
  true: "Yes",
  false: "No",
};

/** A unit's symbol keeps its own case. */
const UNIT = /^(ft|in|[cm]?m|[pkt]sf|psi|[kM]?Pa|.+\/.+)$/;

export const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");

/** `void_ratio` and `VoidRatio` both give "Void ratio". */
export function words(name: string): string {
  return capitalised(name.replace(/(?<=[a-z])(?=[A-Z])|_/g, " ").toLowerCase());
}

export function labelOfField(key: string): string {
  return LABELS[key] ?? words(key);
}

export function labelOf({ owner, key }: Shape): string {
  return LABELS[`${owner}.${key}`] ?? labelOfField(key);
}

export function choiceLabel(choice: unknown): string {
  const text = String(choice);
  return CHOICES[text] ?? (UNIT.test(text) ? text : words(text));
}

export function helpOf(shape: Shape): string | undefined {
  return shape.description && inPlainWords(shape.description.replaceAll("`", ""));
}

/** The server's text, which names fields as a file spells them. Quoted names stay as they are. */
export function inPlainWords(text: string): string {
  return text.replace(
    /(?<!\w)'[^']*'|"[^"]*"|(?<![\w.-])[a-z]+(?:_[a-z]+)+(?![\w-]|\.\w)/g,
    (found) => (/^['"]/.test(found) ? found : found.replaceAll("_", " ")),
  );
}
