// The page of one port, device or server.

import { hasMap } from "./add-map.js";
import { get, go, link, url } from "./api.js";
import { exportDialog } from "./backup.js";
import { discovery } from "./discovery.js";
import { fill, h, patch } from "./dom.js";
import { tableUpload } from "./files.js";
import { poll } from "./live.js";
import { button, card, empty, heading, note, problemList, stateBadge, table, trafficOf } from "./parts.js";
import { readPlan } from "./reads.js";
import { askToRename } from "./rename.js";
import { review } from "./review.js";
import { fileOf } from "./table-check.js";
import { capital, conditionOf, count, gistOf } from "./words.js";

const ACCESS = { read: "r", "read-write": "rw", write: "w" };

const pairs = (entries) => h("dl", entries.map(([name, value]) => [h("dt", name), h("dd", value)]));

function top(instance) {
  const { pid, name, role } = instance;
  const off = instance.state === "disabled";
  const toggle = () => review(`${off ? "Enable" : "Disable"} ${name}`, [{ do: "edit", pid, name, keys: { enabled: off ? "" : "false" } }]);
  async function remove() {
    if (await review(`Delete ${name}`, [{ do: "delete", pid, name }])) go("setup");
  }
  return heading(
    [name, stateBadge(instance), h("span.dim.total", gistOf(instance))],
    role === "device" && h("a.button", { href: link("points", { device: name }) }, "Points"),
    trafficOf(instance) && h("a.button", { href: trafficOf(instance) }, "Traffic"),
    role === "device" && [
      button("Rename…", () => askToRename(instance), "needs-admin"),
      h("a.button.needs-admin", { href: link("setup/edit", { pid, name, copy: true }) }, "Copy…"),
    ],
    role && role !== "port" && button(off ? "Enable…" : "Disable…", toggle, "needs-admin"),
    role && button("Export…", () => exportDialog({ role, name }), "needs-admin"),
    button("Delete…", remove, "needs-admin"),
    h("a.button.primary", { href: link("setup/edit", { pid, name }) }, "Edit"),
  );
}

function settings(instance) {
  const keys = [...Object.entries(instance.keys), ...instance.secrets.map((key) => [key, "••••••"])];
  const tableTools = (name) =>
    h(
      ".card-foot",
      h("span.subject", name),
      h(
        ".tools",
        h("a.button", { href: link("setup/table", { name, of: instance.name }) }, "Edit table"),
        tableUpload("Upload…", (file) => review(`Upload ${file.name} as ${name}`, [{ do: "save-table", name, base64: file.base64 }])),
        h("a.button", { href: url("table.csv", { name }), download: true }, "Download"),
      ),
    );
  return card("Settings", null, keys.length ? pairs(keys) : empty("All are at their defaults."), instance.tables.map(tableTools));
}

function figures(instance) {
  const entries = Object.entries(instance.figures).map(([name, value]) => [name.replaceAll("-", " "), count(value)]);
  return card("Statistics", null, entries.length ? h(".figures", entries.map(([name, value]) => h("div", h("b", value), h("span.dim", name)))) : empty("None yet."));
}

function offered({ instance, served, downloads }) {
  const { pid, name } = instance;
  const links = downloads.map(({ id, title }) => h("a.button", { href: url("download.bin", { pid, name, id }), download: true }, title));
  if (served.length === 0) return links.length > 0 && card("Downloads", links);
  const rows = served.map((it) => h("tr", h("td.code", it.address), h("td.wraps", it.point ? h("a", { href: link("points", { q: it.point, point: it.point }) }, it.point) : h("span.dim", "a constant")), h("td", it.encoding), h("td", ACCESS[it.access])));
  return card(
    pid.includes("bacnet") ? "Objects" : "Register map",
    [hasMap(instance) && h("a.button.needs-admin", { href: link("setup/map", { pid, name }) }, "Add points…"), links, h("a.button", { href: url("registers.csv", { pid, name }), download: true }, "Download the sheet")],
    h(".served-list", table(["Address", "Point", "Type", "Access"], rows)),
    served.length < instance.points && empty(`The first ${served.length} of ${count(instance.points)}. The sheet has them all.`),
  );
}

export function instance(root, { pid, name }, signal) {
  const main = h(".stack");
  const reads = readPlan({ pid, name }, signal);
  const search = discovery({ pid, name });
  fill(root, main, search.element, reads.element);
  poll(signal, async () => {
    const detail = await get("instance.json", { pid, name });
    const it = detail.instance;
    patch(
      main,
      top(it),
      h(
        ".stack.remarks",
        it.standing === "last-good" && note("warn", "The settings below were refused. The last good configuration is still running."),
        it.detail && note(conditionOf(it).tone, capital(it.detail)),
        problemList(it.problems, (problem) => problem.line > 0 && it.tables.includes(fileOf(problem)) && (() => go("setup/table", { name: fileOf(problem), of: name, line: problem.line }))),
      ),
      h(".columns", settings(it), figures(it)),
      offered(detail),
    );
    reads.show(detail.reads);
    await search.show(detail);
  });
}
