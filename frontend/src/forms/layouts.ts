/** What comes first in a model's form, and what waits under a fold. Unlisted fields just show. */
interface Layout {
  first?: string[];
  /** In a table, these columns appear once they are used or asked for. */
  folds?: Record<string, string[]>;
}

const LAYOUTS: Record<string, Layout> = {
  Scenario: {
    first: ["name", "start_date", "horizon"],
    folds: {
      "Times to report": ["report_times"],
      "PCDDF settings": ["pcddf"],
    },
  },
  Site: {
    folds: {
      Notes: ["description"],
    },
  },
  Cell: {
    folds: {
      "Sloping sides and irregular shapes": ["side_slope", "perimeter", "stages"],
      "Old fill and load": ["existing_fill", "existing_load"],
      "Base drainage": ["base"],
    },
  },
  Layer: {
    folds: { State: ["preconsolidation_stress", "degree_of_consolidation", "void_ratio"] },
  },
  Material: {
    folds: {
      "Rebound and creep": ["recompression_ratio", "creep_ratio", "creep_reference_time"],
      Drainage: ["horizontal_permeability_ratio", "free_draining"],
      "Adjustments to the curves": [
        "interpolation",
        "permeability_factor",
        "compressibility_factor",
      ],
      Source: ["source"],
    },
  },
  Climate: { folds: { "Dated months": ["series"], Source: ["source"] } },
  DatedClimate: { first: ["year"] },
  Uncertainty: { folds: { Correlations: ["correlations"] } },
  Dike: { folds: { "Dike raises": ["raises"] } },
  Dredging: {
    first: ["time", "cell", "volume", "void_ratio", "water_content", "duration", "every", "count"],
    folds: { "Sand and material": ["sand_fraction", "sand_void_ratio", "material"] },
  },
  Excavation: { first: ["time", "cell", "thickness"] },
  Lift: { folds: { "Material and void ratio": ["material", "void_ratio"] } },
  VerticalDrains: { folds: { Smear: ["smear_ratio", "smear_permeability_ratio"] } },
  Drying: {
    folds: {
      "Exact periods and later changes": [
        "buried_crust",
        "month_length",
        "periods",
        "drainage_changes",
      ],
    },
  },
};

export function inOrder<T extends { key: string }>(model: string, fields: T[]): T[] {
  const first = LAYOUTS[model]?.first ?? [];
  const rank = ({ key }: T) => (first.includes(key) ? first.indexOf(key) : first.length);
  return fields.toSorted((a, b) => rank(a) - rank(b));
}

export function foldOf(model: string, key: string): string | undefined {
  return Object.entries(LAYOUTS[model]?.folds ?? {}).find(([, keys]) => keys.includes(key))?.[0];
}

export function foldTitles(model: string): string[] {
  return Object.keys(LAYOUTS[model]?.folds ?? {});
}
