// The Backup page: export, import, and going back to an earlier configuration.

import { get, post } from "./api.js";
import { fill, h, patch } from "./dom.js";
import { MOST_IMPORT, save, uploadButton } from "./files.js";
import { poll } from "./live.js";
import { badge, button, card, dialog, empty, field, heading, options, table, tick, toast } from "./parts.js";
import { review } from "./review.js";
import { capital } from "./words.js";

const MODES = [
  ["add", "Add, and stop at any collision"],
  ["overwrite", "Add, and overwrite what has the same name"],
  ["replace-all", "Replace the whole configuration"],
];

async function exportNow(scope, passwords) {
  const { fileName, base64, remarks } = await post("export.json", { ...scope, passwords });
  save(fileName, Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)));
  remarks.forEach((remark) => toast(remark, "warn"));
}

const passwordChoice = (input) => tick(input, "Include passwords, readable by whoever gets the file");

export function exportDialog(scope) {
  const passwords = h("input", { type: "checkbox" });
  async function run() {
    box.close();
    await exportNow(scope, passwords.checked);
  }
  const what = scope.role === "port" ? "The port, all that uses it, and their tables." : `The ${scope.role} and its table.`;
  const box = dialog(`Export ${scope.name}`, h(".stack", h("p", what), passwordChoice(passwords)), [
    button("Cancel", () => box.close()),
    button("Export", run, "primary"),
  ]);
}

function exporter(instances) {
  const members = instances.filter((it) => it.role);
  const words = ({ role, name }) => `${capital(role)} ${name}${role === "port" ? ", with all that uses it" : ""}`;
  const scope = h("select", { name: "scope" }, options([["", "The whole gateway"], ...members.map((it, i) => [`${i}`, words(it)])]));
  const passwords = h("input", { type: "checkbox" });
  function run() {
    const { role, name } = members[scope.value] ?? {};
    return exportNow({ role, name }, passwords.checked);
  }
  return card(
    "Export",
    null,
    h(".stack.padded", field("What", scope, "Settings and tables, in one ZIP file."), passwordChoice(passwords)),
    h(".form-foot", button("Export", run, "primary")),
  );
}

function keysIn(text) {
  const lines = text.split("\n").filter((line) => line.trim());
  return Object.fromEntries(
    lines.map((line) => {
      const [, key, value] = line.match(/^([^=]+)=(.*)$/) ?? [];
      if (!key) throw new Error(`expected key = value, found "${line}"`);
      return [key.trim(), value.trim()];
    }),
  );
}

function importer() {
  let file;
  const chosen = h("span.dim", "No file chosen");
  const mode = h("select", { name: "mode" }, options(MODES));
  const keys = h("textarea.code", { name: "keys", rows: 3, placeholder: "name = gas2\naddress = 2", spellcheck: "false" });
  const choose = uploadButton("Choose a file…", ".zip", MOST_IMPORT, (it) => {
    file = it;
    chosen.textContent = it.name;
  });
  function run() {
    if (!file) throw new Error("choose a file first");
    return review(`Import ${file.name}`, [{ do: "import", base64: file.base64, mode: mode.value, keys: keysIn(keys.value) }]);
  }
  return card(
    "Import",
    null,
    h(
      ".stack.padded",
      h(".tools", choose, chosen),
      field("How", mode, "You see what would change, and any collision, first. It is applied whole or not at all."),
      h("details", h("summary", "Import as a copy"), field("Keys to change", keys, "For the export of one port, device or server.")),
    ),
    h(".form-foot", button("Review…", run, "primary")),
  );
}

function history(revisions) {
  const rows = revisions.map(({ number, time, origin, summary }, i) =>
    h(
      "tr",
      h("td.dim", number),
      h("td", new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "medium" })),
      h("td.wraps", capital(summary)),
      h("td.dim", origin),
      h("td.actions", i === 0 ? badge("good", "running") : button("Restore…", () => review(`Restore configuration ${number}`, [{ do: "restore", revision: number }]), "plain")),
    ),
  );
  return card("Recent configurations", null, rows.length ? table(["No.", "When", "Change", "By", ""], rows) : empty("None yet."));
}

export async function backup(root, fields, signal) {
  const { instances } = await get("overview.json");
  const past = h("div");
  fill(root, heading("Backup"), h(".columns", exporter(instances), importer()), past);
  poll(signal, async () => patch(past, history(await get("history.json"))));
}
