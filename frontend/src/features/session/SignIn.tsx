import { useEffect, useState } from "react";
import { useLocation } from "react-router";
import { BASE } from "../../api/base";
import { api, type Schemas, unwrap } from "../../api/client";
import { resumeRequests, useWaitingRequests } from "../../api/lapse";
import { Button, LinkButton } from "../../ui/Button";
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

const REFUSALS = new Map([
  ["lapsed", "It took too long, or was begun in another tab. Try again."],
  ["denied", "Your organization's sign-in did not allow it."],
  [
    "provider",
    "Your organization's sign-in did not answer as it should. An administrator can see why in the server's log.",
  ],
  ["no_name", "Your organization's sign-in gave no verified name for you. Tell an administrator."],
  ["no_account", "You have no account here that may sign in. Ask an administrator."],
]);

function SingleSignOn({ page, target }: { page: string; target?: string }) {
  const to = `/api/v1/session/provider?${new URLSearchParams({ page })}`;
  return (
    <LinkButton variant="primary" to={to} target={target} reloadDocument>
      Use single sign-on
    </LinkButton>
  );
}

export function SignInPage({ me }: { me: Schemas["Me"] }) {
  const { pathname, search } = useLocation();
  const refusal = REFUSALS.get(new URLSearchParams(search).get("refused") ?? "");
  useEffect(() => {
    document.title = "Sign in · Mudline";
  }, []);
  return (
    <div className="stack">
      <header className="doorway-brand">
        <img src={`${BASE}/mark.svg`} alt="" width={48} height={48} />
        <h1>Mudline</h1>
        <p className="muted">Capacity planning for diked sites that hold dredged mud</p>
      </header>
      {me.laptop ? (
        <Notice tone="danger" title="This address needs its link">
          <p>
            Open the link that <code>mudline serve</code> printed when it started.
          </p>
        </Notice>
      ) : (
        <>
          {refusal && (
            <Notice tone="danger" title="You were not signed in">
              {refusal}
            </Notice>
          )}
          {me.single_sign_on && <SingleSignOn page={refusal ? pathname : pathname + search} />}
          {me.passwords && (
            <Card>
              <Form action={signIn} submit="Sign in">
                <Credentials />
              </Form>
            </Card>
          )}
          <p className="muted small">
            An administrator can make your account{me.passwords && " or reset its password"}.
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
  const singleSignOn = me?.single_sign_on && <SingleSignOn page="/" target="_blank" />;
  if (!laptop && me?.passwords === false) {
    return (
      <FormDialog {...shared} action={() => checkSignedIn(user.name)} submit="Continue">
        <p>Sign in again in a new tab, then come back to this one. What you typed is still here.</p>
        {singleSignOn}
      </FormDialog>
    );
  }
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
      {singleSignOn}
      <Credentials name={user.name} />
    </FormDialog>
  );
}

async function checkLink() {
  const { user } = await unwrap(api.GET("/api/v1/me"));
  if (!user) throw new Error("The new link has not been opened in this browser yet.");
}

async function checkSignedIn(name: string) {
  const { user } = await unwrap(api.GET("/api/v1/me"));
  if (user?.name !== name) throw new Error(`This browser is not signed in as ${name} yet.`);
}
