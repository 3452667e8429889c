// Small pieces that the steps of Add a device share.

import { h } from "./dom.js";
import { field, options } from "./parts.js";
import { valueOf } from "./words.js";

export const MODBUS_MASTER = "io.ferrule.modbus.master";
export const PORT = "io.ferrule.port";

const BAUD_RATES = ["1200", "2400", "4800", "9600", "19200", "38400", "57600", "76800", "115200"];
const FORMATS = ["8N1", "8E1", "8O1", "8N2", "8E2", "7E1", "7O1"];

/** The stem, or the first of stem-2, stem-3 and so on that is not taken. */
export function freeName(stem, taken, ending = "") {
  const used = new Set(taken.map((it) => it.toLowerCase()));
  let name = stem + ending;
  for (let number = 2; used.has(name.toLowerCase()); number++) name = `${stem}-${number}${ending}`;
  return name;
}

export const namesOf = (site, role) => site.instances.filter((it) => it.role === role).map((it) => it.name);

export const textInput = (name, attributes) =>
  h("input", { name, autocomplete: "off", autocapitalize: "off", spellcheck: "false", ...attributes });

export const panel = (title, ...body) => h("section.card.add-panel", h("h2", title), body);

/** A row of choices, of which one is taken. */
export function segments(name, pairs, chosen, onchange) {
  const segment = ([value, text]) =>
    h("label", h("input.unseen", { type: "radio", name, value, checked: value === chosen, onchange: () => onchange(value) }), h("span", text));
  return h(".add-segments", { role: "radiogroup" }, pairs.map(segment));
}

export function lineSettings(prefix, usualFormat = "8N1") {
  const list = (name, values, chosen) => h("select", { name: prefix + name }, options(values.map((it) => [it, it]), chosen));
  const baud = list("baud", BAUD_RATES, "9600");
  const format = list("format", FORMATS, usualFormat);
  return {
    baud,
    format,
    fields: [field("Baud rate", baud), field("Format", format, "Data bits, parity and stop bits.")],
    keys: () => ({ baud: baud.value, format: format.value }),
  };
}

/** A reading of the preview. A value that is not good is not shown. */
export function readingOf(point) {
  if (!point || (point.quality === "waiting" && !point.reason)) return h("span.dim", "…");
  if (point.quality !== "good") {
    return h("span.add-missing", { class: point.quality === "waiting" ? "idle" : "bad", title: point.reason }, point.reason || point.quality);
  }
  return h("span.add-value", h("b", point.type === "real" ? digitsOf(point.value) : valueOf(point)), point.type !== "bool" && point.unit && ` ${point.unit}`);
}

/** Seven digits, and always the exponent: 3.6e+20 is the sign of a wrong word order. */
function digitsOf(text) {
  const number = Number(text);
  const size = Math.abs(number);
  if (!Number.isFinite(number)) return text;
  if (size >= 1e12 || (size > 0 && size < 1e-4)) return number.toExponential(2);
  return size >= 1e6 ? number.toFixed(0) : String(Number(number.toPrecision(7)));
}
