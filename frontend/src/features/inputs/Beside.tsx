import type { ReactNode } from "react";
import { Plot } from "../../ui/Plot";
import "./inputs.css";

interface BesideProps {
  name: string;
  figure?: Record<string, unknown>;
  /** The request for the figure, if the server draws it. */
  query?: { isPending: boolean; isError: boolean };
  children: ReactNode;
}

/** A form with the plot of what it holds. */
export function Beside({ name, figure, query, children }: BesideProps) {
  const absent = query?.isError ? "The server could not draw this." : "Nothing to draw yet.";
  return (
    <div className="beside">
      <div className="stack">{children}</div>
      <figure aria-label={name}>
        {figure ? (
          <Plot figure={figure} name={name} />
        ) : (
          <p className="beside-empty muted">{query?.isPending ? "Drawing…" : absent}</p>
        )}
      </figure>
    </div>
  );
}
