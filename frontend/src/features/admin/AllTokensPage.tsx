import { useQuery } from "@tanstack/react-query";
import { KeyRound } from "lucide-react";
import { allPages, api, unwrap } from "../../api/client";
import { Card } from "../../ui/Card";
import { Page } from "../../ui/Page";
import { Empty, Loaded } from "../../ui/States";
import { Head, Table } from "../../ui/Table";
import { TokenRow } from "../account/TokensPage";

function revoke(token_id: string) {
  return unwrap(api.DELETE("/api/v1/admin/tokens/{token_id}", { params: { path: { token_id } } }));
}

export function AllTokensPage() {
  const tokens = useQuery({
    queryKey: ["tokens", "all"],
    queryFn: () => allPages((query) => api.GET("/api/v1/admin/tokens", { params: { query } })),
  });
  return (
    <Page title="Everybody's tokens" lead="Each lets a script act as its user.">
      <Loaded query={tokens}>
        {(items) => (
          <Card flush>
            {items.length === 0 ? (
              <Empty icon={KeyRound} title="No tokens">
                Nobody has made one.
              </Empty>
            ) : (
              <Table label="Everybody's tokens">
                <Head titles={["Name", "User", "Made", "Expires", ""]} />
                <tbody>
                  {items.map((token) => (
                    <TokenRow key={token.id} token={token} user={token.user_name} revoke={revoke} />
                  ))}
                </tbody>
              </Table>
            )}
          </Card>
        )}
      </Loaded>
    </Page>
  );
}
