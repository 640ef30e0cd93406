import { useEffect, useEffectEvent, useState } from "react";
import { api, type Schemas, unwrap } from "../../api/client";
import type { Scenario } from "../inputs/names";
import type { Preview } from "./queries";

export type Bands = Schemas["LiveBands"];

/** Long enough for the forecast's own line to be painted, and for a drag to move on. */
const PAUSE_MS = 100;
const KEY = "mudline.bands";

interface Sampling {
  /** The forecast that it belongs to. It is never shown with another. */
  of: Preview;
  bands?: Bands;
  ended?: boolean;
  error?: Error;
}

async function* sharpening(body: Scenario, { units }: Preview, signal: AbortSignal) {
  const params = { query: { units } };
  const stream = await unwrap(
    api.POST("/api/v1/preview/bands", { params, body, signal, parseAs: "stream" }),
  );
  const reader = stream?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let read = await reader?.read(); read?.value; read = await reader?.read()) {
    const lines = (rest + read.value).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) yield JSON.parse(line) as Bands;
  }
}

function remembered(): boolean {
  try {
    return localStorage.getItem(KEY) !== "off";
  } catch {
    return true; // A managed browser may forbid storage.
  }
}

/**
 * The bands of `preview`, as they sharpen. `scenario` is the one that it forecasts; leave it out
 * once the user has edited on, and the work stops.
 */
export function useBands(preview: Preview | undefined, scenario: Scenario | undefined) {
  const [wanted, setWanted] = useState(remembered);
  const [latest, setLatest] = useState<Sampling>();
  const current = wanted && latest?.of === preview ? latest : undefined;
  const isComplete = useEffectEvent(() => current?.bands?.is_last);

  useEffect(() => {
    if (!wanted || !preview || !scenario || isComplete()) return;
    const edited = new AbortController();
    const note = ({ bands, ...state }: Partial<Sampling>) =>
      edited.signal.aborted ||
      setLatest((old) => {
        const held = old?.of === preview ? old.bands : undefined;
        const isSharper = (bands?.samples ?? 0) > (held?.samples ?? 0);
        return { of: preview, bands: isSharper ? bands : held, ...state };
      });
    const timer = setTimeout(async () => {
      try {
        for await (const bands of sharpening(scenario, preview, edited.signal)) note({ bands });
        note({ ended: true });
      } catch (error) {
        note({ ended: true, error: error as Error });
      }
    }, PAUSE_MS);
    return () => {
      clearTimeout(timer);
      edited.abort();
    };
  }, [wanted, preview, scenario]);

  function want(on: boolean) {
    setWanted(on);
    setLatest(undefined);
    try {
      localStorage.setItem(KEY, on ? "on" : "off");
    } catch {
      // The choice then lasts until the page is left.
    }
  }

  const { bands, ended, error } = current ?? {};
  return { wanted, want, bands, ended, error, isOutdated: !scenario };
}
