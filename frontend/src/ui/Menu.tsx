import { ChevronDown, type LucideIcon } from "lucide-react";
import { type ReactNode, useEffect, useId, useRef, useState } from "react";
import "./Menu.css";

interface MenuProps {
  label: string;
  /** Says what the label is, for a screen reader. */
  hint?: string;
  icon: LucideIcon;
  /** Look like a quiet button. */
  quiet?: boolean;
  /** Links and buttons, with `<hr />` between groups. */
  children: ReactNode;
}

/** A button that drops a list, which closes on a choice, on Escape, or when it is left. */
export function Menu({ label, hint, icon: Icon, quiet, children }: MenuProps) {
  const [open, setOpen] = useState(false);
  const opener = useRef<HTMLButtonElement>(null);
  const list = useRef<HTMLDivElement>(null);
  const id = useId();

  useEffect(() => {
    if (!open) return;
    function watch(event: Event) {
      const target = event.target as Element;
      const inside = list.current?.contains(target);
      const chosen = event.type === "click" && inside && target.closest("a, button");
      if (chosen || (event as KeyboardEvent).key === "Escape") {
        opener.current?.focus();
        setOpen(false);
      } else if (!inside && !opener.current?.contains(target)) {
        setOpen(false);
      }
    }
    const listening = new AbortController();
    for (const type of ["click", "focusin", "keydown"]) {
      document.addEventListener(type, watch, { signal: listening.signal });
    }
    return () => listening.abort();
  }, [open]);

  return (
    <div className={quiet ? "menu menu-quiet" : "menu"}>
      <button
        ref={opener}
        type="button"
        className="menu-opener"
        aria-expanded={open}
        aria-controls={id}
        onClick={() => setOpen(!open)}
      >
        <Icon />
        {hint && <span className="visually-hidden">{hint}: </span>}
        <span className="menu-label">{label}</span>
        <ChevronDown />
      </button>
      <div ref={list} id={id} className="menu-list" hidden={!open}>
        {children}
      </div>
    </div>
  );
}
