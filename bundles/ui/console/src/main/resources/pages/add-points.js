// The second step of Add a device: where its table comes from, and its values as the device gives them.

import { MODBUS_MASTER, panel, readingOf, segments } from "./add-parts.js";
import { sheetSource } from "./add-sheet.js";
import { byHand, discoverySource, savedSource, templateSource } from "./add-sources.js";
import { fill, h, patch } from "./dom.js";
import { badge, button, note, problemList, table, toast } from "./parts.js";
import { capital, count, plural } from "./words.js";

function stateOf(state) {
  if (!state) return badge("idle", "connecting");
  if (state.problems.some((it) => it.severity === "error")) return badge("bad", "has errors");
  if (state.state === "down") return badge("bad", "no answer");
  return state.state === "waiting" ? badge("idle", "connecting") : badge("good", "live");
}

const row = (point) =>
  h("tr", h("td.wraps", point.name), h("td.add-reading", readingOf(point)), h("td.code.add-wide", point.address), h("td.dim.add-wide", point.encoding));

/**
 * A source is {element, table(), missing}, and may have trial(), keys(), show(state) and hides(point).
 * It calls `changed` when there is something else to read.
 */
export function pointsStep({ site, sources, trial }, connection) {
  const chooser = h("div");
  const holder = h("div");
  const live = h("section.card.add-live", { hidden: true });
  const element = h(".stack", chooser, live);
  let offered;
  let source;
  let driver;
  let latest;

  function draw(state) {
    latest = state;
    source.show?.(state);
    const { text } = source.table();
    const points = (state?.points ?? []).filter((it) => !source.hides?.(it));
    const problems = (state?.problems ?? []).filter((it) => it.severity === "error" || !source.hides);
    const editable = text && offered.hand && source !== offered.hand;
    live.hidden = !state && !text;
    patch(
      live,
      h(
        ".card-head",
        h("h2", "Live preview ", stateOf(state), points.length > 0 && h("span.dim.total", plural(state.total - state.points.length + points.length, "point"))),
        editable && button("Edit the table", () => editByHand(text), "plain"),
      ),
      state?.state === "down" && !problems.some((it) => it.severity === "error") && note("bad", capital(state.detail), ". Go back to check the connection, or go on without a preview."),
      state?.state === "waiting" && state.detail && note("idle", capital(state.detail)),
      problemList(problems.map((it) => ({ ...it, file: it.line ? "Table" : it.file }))),
      points.length > 0 && table(["Point", "Value", "Address", "Type"], points.map(row)),
      state?.total > state?.points.length && h("p.empty", `The first ${count(points.length)}.`),
    );
  }

  /** Resolves to the first state. */
  async function changed() {
    if (!element.isConnected) return undefined;
    const text = source.trial ? source.trial() : source.table().text || undefined;
    const setup = connection.setup();
    if (text !== undefined) return trial.run({ ...setup, keys: { ...setup.keys, ...source.keys?.() }, table: text }, draw);
    draw(undefined);
    await trial.close();
    return undefined;
  }

  const changedOrToast = () => changed().catch((error) => toast(error.message, "bad"));

  async function choose(key) {
    source = offered[key];
    const tabs = Object.entries(offered).map(([name, it]) => [name, it.title]);
    fill(holder, source.element);
    fill(chooser, panel("Where do its points come from?", tabs.length > 1 && segments("source", tabs, key, choose), holder));
    await source.enter?.();
    await changedOrToast();
  }

  function editByHand(text) {
    offered.hand.setText(text);
    return choose("hand");
  }

  function sourcesFor({ pid, fields }) {
    if (!fields.some((it) => it.key === "table")) {
      return { builtIn: { element: h("p.dim", "This driver knows the device's points. It needs no table."), table: () => ({ text: "" }), trial: () => "" } };
    }
    const converts = pid === MODBUS_MASTER && sources.converts;
    const tables = site.tables.filter((name) => site.instances.every((it) => it.pid === pid || !it.tables.includes(name)));
    const all = {
      template: converts && templateSource(sources.templates, changedOrToast),
      sheet: converts && sheetSource(changedOrToast),
      discovery: sources.discovers.includes(pid) && discoverySource(pid, trial, changed),
      saved: tables.length > 0 && savedSource(tables, changedOrToast),
      hand: byHand(changedOrToast),
    };
    return Object.fromEntries(Object.entries(all).filter(([, it]) => it));
  }

  function enter() {
    const { form } = connection.device();
    if (form === driver) return changed();
    driver = form;
    offered = sourcesFor(form);
    return choose(Object.keys(offered)[0]);
  }

  async function check() {
    await source.settled?.();
    if (source.missing && !source.table().text) throw new Error(source.missing());
    const state = source === offered.hand ? await changed() : latest;
    if (state?.problems.some((it) => it.severity === "error")) throw new Error("fix the errors first");
    return true;
  }

  return { element, enter, check, table: () => source.table() };
}
