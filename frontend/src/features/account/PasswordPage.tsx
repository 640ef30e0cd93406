import { useState } from "react";
import { ApiError, api, unwrap } from "../../api/client";
import { Card } from "../../ui/Card";
import { Field, Form } from "../../ui/Form";
import { Notice } from "../../ui/Notice";
import { Page } from "../../ui/Page";

export const NEW_PASSWORD = {
  type: "password",
  autoComplete: "new-password",
  help: "At least 12 characters. A few unrelated words serve well.",
};

export function PasswordPage() {
  const [changed, setChanged] = useState(false);

  async function change(field: (name: string) => string) {
    setChanged(false);
    const body = {
      current_password: field("current_password"),
      new_password: field("new_password"),
    };
    if (field("again") !== body.new_password) {
      const message = "this differs from the new password; type both again";
      throw new ApiError(422, message, [{ place: "again", message }]);
    }
    await unwrap(api.POST("/api/v1/me/password", { body }));
  }

  return (
    <div className="narrow">
      <Page
        title="Change password"
        lead="Your other browsers are signed out. Your API tokens stay."
      >
        {changed && <Notice tone="good" title="Your password has been changed" />}
        <Card>
          <Form action={change} onDone={() => setChanged(true)} submit="Change password">
            <Field
              name="current_password"
              label="Current password"
              type="password"
              autoComplete="current-password"
              required
            />
            <Field name="new_password" label="New password" {...NEW_PASSWORD} required />
            <Field name="again" label="New password again" {...NEW_PASSWORD} help="" required />
          </Form>
        </Card>
      </Page>
    </div>
  );
}
