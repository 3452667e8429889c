// Who is logged in. The gateway checks every request; this only hides what it would refuse.

import { get } from "./api.js";
import { h } from "./dom.js";

const ADMIN_PAGES = /^(backup|setup\/(add|edit|map|table))/;

async function load() {
  const user = await get("user.json");
  document.body.dataset.role = user.role;
  Object.assign(document.querySelector("header .user"), { textContent: user.name, title: `Role: ${user.role}` });
  if (user.restriction) document.querySelector("main").before(h("p.note.warn.restriction", `${user.restriction}.`));
  return user;
}

let loading;

/** {name, role, managed, restriction}. After a failure, the next page asks again. */
export const currentUser = () =>
  (loading ??= load().catch((error) => {
    loading = undefined;
    throw error;
  }));

/** Fails for a page that this user could do nothing with. */
export async function requireRoleFor(page) {
  // While the gateway does not answer, the page itself says so and tries again.
  const user = await currentUser().catch(() => null);
  if (user && user.role !== "admin" && ADMIN_PAGES.test(page)) {
    throw new Error(`this page needs the role admin, and ${user.name} has the role ${user.role}`);
  }
}
