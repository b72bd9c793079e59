// The fields of the account forms. Safe to send to the browser.
import { invalid } from "#base/errors";
import { checkAll } from "#core/types/check";
import { email, text } from "#core/types/fields";
import type { Fields } from "#core/types/shape";

export const SHORTEST_PASSWORD = 8;
const LONGEST_PASSWORD = 200;

export const nameFields = {
  first_name: text({
    label: "First name",
    max: 100,
    required: true,
    autocomplete: "given-name",
    iri: "https://schema.org/givenName",
  }),
  last_name: text({
    label: "Last name",
    max: 100,
    autocomplete: "family-name",
    iri: "https://schema.org/familyName",
  }),
};

export const emailField = email({
  label: "Email address",
  required: true,
  autocomplete: "email",
  missing: "Enter your email address",
  tidy: (address) => address.toLowerCase(),
});

export const accountFields = {
  ...nameFields,
  username: text({
    label: "Username",
    hint: "You can sign in with this or with your email address.",
    max: 50,
    required: true,
    autocomplete: "username",
    missing: "Choose a username",
    pattern: {
      test: /^[A-Za-z0-9][\w.-]*$/,
      expected: "letters, digits, dots, hyphens or underscores, with no spaces",
    },
  }),
  email: emailField,
};

function passwordMistake(password: string): string | undefined {
  if (password.length < SHORTEST_PASSWORD)
    return `The password must be at least ${SHORTEST_PASSWORD} characters`;
  return password.length > LONGEST_PASSWORD
    ? `The password must be at most ${LONGEST_PASSWORD} characters`
    : undefined;
}

/** Checks a form, with its password if it has one. A password is taken as typed, spaces and all. */
export function readAccountForm(fields: Fields, input: Record<string, unknown>, password?: string) {
  const given = Object.fromEntries(Object.keys(fields).map((name) => [name, input[name]]));
  const { values, problems } = checkAll(fields, given);
  const mistake = password === undefined ? undefined : passwordMistake(password);
  if (mistake) problems.push({ path: ["password"], message: mistake });
  if (problems.length > 0) throw invalid(problems);
  return values;
}
