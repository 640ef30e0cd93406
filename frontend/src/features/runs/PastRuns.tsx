import type { UseQueryResult } from "@tanstack/react-query";
import type { Schemas } from "../../api/client";
import { Card } from "../../ui/Card";
import { Pager, type Paging, usePaging } from "../../ui/Pager";
import { Loaded } from "../../ui/States";
import type { Units } from "../units/units";
import { RunTable } from "./RunTable";

/** Few, since each one's answer is a request of its own. */
const SHOWN = 5;

export function usePastPaging(): Paging {
  return usePaging(SHOWN);
}

interface PastRunsProps {
  /** Runs of one kind, asked for with `usePastPaging`. */
  query: UseQueryResult<Schemas["RunPage"]>;
  units: Units;
  /** The run that the page shows. */
  open?: string;
}

export function PastRuns({ query, units, open }: PastRunsProps) {
  return (
    <Loaded query={query}>
      {({ items, total }) =>
        total > (open ? 1 : 0) && (
          <div className="stack screen-only">
            <Card flush title="Past results">
              <RunTable runs={items} units={units} open={open} oneKind />
            </Card>
            <Pager total={total} size={SHOWN} />
          </div>
        )
      }
    </Loaded>
  );
}
