// Small pieces that several pages use.

import { link } from "./api.js";
import { h } from "./dom.js";
import { capital, conditionOf, count, gistOf, placeOf, plural } from "./words.js";

const QUALITY_TONES = { good: "good", waiting: "idle", stale: "warn", offline: "bad", fault: "bad" };

export const badge = (tone, word) => h("span.badge", { class: tone }, word);

export const qualityBadge = (quality) => badge(QUALITY_TONES[quality], quality);

export function stateBadge(instance) {
  const { tone, word } = conditionOf(instance);
  return badge(tone, word);
}

export const pageOf = ({ pid, name }) => link("setup/instance", { pid, name });

export const heading = (title, ...tools) => h(".heading", h("h1", title), h(".tools", tools));

export const card = (title, tools, ...body) =>
  h("section.card", h(".card-head", h("h2", title), h(".tools", tools)), body);

export const empty = (...text) => h("p.empty", text);

export const note = (tone, ...text) => h("p.note", { class: tone }, text);

/** A title that ends in # is that of a column of numbers. */
export const table = (titles, rows) =>
  h(
    ".scroll",
    h(
      "table",
      h("thead", h("tr", titles.map((t) => h("th", { class: t.endsWith("#") && "number" }, t.replace(/#$/, ""))))),
      h("tbody", rows),
    ),
  );

export const options = (pairs, chosen) =>
  pairs.map(([value, text]) => h("option", { value, selected: value === chosen }, text));

export const field = (label, control, help) =>
  h("label.field", h("span.label", label), control, help && h("span.help", help));

export const tick = (input, label) => h("label.tick", input, label);

export const searchBox = (placeholder, oninput, value) => h("input", { type: "search", value, placeholder, "aria-label": "Filter", oninput });

/** Whether the texts hold every word in the search box. */
export function matches(box, ...texts) {
  const text = texts.join(" ").toLowerCase();
  return box.value.toLowerCase().split(/\s+/).every((word) => text.includes(word));
}

export const isFound = (box, it) => matches(box, it.name, gistOf(it), it.port, conditionOf(it).word, ...it.tables);

const FOLDED_ABOVE = 12;
const unfolded = new Set();

/** Of a long list, only the first few and those that `matter`, until the user asks for all. */
export function folded(id, items, redraw, matter = () => false) {
  if (items.length <= FOLDED_ABOVE) return { shown: items };
  const open = unfolded.has(id);
  const first = new Set([...items.filter(matter), ...items].slice(0, FOLDED_ABOVE - 2));
  const onclick = () => (unfolded.delete(id) || unfolded.add(id), redraw());
  return {
    shown: open ? items : items.filter((it) => first.has(it)),
    toggle: h("button.plain.fold", { type: "button", "aria-expanded": String(open), onclick }, open ? "Show fewer" : `Show all ${count(items.length)}`),
  };
}

export const isUnwell = (instance) => ["bad", "warn"].includes(conditionOf(instance).tone);

/** Warnings of its settings and table, which do not change its state. */
export function warningTag({ problems, state }) {
  const warnings = problems.filter((it) => it.severity === "warning");
  return warnings.length > 0 && state !== "warning" && h("span.warnings.warn", { title: warnings[0].message }, plural(warnings.length, "warning"));
}

export const trafficOf = ({ pid, name, role, port, traces }) =>
  traces ? link("traffic", { pid, name }) : (role === "port" || port) && link("traffic", { port: role === "port" ? name : port });

const MOST_UNFOLDED = 5;

/** Errors first, and many warnings folded away. Where `visit` gives a function, the place calls it. */
export function problemList(problems, visit) {
  if (problems.length === 0) return null;
  const item = (problem) =>
    h(
      "li",
      { class: problem.severity === "error" ? "bad" : "warn" },
      visit?.(problem)
        ? h("button.place", { type: "button", onclick: visit(problem) }, placeOf(problem))
        : h("span.place", { title: problem.file }, placeOf(problem)),
      h("span", problem.severity === "warning" && "warning: ", problem.message),
    );
  const errors = problems.filter((it) => it.severity === "error");
  const warnings = problems.filter((it) => it.severity !== "error");
  const folded = h("ul", warnings.map(item));
  return h(
    ".problems",
    h("ul", errors.map(item)),
    warnings.length > MOST_UNFOLDED ? h("details.warn", h("summary", plural(warnings.length, "warning")), folded) : folded,
  );
}

export function toast(text, tone = "good") {
  const element = h(".toast", { class: tone, onclick: () => element.remove() }, capital(text));
  document.getElementById("toasts").append(element);
  setTimeout(() => element.remove(), tone === "good" ? 2500 : 12_000);
}

/** A button that is disabled while its action runs, and shows what goes wrong. */
export function button(label, action, style = "") {
  async function onclick({ currentTarget }) {
    currentTarget.disabled = true;
    try {
      await action();
    } catch (error) {
      toast(error.message, "bad");
    }
    currentTarget.disabled = false;
  }
  return h("button", { type: "button", class: style, onclick }, label);
}

/** Opens a modal dialog, which takes itself off the page when it is closed. */
export function dialog(title, body, foot) {
  const element = h("dialog", h("h2", title), h(".dialog-body", body), h(".dialog-foot", foot));
  element.addEventListener("close", () => element.remove());
  document.querySelectorAll(".toast.good").forEach((done) => done.remove());
  document.body.append(element);
  element.showModal();
  return element;
}
