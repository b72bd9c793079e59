import { afterAll, afterEach, expect, test, vi } from "vitest";
import { log } from "#base/log";
import { serve, serveProxy } from "#testing/loopback";
import { download } from "./calls";

const LIMITS = { seconds: 5, bytes: 100 };
const proxy = await serveProxy();
const host = await serve(({ url }, response) => {
  if (url === "/large") return response.end("x".repeat(101));
  response.writeHead(Number(url.slice(1, 4)) || 200).end("Hello");
});
const warn = vi.spyOn(log, "warn").mockImplementation(() => {});
afterAll(() => [proxy, host].map(({ close }) => close()));
afterEach(() => {
  proxy.requests.length = 0;
  warn.mockClear();
});

const get = (address, variables = {}) =>
  download("The host", address, LIMITS, variables).then(String, ({ message }) => message);

test.each([
  ["HTTP_PROXY", { HTTP_PROXY: proxy.url }, true],
  ["http_proxy with no scheme", { http_proxy: new URL(proxy.url).host }, true],
  ["NO_PROXY for another host", { HTTP_PROXY: proxy.url, NO_PROXY: ".example.org" }, true],
  ["NO_PROXY", { HTTP_PROXY: proxy.url, NO_PROXY: ".example.org, 127.0.0.1" }, false],
  ["no_proxy=*", { HTTP_PROXY: proxy.url, no_proxy: "*" }, false],
  ["HTTPS_PROXY alone", { HTTPS_PROXY: proxy.url }, false],
])("a plain call heeds %s", async (_, variables, proxied) => {
  expect(await get(`${host.url}/?q=1`, variables)).toBe("Hello");
  expect(proxy.requests).toEqual(proxied ? [{ line: `GET ${host.url}/?q=1` }] : []);
});

test("a secure call asks for a tunnel with the proxy's password, and logs why it got none", async () => {
  const HTTPS_PROXY = proxy.url.replace("//", "//sam:p%2Fw@");
  const { host: name } = new URL(host.url);
  expect(await get(`https://${name}/`, { HTTPS_PROXY })).toBe("The host could not be reached.");
  expect(proxy.requests).toEqual([{ line: `CONNECT ${name}`, login: `Basic ${btoa("sam:p/w")}` }]);
  expect(warn.mock.calls[0][0].cause).toContain("403");
});

test("a failure's cause is logged with the host, and without the query", async () => {
  const gone = await serve(() => {});
  gone.close();
  for (const address of [gone.url, `${host.url}/503?q=x`, `${host.url}/404`, `${host.url}/large`])
    await get(address);
  const entry = ({ url }, cause) => ({
    service: "The host",
    host: new URL(url).host,
    cause: expect.stringContaining(cause),
  });
  expect(warn.mock.calls.map(([logged]) => logged)).toEqual([
    entry(gone, "ECONNREFUSED"),
    entry(host, "503"),
    entry(host, "more than"),
  ]);
});
