// Node's own fetch pays no heed to HTTP_PROXY, HTTPS_PROXY and NO_PROXY.
import { EnvHttpProxyAgent } from "undici";
import { remembered } from "#base/collections";
import type { Variables } from "#core/settings/environment";

/** As for curl, the lower-case name wins, and an address needs no `http://`. */
export const dispatcherFor = remembered((variables: Variables) => {
  const read = (name: string) => variables[name.toLowerCase()] || variables[name] || "";
  const address = (name: string) => read(name).replace(/^(?!$|\w+:\/\/)/, "http://");
  return new EnvHttpProxyAgent({
    httpProxy: address("HTTP_PROXY"),
    httpsProxy: address("HTTPS_PROXY"),
    noProxy: read("NO_PROXY"),
    // Proxies commonly open tunnels to port 443 alone, so plain HTTP must not ask for one.
    proxyTunnel: false,
  });
});
