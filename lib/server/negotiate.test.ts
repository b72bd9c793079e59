import { expect, test } from "vitest";
import { localPath } from "#base/urls";
import { clientAddress, isForApi } from "./negotiate";

const BROWSER = { accept: "text/html,application/xhtml+xml,*/*;q=0.8" };

test.each([
  ["GET", "/services/X/", BROWSER, false],
  ["GET", "/services/X/", { accept: "*/*" }, false],
  ["GET", "/services/X/?format=json", BROWSER, true],
  ["GET", "/services/X/?frame=object", BROWSER, true],
  ["GET", "/services/X/", { accept: "application/ld+json" }, true],
  ["GET", "/services/X/", { accept: "text/html;q=0.5, application/json" }, true],
  ["GET", "/services/X/", { "content-type": "application/json" }, true],
  ["GET", "/search/", { authorization: "Basic x" }, true],
  ["GET", "/search/?format=html", { authorization: "Basic x" }, false],
  ["GET", "/services/X/@@download", BROWSER, true],
  ["GET", "/health", BROWSER, true],
  ["GET", "/services/X/?frame=object", { rsc: "1" }, false],
  ["GET", "/account?format=json", {}, false],
  ["POST", "/services", {}, true],
  ["POST", "/services/X/", { "next-action": "1" }, false],
  [
    "POST",
    "/services/X/",
    { ...BROWSER, "content-type": "multipart/form-data; boundary=x" },
    false,
  ],
])("%s %s with %j is for the API: %s", (method, path, headers, expected) => {
  expect(isForApi(method, new URL(path, "http://registry.test"), headers)).toBe(expected);
});

test("a forwarded address counts only as far as proxies are trusted", () => {
  expect(clientAddress("::ffff:127.0.0.1", "192.0.2.1", 0)).toBe("127.0.0.1");
  expect(clientAddress("127.0.0.1", "192.0.2.66, 192.0.2.1", 1)).toBe("192.0.2.1");
  expect(clientAddress("127.0.0.1", undefined, 2)).toBe("127.0.0.1");
});

test("signing in never leads off the site", () => {
  expect(
    ["/my?q=a", "//example.org", "/\\example.org", "https://example.org", "/\t/example.org"].map(
      (path) => localPath(path),
    ),
  ).toEqual(["/my?q=a", "/", "/", "/", "/"]);
});
