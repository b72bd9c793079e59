import { asText, type Properties } from "#base/json";
import { defaultOf } from "#core/types/check";
import type { Fields } from "#core/types/shape";
import { SHORTEST_PASSWORD } from "#features/accounts/fields";
import { Input } from "./action-form";

/** The inputs of an `ActionForm`, from the same fields that the server checks it by. */
export function Inputs({ fields, values = {} }: { fields: Fields; values?: Properties }) {
  return Object.entries(fields).map(([name, field]) => (
    <Input
      key={name}
      name={name}
      label={field.label}
      hint={field.hint}
      optional={!field.required && field.default === undefined}
      type={field.kind === "email" ? "email" : "text"}
      options={field.options}
      autoComplete={field.autocomplete}
      defaultValue={asText(values[name] ?? defaultOf(field))}
    />
  ));
}

export function NewPassword({ label = "Password" }: { label?: string }) {
  return (
    <Input
      name="password"
      type="password"
      label={label}
      hint={`At least ${SHORTEST_PASSWORD} characters.`}
      autoComplete="new-password"
    />
  );
}
