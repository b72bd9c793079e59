import { expect, onTestFinished, test } from "vitest";
import { serveMail } from "#testing/loopback";
import { transportOf, withOptions } from "./transport";

const MAIL = { from: "site@example.org", to: "a@example.org", text: "Text" };

/** A loopback server, with the options that the address `given` would get. */
async function standIn(given, options) {
  const smtp = await serveMail(options);
  const url = Object.assign(withOptions(given), { host: new URL(smtp.url).host });
  const transport = transportOf({ smtpUrl: url.href });
  onTestFinished(() => [transport, smtp].map((each) => each.close()));
  return { smtp, transport };
}

test("a server that stalls is given up on, after 20 seconds unless the address says otherwise", async () => {
  const { smtp, transport } = await standIn("smtp://localhost?greetingTimeout=50");
  expect(transport.options).toMatchObject({ connectionTimeout: 20_000, socketTimeout: 20_000 });
  smtp.stall();
  await expect(transport.sendMail(MAIL)).rejects.toThrow("Greeting never received");
  smtp.resume();
});

test("a password is not sent to another host that offers no encryption", async () => {
  const { smtp, transport } = await standIn("smtp://sam:p%2Fw@mail.example.org", { login: true });
  await expect(transport.sendMail(MAIL)).rejects.toThrow("STARTTLS");
  expect([smtp.logins, smtp.messages]).toEqual([[], []]);
});

test.each([
  ["mail.example.org?tls.rejectUnauthorized=false", true],
  ["mail.example.org?requireTLS=false", false],
  ["localhost", false],
  ["127.0.0.1", false],
  ["[::1]", false],
])("a password is sent to %s", async (rest, secure) => {
  const { smtp, transport } = await standIn(`smtp://sam:p%2Fw@${rest}`, { login: true, secure });
  await transport.sendMail(MAIL);
  expect(smtp.logins).toEqual([{ username: "sam", password: "p/w", secure }]);
});

test("without a password, mail goes to a server that offers no encryption", async () => {
  const { smtp, transport } = await standIn("smtp://mail.example.org");
  await transport.sendMail(MAIL);
  expect(smtp.messages).toHaveLength(1);
});
