import { Laptop } from "lucide-react";
import { Outlet } from "react-router";
import { Card } from "../../ui/Card";
import { Page } from "../../ui/Page";
import { Empty } from "../../ui/States";
import { useSession } from "../session/session";

/** Stands in for the pages inside it when their address is opened on a laptop. */
export function AccountsOnly() {
  if (!useSession().laptop) return <Outlet />;
  return (
    <Page title="Accounts">
      <Card>
        <Empty icon={Laptop} title="This Mudline has no accounts">
          It runs for you alone. A script can use the token in the link that it printed.
        </Empty>
      </Card>
    </Page>
  );
}
