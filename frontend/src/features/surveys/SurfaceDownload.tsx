import { Download } from "lucide-react";
import type { Schemas } from "../../api/client";
import { useDownload } from "../../api/useDownload";
import { Field, FormButton } from "../../ui/Form";
import { useRunResult, useSheet } from "../runs/queries";
import type { Units } from "../units/units";

/** A map's forecast surface on one of its days, for CAD or GIS. */
export function SurfaceDownload({ id, units }: { id: string; units: Units }) {
  const download = useDownload();
  const days = useRunResult<{ days: number[] }>(id).data?.days ?? [];
  const rows: Schemas["Table"]["rows"] = useSheet(id, units).data?.tables[0]?.rows ?? [];
  const dates = Object.fromEntries(rows.map(([label], row) => [row, String(label)]));
  return (
    <FormButton
      button={{
        variant: "quiet",
        icon: Download,
        children: "Surface…",
        disabled: !days[1] || !rows[1],
      }}
      title="Download the forecast surface"
      submit="Download"
      action={(field) => {
        const query = `day=${days[Number(field("row"))]}&units=${units}`;
        return download.mutateAsync({ address: `/api/v1/runs/${id}/${field("file")}?${query}` });
      }}
    >
      <Field name="row" label="On" choices={dates} defaultValue="1" />
      <Field
        name="file"
        label="Format"
        choices={{ "surface.tif": "GeoTIFF", "surface.xml": "LandXML" }}
      />
    </FormButton>
  );
}
