import { type KeyboardEvent, type ReactNode, useEffect, useId } from "react";
import { NavLink, useSearchParams } from "react-router";
import "./Tabs.css";

interface TabsProps {
  label: string;
  /** The query parameter that holds the open tab, so that each tab has an address. */
  param: string;
  tabs: { key: string; label: string; content: ReactNode }[];
  /** Closed tabs are not drawn, and do not print. */
  openOnly?: boolean;
}

/** Closed tabs stay mounted, so they keep their state, and all of them print. */
export function Tabs({ label, param, tabs, openOnly }: TabsProps) {
  const id = useId();
  const [search, setSearch] = useSearchParams();
  const named = tabs.findIndex((tab) => tab.key === search.get(param));
  // A link from another page knows a tab by its label, and wants it in view.
  const linked = tabs.findIndex((tab) => tab.label === search.get(param));
  const open = Math.max(named, linked, 0);
  useEffect(() => {
    if (linked >= 0) document.getElementById(id)?.scrollIntoView();
  }, [id, linked]);

  function select(key: string) {
    const next = new URLSearchParams(search);
    next.set(param, key);
    setSearch(next, { replace: true, preventScrollReset: true });
  }

  function move(event: KeyboardEvent) {
    const to = { ArrowLeft: open - 1, ArrowRight: open + 1, Home: 0, End: -1 }[event.key];
    const tab = to === undefined ? undefined : tabs.at(to % tabs.length);
    if (!tab) return;
    event.preventDefault();
    select(tab.key);
    document.getElementById(`${id}-tab-${tab.key}`)?.focus();
  }

  return (
    <div id={id}>
      <div className="tabs screen-only" role="tablist" aria-label={label} onKeyDown={move}>
        {tabs.map((tab, index) => (
          <button
            key={tab.key}
            type="button"
            role="tab"
            id={`${id}-tab-${tab.key}`}
            aria-controls={`${id}-panel-${tab.key}`}
            aria-selected={index === open}
            tabIndex={index === open ? 0 : -1}
            onClick={() => select(tab.key)}
          >
            {tab.label}
          </button>
        ))}
      </div>
      {tabs.map((tab, index) => (
        <div
          key={tab.key}
          role="tabpanel"
          id={`${id}-panel-${tab.key}`}
          aria-labelledby={`${id}-tab-${tab.key}`}
          hidden={index !== open}
        >
          {(index === open || !openOnly) && tab.content}
        </div>
      ))}
    </div>
  );
}

/** Tabs that are routes of their own, for the sections of a page. */
export function LinkTabs({
  label,
  links,
}: {
  label: string;
  links: { to: string; label: string }[];
}) {
  return (
    <nav className="tabs screen-only" aria-label={label}>
      {links.map((link) => (
        <NavLink key={link.to} to={link.to} end={link.to === "."}>
          {link.label}
        </NavLink>
      ))}
    </nav>
  );
}
