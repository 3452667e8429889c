// Adds, edits or copies a port, device or server, with a form made from its Metatype.

import { get, getSite, go, link, post } from "./api.js";
import { checkedField, controlFor } from "./controls.js";
import { fill, h } from "./dom.js";
import { byKey } from "./field-problems.js";
import { applicableKeys } from "./key-rules.js";
import { button, empty, heading, pageOf, problemList } from "./parts.js";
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

/** What was typed and not applied, by form, so that a look at another page loses nothing. No passwords. */
const drafts = new Map();

export async function edit(root, fields, signal) {
  const [forms, site] = await Promise.all([get("forms.json"), getSite()]);
  const offered = forms.filter((it) => (fields.pid ? it.pid === fields.pid : it.role === fields.role));
  if (!fields.pid && offered.length !== 1) return chooseKind(root, fields.role, offered);
  const [form] = offered;
  const pid = fields.pid ?? form.pid;
  const instance = fields.name && (await get("instance.json", fields)).instance;
  if (!form && !instance) throw new Error(`no running bundle knows ${pid}`);

  const action = instance ? (fields.copy ? "copy" : "edit") : "add";
  const draftId = JSON.stringify([action, pid, fields.name]);
  const draft = drafts.get(draftId) ?? {};
  const shown = { secrets: instance?.secrets ?? [], keys: { ...instance?.keys, ...draft.keys } };
  const serial = form?.role === "port" ? await get("serial.json") : [];
  const keys = keysOf(form, instance);
  const controls = keys.map((key) => controlFor(key, { role: form?.role, instance: shown, site, serial }));
  const isMain = ({ key, required }) => required || mainKeys(form?.role).includes(key) || shown.keys[key] !== undefined || shown.secrets.includes(key);
  const elements = (main) => controls.filter((_, i) => Boolean(isMain(keys[i])) === main).map((it) => it.element);
  const nameInput = h("input", { name: "name", value: draft.name, required: true, maxlength: 64, autocomplete: "off" });
  const nameField = { key: "name", ...checkedField(["Name", h("span.required", " *")], nameInput, "Short, and not used by another of its sort.") };
  const all = action === "edit" ? controls : [nameField, ...controls];
  const name = () => (action === "edit" ? instance.name : nameInput.value.trim());
  const others = h("div");
  const summary = h("summary");
  const more = h("details", summary, h(".fields", elements(false)));
  const touched = new Set();
  let latest = 0;

  function changes() {
    const changed = changedKeys(controls, instance);
    const change = action === "copy" ? { name: instance.name, keys: { ...changed, name: name() } } : { name: name(), keys: changed };
    return [...controls.flatMap((it) => it.changes()), { do: action, pid, ...change }];
  }

  /** A key that is set stays in sight, so that it can be emptied. */
  function showApplicable() {
    const value = (key) => controls.find((it) => it.key === key)?.value() || keys.find((it) => it.key === key)?.fallback || "";
    const applies = applicableKeys(pid, value, site);
    controls.forEach((it) => (it.element.hidden = !applies(it.key) && it.value() === "" && !it.element.contains(document.activeElement)));
    const count = more.querySelectorAll(".field:not([hidden])").length;
    summary.textContent = `More settings (${count})`;
    more.hidden = count === 0;
  }

  function showProblems(preview, wanted) {
    const sorted = byKey(preview, all.map((it) => it.key), (it) => it.file.endsWith(`${pid}-${name()}.cfg`) || !it.file);
    for (const { key, element: box, showProblems: show } of all) {
      const found = wanted(key) ? sorted.get(key) : [];
      show(found);
      if (found.length > 0) box.hidden = false;
      if (found.length > 0 && more.contains(box)) more.open = true;
    }
    if (wanted("")) fill(others, problemList(sorted.get("")));
  }

  /** Resolves to whether the gateway would accept the form as it is. */
  async function check(wanted) {
    const mine = ++latest;
    const preview = await post("preview.json", { changes: changes() }).catch((error) => {
      if (!error.message.startsWith("name: ")) throw error;
      return { problems: [{ severity: "error", file: "", message: error.message }], collisions: [] };
    });
    if (mine === latest && !signal.aborted) showProblems(preview, wanted);
    return preview.acceptable;
  }

  function typed() {
    const plain = controls.filter((_, i) => !keys[i].secret);
    drafts.set(draftId, { name: nameInput.value, keys: changedKeys(plain, instance) });
    showApplicable();
  }

  /** Fields that the user has not come to yet are not called wrong. */
  function left({ target }) {
    touched.add(target.name);
    if (name()) check((key) => touched.has(key) && key !== "").catch(() => {});
  }

  async function submit() {
    if (!element.reportValidity()) return;
    all.forEach((it) => touched.add(it.key));
    if (!(await check(() => true))) {
      const first = element.querySelector("[aria-invalid]");
      return first ? first.focus() : others.scrollIntoView({ block: "center" });
    }
    if (!(await review(`${action === "edit" ? "Change" : "Add"} ${name()}`, changes()))) return;
    drafts.delete(draftId);
    go("setup/instance", { pid, name: name() });
  }

  const proceed = button("Review…", submit, "primary");
  proceed.type = "submit";
  const element = h(
    "form.card.form",
    { onsubmit: (event) => event.preventDefault(), oninput: typed, onchange: left },
    form?.description && h("p.dim", form.description),
    others,
    h(".fields", action !== "edit" && nameField.element, elements(true)),
    more,
    h(".form-foot", h("a.button", { href: instance ? pageOf(instance) : link("setup"), onclick: () => void drafts.delete(draftId) }, "Cancel"), proceed),
  );
  const titles = { edit: `Edit ${fields.name}`, copy: `Copy of ${fields.name}`, add: `New ${form?.role}` };
  fill(root, heading([titles[action], form && form.title !== form.role && h("span.dim.total", capital(form.title))]), element);
  showApplicable();
  if (action === "edit") showProblems({ problems: instance.problems, collisions: [] }, () => true);
  else nameInput.focus();
}
