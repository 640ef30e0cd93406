import { CircleAlert } from "lucide-react";
import { useSearchParams } from "react-router";
import { type Path, placeOf } from "../../forms/paths";
import { useEditor } from "./editor";
import "./inputs.css";

/** Which item of a list is open. It stands in the address, counted from 1. */
export function usePicked(param: string, count: number): [number, (index: number) => void] {
  const [search, setSearch] = useSearchParams();
  const asked = Number.parseInt(search.get(param) ?? "", 10) || 1;
  return [
    Math.max(0, Math.min(asked, count) - 1),
    (index) =>
      setSearch(
        { ...Object.fromEntries(search), [param]: String(index + 1) },
        { replace: true, preventScrollReset: true, flushSync: true },
      ),
  ];
}

interface PickerProps {
  label: string;
  /** Where the list is in the scenario. */
  at: Path;
  items: { name: string }[];
  picked: number;
  onPick: (index: number) => void;
}

export function Picker({ label, at, items, picked, onPick }: PickerProps) {
  const { problems } = useEditor();
  const faulty = (index: number) =>
    problems.some(({ place }) => place.startsWith(placeOf([...at, index])));
  return (
    <fieldset className="picker row" aria-label={label}>
      {items.map(({ name }, index) => (
        <button
          key={index}
          type="button"
          className="button"
          aria-pressed={index === picked}
          onClick={() => onPick(index)}
        >
          {faulty(index) && <CircleAlert role="img" aria-label="Needs attention:" />}
          <span>{name}</span>
        </button>
      ))}
    </fieldset>
  );
}
