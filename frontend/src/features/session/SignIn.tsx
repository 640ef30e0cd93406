import { useEffect, useState } from "react";
import { api, unwrap } from "../../api/client";
import { resumeRequests, useWaitingRequests } from "../../api/lapse";
import { Button } from "../../ui/Button";
import { Card } from "../../ui/Card";
import { Field, Form, FormDialog } from "../../ui/Form";
import { Notice } from "../../ui/Notice";
import { signOut, useMe, useSession } from "./session";
import "./SignIn.css";

function signIn(field: (name: string) => string) {
  const body = { name: field("name"), password: field("password") };
  return unwrap(api.POST("/api/v1/session", { body }));
}

function Credentials({ name }: { name?: string }) {
  return (
    <>
      <Field
        name="name"
        label="User name"
        autoComplete="username"
        autoCapitalize="none"
        required
        autoFocus={!name}
        defaultValue={name}
        readOnly={!!name}
      />
      <Field
        name="password"
        label="Password"
        type="password"
        autoComplete="current-password"
        required
      />
    </>
  );
}

export function SignInPage({ laptop }: { laptop: boolean }) {
  useEffect(() => {
    document.title = "Sign in · Mudline";
  }, []);
  return (
    <div className="stack">
      <header className="doorway-brand">
        <img src="/mark.svg" alt="" width={48} height={48} />
        <h1>Mudline</h1>
        <p className="muted">Capacity planning for diked sites that hold dredged mud</p>
      </header>
      {laptop ? (
        <Notice tone="danger" title="This address needs its link">
          <p>
            Open the link that <code>mudline serve</code> printed when it started.
          </p>
        </Notice>
      ) : (
        <>
          <Card>
            <Form action={signIn} submit="Sign in">
              <Credentials />
            </Form>
          </Card>
          <p className="muted small">
            An administrator can make your account or reset its password.
          </p>
        </>
      )}
    </div>
  );
}

/** Asks over the open page, which keeps its typing and carries on afterwards. */
export function SignInAgain() {
  const { laptop, user } = useSession();
  const waiting = useWaitingRequests();
  const [dismissedAt, setDismissedAt] = useState(0);

  // Signing in from another tab serves this one too, and is noticed on coming back to it.
  const { data: me, dataUpdatedAt } = useMe();
  const confirmedAt = me?.user?.name === user.name && dataUpdatedAt;
  useEffect(() => {
    if (confirmedAt) resumeRequests();
  }, [confirmedAt]);

  if (waiting === 0) {
    if (dismissedAt > 0) setDismissedAt(0);
    return null;
  }
  const title = laptop ? "Mudline has been restarted" : "Your session has ended";
  if (waiting <= dismissedAt) {
    const action = <Button onClick={() => setDismissedAt(0)}>Continue</Button>;
    return (
      <div className="lapse-notice">
        <Notice tone="warning" title={title} action={action}>
          Nothing can be loaded or saved until you continue.
        </Notice>
      </div>
    );
  }
  const shared = { title, onClose: () => setDismissedAt(waiting), onDone: resumeRequests };
  return laptop ? (
    <FormDialog {...shared} action={checkLink} submit="Continue">
      <p>
        Open the new link that <code>mudline serve</code> printed, then come back to this tab. What
        you typed is still here.
      </p>
    </FormDialog>
  ) : (
    <FormDialog
      {...shared}
      action={signIn}
      submit="Sign in"
      otherwise={<Button onClick={signOut}>Use another account</Button>}
    >
      <p>Sign in again to carry on. What you typed is still here.</p>
      <Credentials name={user.name} />
    </FormDialog>
  );
}

async function checkLink() {
  const { user } = await unwrap(api.GET("/api/v1/me"));
  if (!user) throw new Error("The new link has not been opened in this browser yet.");
}
