import { useState, useSyncExternalStore } from "react";

/** A Plotly slider whose steps each show one of the figure's frames. */
export interface FrameSlider {
  name?: string;
  active?: number;
  currentvalue?: { prefix?: string };
  steps: { label: string; method: string; args: [string[], object] }[];
}

export function frameSliderOf(figure: Record<string, unknown>): FrameSlider | undefined {
  const { sliders = [] }: { sliders?: FrameSlider[] } = Object(figure.layout);
  const [slider, another] = sliders;
  return !another && slider?.steps.every((step) => step.method === "animate") ? slider : undefined;
}

const namedSteps = new Map<string, number>();
const watchers = new Set<() => void>();

function watch(watcher: () => void) {
  watchers.add(watcher);
  return () => watchers.delete(watcher);
}

/** The step that the user chose, if any. Sliders of one name share it. */
export function useChosenStep(name?: string) {
  const own = useState<number>();
  const shared = useSyncExternalStore(watch, () => namedSteps.get(name ?? ""));
  if (!name) return own;
  const choose = (step: number) => {
    namedSteps.set(name, step);
    for (const watcher of watchers) watcher();
  };
  return [shared, choose] as const;
}

interface PlotSliderProps {
  slider: FrameSlider;
  step: number;
  onChange: (step: number) => void;
}

/** Stands in for Plotly's own slider, which neither a keyboard nor a screen reader can work. */
export function PlotSlider({ slider, step, onChange }: PlotSliderProps) {
  const label = `${slider.currentvalue?.prefix ?? ""}${slider.steps[step]?.label}`;
  return (
    <label className="plot-slider row">
      <span>{label}</span>
      <input
        type="range"
        className="screen-only"
        max={slider.steps.length - 1}
        value={step}
        aria-valuetext={label}
        onChange={(event) => onChange(event.target.valueAsNumber)}
      />
    </label>
  );
}
