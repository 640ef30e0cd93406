import { useSearchParams } from "react-router";
import { LinkButton } from "./Button";

export interface Paging {
  limit: number;
  offset: number;
}

const PAGE_SIZE = 25;

/** The part of a list that the address asks for with `?page=`. */
export function usePaging(): Paging {
  const [search] = useSearchParams();
  const page = Math.max(Number.parseInt(search.get("page") ?? "", 10) || 1, 1);
  return { limit: PAGE_SIZE, offset: (page - 1) * PAGE_SIZE };
}

export function Pager({ total }: { total: number }) {
  const [search] = useSearchParams();
  const page = usePaging().offset / PAGE_SIZE + 1;
  const last = Math.max(Math.ceil(total / PAGE_SIZE), 1);
  if (page === 1 && last === 1) return null;
  const address = (to: number) =>
    `?${new URLSearchParams({ ...Object.fromEntries(search), page: String(to) })}`;
  return (
    <nav className="row screen-only" aria-label="Pages">
      {page > 1 && <LinkButton to={address(Math.min(page - 1, last))}>Previous</LinkButton>}
      <span className="muted small">
        Page {page} of {last}
      </span>
      {page < last && <LinkButton to={address(page + 1)}>Next</LinkButton>}
    </nav>
  );
}
