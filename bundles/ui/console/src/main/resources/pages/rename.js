// Renames a device, and with it each mention of its points in the servers' keys and tables.

import { get, go } from "./api.js";
import { fill, h } from "./dom.js";
import { button, dialog, field, note } from "./parts.js";
import { review } from "./review.js";
import { TableText } from "./table-text.js";

/** Keys with a list such as `meter:2001, chiller:2002`. */
const BY_DEVICE = ["virtual.instances", "virtual.names"];

function renamedKeys(server, from, to) {
  const entry = (it) => (it.split(":")[0].trim() === from ? it.replace(from, () => to) : it);
  const keys = BY_DEVICE.filter((key) => server.keys[key]).map((key) => [key, server.keys[key].split(",").map(entry).join(",")]);
  if (server.keys["default.device"] === from) keys.push(["default.device", to]);
  return keys.filter(([key, value]) => value !== server.keys[key]);
}

async function renamedTable(name, from, to) {
  const table = TableText.parse((await get("table.json", { name })).text);
  const rows = Array.from({ length: table?.length ?? 0 }, (_, row) => row).filter((row) => table.name(row).startsWith(`${from}/`));
  const guard = to.startsWith("#") ? "'" : "";
  rows.forEach((row) => table.set(row, table.indexOf("point"), guard + to + table.name(row).slice(from.length)));
  return rows.length > 0 ? [{ do: "save-table", name, text: table.text }] : [];
}

async function rename({ pid, name }, to, servers) {
  const changes = [{ do: "copy", pid, name, keys: { name: to } }, { do: "delete", pid, name }];
  for (const server of servers) {
    const keys = renamedKeys(server, name, to);
    if (keys.length > 0) changes.push({ do: "edit", pid: server.pid, name: server.name, keys: Object.fromEntries(keys) });
  }
  for (const table of new Set(servers.map((it) => it.keys.table).filter(Boolean))) {
    changes.push(...(await renamedTable(table, name, to)));
  }
  const warning = note(
    "warn",
    "Its points get new names, and commands that are held at a priority are lost. Addresses in tables stay. ",
    "BACnet objects that were numbered automatically get new numbers.",
  );
  if (await review(`Rename ${name} to ${to}`, changes, warning)) go("setup/instance", { pid, name: to });
}

export function askToRename(device) {
  const input = h("input", { name: "name", value: device.name, required: true, maxlength: 64, autocomplete: "off" });
  const error = h("span.field-problem.bad");

  async function proceed() {
    if (!form.reportValidity()) return;
    const { instances } = await get("overview.json");
    const to = input.value.trim();
    if (instances.some((it) => it.role === "device" && it.name === to)) return fill(error, `A device is called ${to} already.`);
    box.close();
    await rename(device, to, instances.filter((it) => it.role === "server"));
  }

  const next = button("Review…", proceed, "primary");
  const form = h("form", { onsubmit: (event) => (event.preventDefault(), next.click()) }, field("New name", [input, error]));
  const box = dialog(`Rename ${device.name}`, form, [button("Cancel", () => box.close()), next]);
  input.select();
}
