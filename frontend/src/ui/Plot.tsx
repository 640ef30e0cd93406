import type { Config, PlotlyDataLayoutConfig, PlotlyHTMLElement } from "plotly.js";
import { useEffect, useEffectEvent, useMemo, useRef, useState } from "react";
import { narrowed, useNarrow } from "./narrowPlot";
import { frameSliderOf, PlotSlider, useChosenStep } from "./PlotSlider";
import { Failure, Loading } from "./States";
import "./Plot.css";

const loadPlotly = async () => (await import("plotly.js-cartesian-dist-min")).default;

let queue: Promise<unknown> = Promise.resolve();

/** One plot at a time, so that the first shows, and the page answers, while the rest are drawn. */
function inTurn(draw: (Plotly: Awaited<ReturnType<typeof loadPlotly>>) => Promise<void>) {
  const drawn = queue.then(loadPlotly).then(draw);
  const pause = () => new Promise((resume) => setTimeout(resume));
  queue = drawn.then(pause, pause);
  return drawn;
}

const CONFIG: Partial<Config> = {
  displaylogo: false,
  showSendToCloud: false,
  modeBarButtonsToRemove: ["select2d", "lasso2d", "autoScale2d"],
};

interface PlotProps {
  /** `data`, `layout` and perhaps `frames`, as the server built them. */
  figure: Record<string, unknown>;
  /** Names the picture when it is saved. */
  name: string;
  /** A style sheet sets its height, whatever the figure asks. */
  fill?: boolean;
  /** Is told of a click on the data. */
  onPoint?: (x: number, y: number) => void;
}

/** A Plotly figure that fills its container's width and redraws in place when it changes. */
export function Plot({ figure: given, name, fill, onPoint }: PlotProps) {
  const narrow = useNarrow();
  const figure = useMemo(() => (narrow ? narrowed(given) : given), [given, narrow]);
  const canvas = useRef<HTMLDivElement>(null);
  const [shown, setShown] = useState<PlotProps["figure"]>();
  const [error, setError] = useState<Error>();
  const slider = shown && frameSliderOf(shown);
  const [chosenStep, setChosenStep] = useChosenStep(slider?.name);
  const step = slider ? Math.min(chosenStep ?? slider.active ?? 0, slider.steps.length - 1) : 0;
  const { height } = (figure.layout ?? {}) as { height?: number };

  useEffect(() => {
    let current = true;
    inTurn(async (Plotly) => {
      if (!current || !canvas.current) return;
      // Plotly writes into what it is given, and the original belongs to the query cache.
      const { layout, ...rest } = structuredClone(figure) as unknown as PlotlyDataLayoutConfig;
      // The container sets the size.
      delete layout?.height;
      delete layout?.width;
      if (frameSliderOf(figure)) delete layout?.sliders;
      await Plotly.react(canvas.current, {
        ...rest,
        layout: { ...layout, autosize: true },
        config: { ...CONFIG, toImageButtonOptions: { filename: name, scale: 2 } },
      } as never);
      setShown(figure);
      setError(undefined);
    }).catch(setError);
    return () => {
      current = false;
    };
  }, [figure, name]);

  useEffect(() => {
    const element = canvas.current;
    const args = slider?.steps[step]?.args;
    if (!element || !args || chosenStep === undefined) return;
    // Plotly rejects a step that the next one overtakes.
    loadPlotly().then((Plotly) => Plotly.animate(element, ...args).catch(() => undefined));
  }, [slider, step, chosenStep]);

  const drawn = shown !== undefined;
  const clicked = useEffectEvent((x: number, y: number) => onPoint?.(x, y));
  useEffect(() => {
    const element = canvas.current as unknown as PlotlyHTMLElement | null;
    if (!drawn || !element) return;
    element.on("plotly_click", ({ points: [at] }) => at && clicked(Number(at.x), Number(at.y)));
    return () => element.removeAllListeners?.("plotly_click");
  }, [drawn]);

  useEffect(() => {
    const element = canvas.current;
    if (!drawn || !element) return;
    const plotly = loadPlotly();
    const fit = async () => {
      const Plotly = await plotly;
      if (element.offsetWidth > 0) Plotly.relayout(element, { autosize: true });
    };
    let width = element.offsetWidth;
    const observer = new ResizeObserver(() => {
      if (element.offsetWidth !== width) fit();
      width = element.offsetWidth;
    });
    observer.observe(element);
    // Resize observers do not fire for the printed layout.
    const print = matchMedia("print");
    print.addEventListener("change", fit);
    return () => {
      observer.disconnect();
      print.removeEventListener("change", fit);
      plotly.then((Plotly) => element.isConnected || Plotly.purge(element));
    };
  }, [drawn]);

  const loading = !drawn && !error;
  return (
    <>
      <div className="plot" style={fill ? undefined : { height }} aria-busy={loading}>
        {loading && <Loading label="Drawing" />}
        {error && (
          <Failure
            title="The plot could not be drawn"
            error={error}
            retry={() => location.reload()}
          />
        )}
        <div ref={canvas} className="plot-canvas" hidden={!!error} />
      </div>
      {slider && <PlotSlider slider={slider} step={step} onChange={setChosenStep} />}
    </>
  );
}
