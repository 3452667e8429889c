// The control for each key of a form.

import { fill, h } from "./dom.js";
import { tableUpload } from "./files.js";
import { field, options, tick } from "./parts.js";
import { capital, gistOf } from "./words.js";

const BAUD_RATES = ["1200", "2400", "4800", "9600", "19200", "38400", "57600", "76800", "115200"];

function choice(key, value, pairs) {
  const blank = ["", key.fallback ? `${key.fallback} (default)` : key.required ? "Choose…" : "None"];
  const odd = value && !pairs.some(([it]) => it === value) ? [[value, value]] : [];
  return h("select", { name: key.key, required: key.required }, options([blank, ...pairs, ...odd], value));
}

const input = (key, value) =>
  h("input", { name: key.key, value, placeholder: key.fallback, required: key.required, autocomplete: "off", spellcheck: "false" });

function enter(element, value) {
  element.value = value;
  element.dispatchEvent(new Event("input", { bubbles: true }));
}

function suggest(element, values) {
  const id = `suggestions-${element.name}`;
  element.setAttribute("list", id);
  return h("datalist", { id }, values.map((value) => h("option", { value })));
}

function serialDevices(element, present) {
  if (present.length === 0) return h("span.help", "No serial adapter is plugged in to this gateway.");
  const pick = (it) =>
    h(
      "button",
      { type: "button", title: it.path, onclick: () => enter(element, it.path) },
      it.description,
      it.port && h("span.dim", ` in use by ${it.port}`),
    );
  return h("span.tools", h("span.help", "Present:"), present.map(pick));
}

function secret(key, isSet) {
  const element = h("input", { name: key.key, type: "password", autocomplete: "new-password", placeholder: isSet && "Unchanged" });
  const remove = h("input", { type: "checkbox" });
  return {
    control: h("span.beside", element, isSet && tick(remove, "Remove")),
    value: () => (remove.checked ? "" : element.value || undefined),
  };
}

function tableChoice(key, value, tables) {
  const element = input(key, value);
  const status = h("span.help");
  let file;
  const upload = tableUpload("Upload…", (chosen) => {
    file = chosen;
    enter(element, element.value || file.name);
    status.textContent = `${file.name} will be saved under this name.`;
  });
  return {
    control: [h("span.beside", element, upload), suggest(element, tables), status],
    value: () => element.value.trim(),
    changes: () => (file ? [{ do: "save-table", name: element.value.trim(), base64: file.base64 }] : []),
  };
}

function build(key, { role, instance, site, serial }) {
  const value = instance?.keys[key.key] ?? "";
  if (key.secret) return secret(key, instance?.secrets.includes(key.key));
  if (key.key === "table") return tableChoice(key, value, site.tables);

  let element = input(key, value);
  let extra;
  if (key.key === "port" || key.key === "line") {
    const ports = site.instances.filter((it) => it.role === "port");
    element = choice(key, value, ports.map((it) => [it.name, `${it.name} (${gistOf(it)})`]));
  } else if (key.key === "default.device") {
    extra = suggest(element, site.instances.filter((it) => it.role === "device").map((it) => it.name));
  } else if (key.options.length) {
    element = choice(key, value, key.options.map((it) => [it, it]));
  } else if (key.key === "device" && role === "port") {
    extra = serialDevices(element, serial);
  } else if (key.key === "baud") {
    extra = suggest(element, BAUD_RATES);
  }
  return { control: [element, extra], value: () => element.value.trim() };
}

/** A field that can show the gateway's problems with what it holds. */
export function checkedField(label, control, help) {
  const remarks = h("span.field-problem", { role: "alert" });
  const element = field(label, [control, remarks], help);
  function showProblems(problems) {
    const wrong = problems.some((it) => it.severity === "error");
    fill(remarks, problems.map((it) => h("span", { class: it.severity === "error" ? "bad" : "warn" }, capital(it.message))));
    element.querySelector("input, select").ariaInvalid = wrong ? "true" : null;
  }
  return { element, showProblems };
}

/** Its value() is undefined for a password that is to stay; changes() are what else it brings. */
export function controlFor(key, context) {
  const { control, value, changes = () => [] } = build(key, context);
  const label = [key.label, key.required && h("span.required", " *"), key.label.toLowerCase() !== key.key && h("span.key", key.key)];
  return { key: key.key, value, changes, ...checkedField(label, control, key.help) };
}
