// `parse_url`, by the rules of java.net.URI. The host's URL class mends and escapes what it reads, and so gives other
// parts.

const PARTS = /^(?:([^:/?#]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#([^#]*))?$/;
/** Space, controls, some punctuation and a stray percent sign can stand nowhere. */
const FORBIDDEN = /[\p{Cc}\p{Z}"<>\\^`{|}]|%(?![\da-fA-F]{2})/u;
const SERVER = /^(?:([^@[\]]*)@)?(\[[\da-f:.]+(?:%\w+)?]|[a-z\d.-]+)(?::(\d*))?$/i;

function isHost(host: string): boolean {
  if (host[0] === "[") return host.split("::").length === 2 || host.split(":").length > 6;
  const labels = host.replace(/\.$/, "").split(".");
  if (/^(\d+\.){3}\d+$/.test(host)) return labels.every((label) => Number(label) < 256);
  const endsWithName = labels.length === 1 || /^[a-z]/i.test(labels[labels.length - 1]);
  return endsWithName && labels.every((label) => !/^$|^-|-$/.test(label));
}

type Parts = Readonly<Record<string, string | undefined>>;

function parseUrl(url: string): Parts | null {
  const [match, PROTOCOL, AUTHORITY, PATH, QUERY, REF] = PARTS.exec(url) ?? [];
  if (match === undefined || FORBIDDEN.test(url) || (PROTOCOL !== undefined && !/^[a-z][a-z\d+.-]*$/i.test(PROTOCOL)))
    return null;
  const FILE = QUERY === undefined ? PATH : `${PATH}?${QUERY}`;
  // As in mailto:name, what follows such a scheme has no parts.
  if (PROTOCOL && AUTHORITY === undefined && PATH[0] !== "/") return FILE ? { PROTOCOL, REF } : null;
  const [, user, host, port = 0] = SERVER.exec(AUTHORITY ?? "") ?? [];
  const isServer = host !== undefined && isHost(host) && Number(port) < 2 ** 31;
  if (
    /[[\]]/.test(isServer ? PATH : AUTHORITY + PATH) ||
    (AUTHORITY === "" && url.endsWith("//") && FILE === "" && REF === undefined)
  )
    return null;
  return {
    PROTOCOL,
    AUTHORITY: AUTHORITY || undefined,
    PATH,
    QUERY,
    FILE,
    REF,
    ...(isServer && { HOST: host, USERINFO: user }),
  };
}

let latest: readonly [url: string, parts: Parts | null] | undefined;

/** A row's URL is checked and then read, so the latest one is kept until it has been read. */
export function validUrl(url: string): string | null {
  latest = [url, parseUrl(url)];
  return latest[1] && url;
}

/** Null if the URL has no such part. */
export function urlPart(url: string, part: string): string | null {
  const parts = latest?.[0] === url ? latest[1] : parseUrl(url);
  latest = undefined;
  return (parts && Object.hasOwn(parts, part) ? parts[part] : null) ?? null;
}
