import { useSearchParams } from "react-router";
import { LinkButton } from "./Button";

export interface Paging {
  limit: number;
  offset: number;
}

const PAGE_SIZE = 25;

/** The part of a list that the address asks for with `?page=`. */
export function usePaging(size = PAGE_SIZE): Paging {
  const [search] = useSearchParams();
  const page = Math.max(Number.parseInt(search.get("page") ?? "", 10) || 1, 1);
  return { limit: size, offset: (page - 1) * size };
}

export function Pager({ total, size = PAGE_SIZE }: { total: number; size?: number }) {
  const [search] = useSearchParams();
  const page = usePaging(size).offset / size + 1;
  const last = Math.max(Math.ceil(total / size), 1);
  if (page === 1 && last === 1) return null;
  const address = (to: number) =>
    `?${new URLSearchParams({ ...Object.fromEntries(search), page: String(to) })}`;
  const step = (label: string, to: number) => (
    <LinkButton to={address(to)} preventScrollReset={size < PAGE_SIZE}>
      {label}
    </LinkButton>
  );
  return (
    <nav className="row screen-only" aria-label="Pages">
      {page > 1 && step("Previous", Math.min(page - 1, last))}
      <span className="muted small">
        Page {page} of {last}
      </span>
      {page < last && step("Next", page + 1)}
    </nav>
  );
}
