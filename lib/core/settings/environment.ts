export type Variables = Record<string, string | undefined>;

/** Secrets and addresses, which are kept out of the settings file. */
export interface Environment {
  /** Where people reach the site, without a trailing slash. Links in mail start with it. */
  url: string;
  smtpUrl?: string;
  offline: boolean;
  variables: Variables;
}

function address(variables: Variables, name: string, protocol: RegExp, example: string) {
  const value = variables[name];
  if (value && !(URL.canParse(value) && protocol.test(value))) {
    throw new Error(`${name} must be an address like ${example}`);
  }
  return value || undefined;
}

export function readEnvironment(variables: Variables): Environment {
  const url = address(variables, "ACCESSIO_URL", /^https?:/, "https://registry.example.org");
  return {
    url: new URL(url ?? "http://127.0.0.1:3000").origin,
    smtpUrl: address(variables, "SMTP_URL", /^smtps?:/, "smtps://user:password@mail.example.org"),
    offline: !["", "0", "false"].includes(variables.ACCESSIO_OFFLINE ?? ""),
    variables,
  };
}
