import { ShieldOff } from "lucide-react";
import { Outlet } from "react-router";
import { Card } from "../../ui/Card";
import { Page } from "../../ui/Page";
import { Empty } from "../../ui/States";
import { useSession } from "../session/session";

/** Stands in for the pages inside it when somebody else opens their address. */
export function AdministratorsOnly() {
  if (useSession().user.is_admin) return <Outlet />;
  return (
    <Page title="Administration">
      <Card>
        <Empty icon={ShieldOff} title="Only an administrator may see this">
          Ask one for what you need.
        </Empty>
      </Card>
    </Page>
  );
}
