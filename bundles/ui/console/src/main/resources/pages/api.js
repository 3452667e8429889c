// Talks to the gateway.

import { ROLES, byName, naturally } from "./words.js";

const ROOT = new URL(new URL("..", import.meta.url).pathname, location.origin);
const READ_TIMEOUT = 8000;

const query = (fields) =>
  new URLSearchParams(Object.entries(fields).filter(([, value]) => value || value === 0));

export const url = (route, fields = {}) => `${new URL(route, ROOT)}?${query(fields)}`;

/** A link to one of the console's pages. */
export const link = (page, fields = {}) => `#/${page}?${query(fields)}`.replace(/\?$/, "");

export const go = (page, fields) => (location.hash = link(page, fields));

/** An error has no status if the request may or may not have reached the gateway. */
async function call(address, options) {
  let response;
  let answer;
  try {
    response = await fetch(address, options);
    const json = response.headers.get("Content-Type")?.includes("json");
    answer = json ? await response.json() : { error: `the gateway answered ${response.status}` };
  } catch {
    throw new Error("the gateway does not answer");
  }
  if (answer.error) throw Object.assign(new Error(answer.error), { status: response.status });
  return answer;
}

export const get = (route, fields) =>
  call(url(route, fields), { signal: AbortSignal.timeout(READ_TIMEOUT) });

/** The overview, with its lists in natural order. */
export async function getSite() {
  const site = await get("overview.json");
  const rank = (it) => [...Object.keys(ROLES), null].indexOf(it.role);
  site.instances.sort((a, b) => rank(a) - rank(b) || byName(a, b));
  site.tables.sort(naturally);
  return site;
}

export const post = (route, body) =>
  call(url(route), {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  });
