import { Compass } from "lucide-react";
import { useRouteError } from "react-router";
import { LinkButton } from "../ui/Button";
import { Card } from "../ui/Card";
import { Page } from "../ui/Page";
import { Empty, Failure } from "../ui/States";

export function NotFoundPage() {
  return (
    <Page title="Page not found">
      <Card>
        <Empty
          icon={Compass}
          title="Nothing is at this address"
          action={<LinkButton to="/">Go to the start</LinkButton>}
        >
          The link may be incomplete.
        </Empty>
      </Card>
    </Page>
  );
}

export function CrashPage() {
  const error = useRouteError();
  return (
    <Page title="This page could not be shown" lead="Your saved work is not affected.">
      <Failure
        error={error instanceof Error ? error : new Error(String(error))}
        retry={() => location.reload()}
      />
    </Page>
  );
}
