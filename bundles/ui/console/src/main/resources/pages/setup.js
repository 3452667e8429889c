// The Setup page: lists the ports, devices and servers, and adds new ones.

import { getSite, go, link, url } from "./api.js";
import { fill, h, patch } from "./dom.js";
import { tableUpload } from "./files.js";
import { poll } from "./live.js";
import { button, card, empty, folded, heading, isFound, isUnwell, matches, pageOf, searchBox, stateBadge, table, warningTag } from "./parts.js";
import { review } from "./review.js";
import { ROLES, count, gistOf, someOf } from "./words.js";

const editLink = ({ pid, name }) => h("td.actions", h("a", { href: link("setup/edit", { pid, name }) }, "Edit"));

const none = (search) => empty(search.value ? "None matches." : "None yet.");

const tableLink = (name) => h("a", { href: link("setup/table", { name }) }, name);

const portRow = (port, all) =>
  h(
    "tr",
    h("td.subject", h("a", { href: pageOf(port) }, port.name)),
    h("td", stateBadge(port)),
    h("td.code.wraps", gistOf(port)),
    h("td.wraps", someOf(all.filter((it) => it.port === port.name).map((it) => it.name))),
    editLink(port),
  );

const userRow = (user) =>
  h(
    "tr",
    h("td.subject", h("a", { href: pageOf(user) }, user.name)),
    h("td", stateBadge(user), warningTag(user)),
    h("td.wraps", gistOf(user)),
    h("td", user.port),
    h("td", user.tables.map((name) => [tableLink(name), " "])),
    h("td.number", user.points ? count(user.points) : ""),
    editLink(user),
  );

function instances(role, all, search, redraw) {
  const found = all.filter((it) => it.role === role && isFound(search, it));
  const { shown: members, toggle } = folded(`setup ${role}`, found, redraw, isUnwell);
  const list =
    role === "port"
      ? table(["Name", "State", "Leads to", "Used by", ""], members.map((it) => portRow(it, all)))
      : table(["Name", "State", "Protocol", "Port", "Table", "Points#", ""], members.map(userRow));
  if (!role) return members.length > 0 && card("Without a bundle", null, list);
  const add = h("a.button", { href: role === "device" ? link("setup/add") : link("setup/edit", { role }) }, `Add a ${role}`);
  return card([ROLES[role], h("span.dim.total", count(found.length))], add, members.length ? list : none(search), toggle);
}

function tables(site, search, redraw) {
  const { shown, toggle } = folded("setup tables", site.tables.filter((name) => matches(search, name)), redraw);
  const rows = shown.map((name) => {
    const users = site.instances.filter((it) => it.tables.includes(name)).map((it) => it.name);
    return h(
      "tr",
      h("td.subject", tableLink(name)),
      h("td.wraps", someOf(users) || h("span.dim", "nothing")),
      h(
        "td.actions",
        users.length === 0 && button("Delete…", () => review(`Delete ${name}`, [{ do: "delete-table", name }]), "plain needs-admin"),
        h("a", { href: url("table.csv", { name }), download: true }, "Download"),
      ),
    );
  });
  return card(
    "Tables",
    h(".tools.needs-admin", button("New table", () => go("setup/table")), tableUpload("Upload a table", (file) => review(`Upload ${file.name}`, [{ do: "save-table", ...file }]))),
    rows.length ? table(["File", "Used by", ""], rows) : none(search),
    toggle,
  );
}

export function setup(root, fields, signal) {
  const search = searchBox("Name, port or state", () => hurry());
  const cards = h(".stack");
  fill(root, heading("Setup", search), cards);
  const hurry = poll(signal, async () => {
    const site = await getSite();
    patch(cards, [...Object.keys(ROLES), null].map((role) => instances(role, site.instances, search, hurry)), tables(site, search, hurry));
  });
}
