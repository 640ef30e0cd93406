import type { ReactNode } from "react";
import { Plot } from "../../ui/Plot";
import "./inputs.css";

interface BesideProps {
  name: string;
  figure?: Record<string, unknown>;
  children: ReactNode;
}

/** A form with the plot of what it holds. */
export function Beside({ name, figure, children }: BesideProps) {
  return (
    <div className="beside">
      <div className="stack">{children}</div>
      <figure aria-label={name}>
        {figure ? (
          <Plot figure={figure} name={name} />
        ) : (
          <p className="beside-empty muted">Nothing to draw yet.</p>
        )}
      </figure>
    </div>
  );
}
