// Adds or edits a port, device or server, with a form made from its Metatype.

import { get, go, link } from "./api.js";
import { controlFor } from "./controls.js";
import { fill, h } from "./dom.js";
import { button, empty, field, heading, pageOf, problemList } from "./parts.js";
import { review } from "./review.js";
import { capital, isSimulator } from "./words.js";

/** Metatype has no order of importance. These, the required keys and those that are set come first. */
const mainKeys = (role) =>
  role === "port"
    ? ["device", "baud", "format"]
    : ["port", "table", "unit", "address", "station", "instance", "bind", "framing", "interval", "timeout"];

function chooseKind(root, role, forms) {
  const tile = (form) =>
    h("a.tile", { href: link("setup/edit", { pid: form.pid }) }, h("h2", capital(form.title)), h("span.dim", form.description));
  const kinds = (list) => h(".kinds", list.map(tile));
  fill(
    root,
    heading(`Add a ${role}`),
    forms.length ? kinds(forms.filter((it) => !isSimulator(it))) : empty(`No bundle offers a ${role}.`),
    forms.some(isSimulator) && [h("h3", "For trying Ferrule without hardware"), kinds(forms.filter(isSimulator))],
  );
}

/** A key that the Metatype lacks is shown too, since a misspelt one has to be removed. */
function keysOf(form, instance) {
  const known = form?.fields ?? [];
  const strays = [...Object.keys(instance?.keys ?? {}), ...(instance?.secrets ?? [])]
    .filter((key) => !known.some((it) => it.key === key))
    .map((key) => ({ key, label: key, help: "Empty it to remove it.", fallback: "", options: [], secret: instance.secrets.includes(key) }));
  const main = mainKeys(form?.role);
  const rank = ({ key }) => (main.includes(key) ? main.indexOf(key) : main.length);
  return [...known, ...strays].sort((a, b) => rank(a) - rank(b));
}

function changedKeys(controls, instance) {
  const keys = {};
  for (const { key, value } of controls) {
    const before = instance?.secrets.includes(key) ? undefined : (instance?.keys[key] ?? "");
    if (value() !== undefined && value() !== before) keys[key] = value();
  }
  return keys;
}

export async function edit(root, fields) {
  const [forms, site] = await Promise.all([get("forms.json"), get("overview.json")]);
  const offered = forms.filter((it) => (fields.pid ? it.pid === fields.pid : it.role === fields.role));
  if (!fields.pid && offered.length !== 1) return chooseKind(root, fields.role, offered);
  const [form] = offered;
  const pid = fields.pid ?? form.pid;
  const instance = fields.name && (await get("instance.json", fields)).instance;
  if (!form && !instance) throw new Error(`no running bundle knows ${pid}`);

  const serial = form?.role === "port" ? await get("serial.json") : [];
  const keys = keysOf(form, instance);
  const controls = keys.map((key) => controlFor(key, { role: form?.role, instance, site, serial }));
  const isMain = ({ key, required }) =>
    required || mainKeys(form?.role).includes(key) || instance?.keys[key] !== undefined || instance?.secrets.includes(key);
  const elements = (main) => controls.filter((_, i) => Boolean(isMain(keys[i])) === main).map((it) => it.element);
  const nameInput = h("input", { name: "name", required: true, maxlength: 64, autocomplete: "off" });

  async function submit() {
    if (!element.reportValidity()) return;
    const name = instance ? instance.name : nameInput.value.trim();
    const change = { do: instance ? "edit" : "add", pid, name, keys: changedKeys(controls, instance) };
    const changes = [...controls.flatMap((it) => it.changes()), change];
    if (await review(`${instance ? "Change" : "Add"} ${name}`, changes)) go("setup/instance", { pid, name });
  }

  const proceed = button("Review…", submit, "primary");
  proceed.type = "submit";
  const more = elements(false);
  const element = h(
    "form.card.form",
    { onsubmit: (event) => event.preventDefault() },
    form?.description && h("p.dim", form.description),
    problemList(instance?.problems ?? []),
    h(".fields", !instance && field(["Name", h("span.required", " *")], nameInput, "Short, and not used by another of its sort."), elements(true)),
    more.length > 0 && h("details", h("summary", `More settings (${more.length})`), h(".fields", more)),
    h(".form-foot", h("a.button", { href: instance ? pageOf(instance) : link("setup") }, "Cancel"), proceed),
  );
  fill(root, heading(instance ? `Edit ${instance.name}` : [`New ${form.role}`, form.title !== form.role && h("span.dim.total", capital(form.title))]), element);
  if (!instance) nameInput.focus();
}
