import { useState } from "react";
import { SchemaForm } from "../../forms/SchemaForm";
import { Button } from "../../ui/Button";
import { Dialog } from "../../ui/Dialog";
import { type borrowedBy, ESTIMABLE, givenParts, hasLimits, type Material } from "./estimates";

const LIMITS = {
  required: ["liquid_limit", "plastic_limit"],
  properties: {
    liquid_limit: { title: "Liquid limit, LL", type: "number", description: "In percent." },
    plastic_limit: { title: "Plastic limit, PL", type: "number", description: "In percent." },
    specific_gravity: {
      title: "Specific gravity, Gs",
      type: "number",
      description: "2.7 unless set.",
    },
  },
};

interface EstimatesDialogProps {
  material: Material;
  borrowed: ReturnType<typeof borrowedBy>;
  onChange: (material: Material) => void;
  onClose: () => void;
}

/** Takes the limits, and drops another site's figures so that they cannot overrule the estimate. */
export function EstimatesDialog({ material, borrowed, onChange, onClose }: EstimatesDialogProps) {
  const [draft, setDraft] = useState(() => {
    const theirs = (Object.keys(LIMITS.properties) as (keyof Material)[]).filter(
      (field) => borrowed && material[field] === borrowed.entry[field],
    );
    return { ...material, ...leftOut(theirs) };
  });
  const given = givenParts(material);
  const [kept, setKept] = useState(given.filter((part) => !borrowed?.parts.includes(part)));

  function use() {
    const keepsTheirs = borrowed?.parts.some((part) => kept.includes(part));
    const source = borrowed && !keepsTheirs ? withoutCredit(draft, borrowed.entry) : draft.source;
    onChange({ ...draft, ...leftOut(given.filter((part) => !kept.includes(part))), source });
    onClose();
  }

  return (
    <Dialog
      title="Estimate from Atterberg limits"
      onClose={onClose}
      actions={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button variant="primary" disabled={!hasLimits(draft)} onClick={use}>
            Use these estimates
          </Button>
        </>
      }
    >
      <SchemaForm
        schema={LIMITS}
        value={draft}
        only={Object.keys(LIMITS.properties)}
        units="si"
        problems={[]}
        onChange={setDraft}
      />
      <p className="muted">
        The limits supply the curves, the placed void ratio and the drying limits, except those that
        you keep. Each forecast lists the estimates, and their effect on the service life.
      </p>
      {given.map((part) => (
        <label key={part} className="form-check">
          <input
            type="checkbox"
            checked={kept.includes(part)}
            onChange={({ target }) =>
              setKept(target.checked ? [...kept, part] : kept.filter((other) => other !== part))
            }
          />
          Keep the {ESTIMABLE[part]}
          {borrowed?.parts.includes(part) && ` of ${borrowed.entry.name}`}
        </label>
      ))}
    </Dialog>
  );
}

function leftOut(fields: string[]) {
  return Object.fromEntries(fields.map((field) => [field, null]));
}

function withoutCredit({ source = "" }: Material, entry: Material): string {
  return source.replace(`Other figures: ${entry.source}`, "").replace(entry.source, "").trim();
}
