import { useState } from "react";
import { problemsOf, type Schemas } from "../../api/client";
import { SchemaForm } from "../../forms/SchemaForm";
import { Button } from "../../ui/Button";
import { Dialog } from "../../ui/Dialog";
import { Notice } from "../../ui/Notice";
import { Failure } from "../../ui/States";
import { type Limits, useEstimates } from "./queries";

type Material = Schemas["Material"];

const LIMITS = {
  required: ["liquid_limit", "plastic_limit"],
  properties: {
    liquid_limit: { title: "Liquid limit, LL", type: "number", description: "In percent." },
    plastic_limit: { title: "Plastic limit, PL", type: "number", description: "In percent." },
  },
};

interface EstimatesDialogProps {
  material: Material;
  onChange: (material: Material) => void;
  onClose: () => void;
}

export function EstimatesDialog({ material, onChange, onClose }: EstimatesDialogProps) {
  const [limits, setLimits] = useState({ specific_gravity: material.specific_gravity } as Limits);
  const { data, error, isPending, mutate, reset } = useEstimates();
  const problems = problemsOf(error);
  const atFields = problems.length > 0 && problems.every(({ place }) => place in LIMITS.properties);

  function use({ void_ratio, source, caution: _, ...limits }: Schemas["FirstEstimates"]) {
    // Atterberg limits say nothing of the crust's depth, so a new one is left to be filled in.
    const drying = { ...material.drying, ...limits } as Material["drying"];
    onChange({
      ...material,
      void_ratio,
      drying,
      source: `${material.source ?? ""}\n${source}`.trim(),
    });
    onClose();
  }

  return (
    <Dialog
      title="Estimate from Atterberg limits"
      onClose={onClose}
      actions={
        <>
          <Button onClick={onClose}>Cancel</Button>
          <Button
            variant="primary"
            busy={isPending}
            onClick={() => (data ? use(data) : mutate(limits))}
          >
            {data ? "Use these estimates" : "Estimate"}
          </Button>
        </>
      }
    >
      <SchemaForm
        schema={LIMITS}
        value={limits}
        units="si"
        problems={problems}
        onChange={(next) => {
          setLimits(next);
          reset();
        }}
      />
      {error && !atFields && <Failure error={error} />}
      {data && (
        <>
          <ul aria-label="Estimates">
            <li>Placed void ratio: {data.void_ratio}</li>
            <li>Saturation limit: {data.saturation_limit}</li>
            <li>Desiccation limit: {data.desiccation_limit}</li>
          </ul>
          <Notice tone="warning">{data.caution}</Notice>
        </>
      )}
    </Dialog>
  );
}
