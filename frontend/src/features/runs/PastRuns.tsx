import type { UseQueryResult } from "@tanstack/react-query";
import type { Schemas } from "../../api/client";
import { Card } from "../../ui/Card";
import { Pager } from "../../ui/Pager";
import { Loaded } from "../../ui/States";
import { RunTable } from "./RunTable";

export function PastRuns({ query }: { query: UseQueryResult<Schemas["RunPage"]> }) {
  return (
    <Loaded query={query}>
      {({ items, total }) =>
        total > 0 && (
          <div className="stack screen-only">
            <Card flush title="Past results">
              <RunTable runs={items} />
            </Card>
            <Pager total={total} />
          </div>
        )
      }
    </Loaded>
  );
}
