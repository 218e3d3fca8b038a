import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";

/** Any port, since the near end of an SSH tunnel may have another. */
const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i;

const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

/** The status and the reason with which a request is refused, if it is. */
export function refusalOf(
  { headers, method, url = "" }: IncomingMessage,
  token: string,
): [number, string] | undefined {
  const { host = "", origin, authorization = "" } = headers;
  // A site that points its own name at 127.0.0.1 still sends that name.
  if (!LOOPBACK_HOST.test(host)) return [403, "This page answers only as 127.0.0.1 or localhost."];
  if (origin !== undefined && origin !== `http://${host}`)
    return [403, "Another site may not call this page."];
  // No cookie: a browser would send it to every other port of this host.
  const given =
    method === "POST" ? authorization.replace(/^Bearer /, "") : (/[?&]token=(\w+)/.exec(url)?.[1] ?? "");
  if (timingSafeEqual(digest(given), digest(token))) return undefined;
  return [401, "The token is missing or out of date. Open the whole address that Fitzroy printed."];
}
