import { useEffect, useRef } from "react";

/** A cell's padding, which may be cut without harm. */
const SLACK_PX = 4;

/**
 * For the frame of a table that scrolls sideways. Its edge would make 0.15 read as 0.1, so a column
 * of numbers that it cuts is marked `data-cut`, and shows dots until it is scrolled into view.
 */
export function useWholeNumbers<Frame extends HTMLElement>() {
  const frame = useRef<Frame>(null);
  // After each render, since any may change the columns' widths.
  useEffect(() => {
    const element = frame.current;
    if (!element) return;
    const mark = () => markCutColumns(element);
    const observer = new ResizeObserver(mark); // It also calls once at the start.
    observer.observe(element);
    element.addEventListener("scroll", mark);
    return () => {
      observer.disconnect();
      element.removeEventListener("scroll", mark);
    };
  });
  return frame;
}

function markCutColumns(frame: HTMLElement) {
  const left = frame.getBoundingClientRect().left + frame.clientLeft;
  const right = left + frame.clientWidth;

  const cuts = [...(frame.querySelector("tr")?.cells ?? [])].map((heading) => {
    const box = heading.getBoundingClientRect();
    if (box.width === 0 || box.width > frame.clientWidth) return undefined;
    return box.right > right + SLACK_PX ? "right" : box.left < left - SLACK_PX ? "left" : undefined;
  });
  for (const cell of frame.querySelectorAll<HTMLTableCellElement>("td.number")) {
    const cut = /\d/.test(cell.textContent) ? cuts[cell.cellIndex] : undefined;
    if (cut) cell.dataset.cut = cut;
    else delete cell.dataset.cut;
  }
}
