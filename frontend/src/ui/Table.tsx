import type { ReactNode } from "react";
import { useWholeNumbers } from "./useWholeNumbers";
import "./Table.css";

interface TableProps {
  label: string;
  /** Its cells need no headings, so on a narrow screen each row wraps as text does. */
  list?: boolean;
  children: ReactNode;
}

/** A table that scrolls sideways if it must. Give numeric cells the class "number". */
export function Table({ label, list, children }: TableProps) {
  const frame = useWholeNumbers();
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <section ref={frame} className="table scrolls" data-list={list} aria-label={label} tabIndex={0}>
      <table>{children}</table>
    </section>
  );
}

/** A table's header. An empty title is a column of buttons. */
export function Head({ titles }: { titles: string[] }) {
  return (
    <thead>
      <tr>
        {titles.map((title) => (
          <th key={title} scope="col">
            {title || <span className="visually-hidden">Actions</span>}
          </th>
        ))}
      </tr>
    </thead>
  );
}
