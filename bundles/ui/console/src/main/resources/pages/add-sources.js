// The sources of a new device's table, apart from a maker's sheet.

import { get } from "./api.js";
import { fill, h, patch } from "./dom.js";
import { tableUpload } from "./files.js";
import { button, field, note, options, toast } from "./parts.js";
import { capital } from "./words.js";

const TYPING_PAUSE = 900;
const EMPTY_TABLE = "name,address,type,order,scale,unit,access\n";

export function templateSource(templates, changed) {
  let text = "";
  const caution = h("p.help", "A template is read-only.");

  function choose(template) {
    text = template.table;
    if (template.shipped) caution.textContent = "This template has not been tried on hardware. Compare the values with the meter's display.";
    else caution.textContent = "This is one of your own templates.";
    changed();
  }

  const tile = (it) =>
    h("label.add-option", h("input", { type: "radio", name: "template", value: it.name, onchange: () => choose(it) }), h("span", it.title));
  const tiles = [...templates].sort((a, b) => a.title.localeCompare(b.title, "en", { numeric: true })).map(tile);
  return { title: "Template", element: h(".stack", h(".add-templates", tiles), caution), table: () => ({ text }), missing: () => "choose a template first" };
}

export function savedSource(names, changed) {
  let chosen = { text: "" };

  async function onchange({ target: { value: name } }) {
    chosen = { text: "" };
    try {
      const { text } = name ? await get("table.json", { name }) : chosen;
      if (list.value === name) chosen = { text, saved: name };
    } catch (error) {
      toast(error.message, "bad");
    }
    changed();
  }

  const list = h("select", { name: "saved", onchange }, options([["", "Choose…"], ...names.map((it) => [it, it])]));
  const element = h(".fields", field("Table", list, "Devices of one model can share a table."));
  return { title: "Saved table", element, table: () => chosen, missing: () => "choose a table first" };
}

/** `changed` resolves when the device runs with what this source gives. */
export function discoverySource(pid, trial, changed) {
  const element = h(".stack");
  let found = { table: "", notes: [], failure: "" };
  let searching = false;

  async function start() {
    found = { table: "", notes: [], failure: "" };
    searching = true;
    const state = await changed();
    if (state?.problems.every((it) => it.severity !== "error")) await trial.act("discover", { pid });
  }

  function show(state) {
    const search = state?.discovery;
    if (searching && search && !search.running) {
      searching = false;
      found = search;
      changed().catch((error) => toast(error.message, "bad"));
    }
    patch(
      element,
      h(
        ".tools",
        search?.running ? [button("Stop", () => trial.act("cancel")), h("progress"), capital(search.progress)] : button("Discover", start),
        !search?.running && h("span.help", "Asks the device which points it has (on Modbus, by SunSpec). It only reads."),
      ),
      found.failure && note("bad", `It ended early: ${found.failure}`),
      found.notes.map((text) => note("idle", capital(text))),
    );
  }

  show();
  return {
    title: "Discovery",
    element,
    show,
    table: () => ({ text: found.table }),
    trial: () => (searching ? "" : found.table || undefined),
    missing: () => "discover the points first",
  };
}

export function byHand(changed) {
  const holder = h(".add-grid");
  let text = EMPTY_TABLE;
  let grid;
  let timer;

  function onchange(typed) {
    text = typed;
    clearTimeout(timer);
    timer = setTimeout(changed, TYPING_PAUSE);
  }

  async function enter() {
    const { tableGrid } = await import("./grid.js");
    grid = await tableGrid({ text, onchange });
    fill(holder, grid.element);
  }

  function take({ base64 }) {
    const bytes = Uint8Array.from(atob(base64), (it) => it.charCodeAt(0));
    try {
      text = new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    } catch {
      throw new Error("the table is not UTF-8; upload it in Setup, and choose it here as a saved table");
    }
    grid.setText(text);
    return changed();
  }

  return {
    title: "By hand",
    element: h(".stack", holder, h(".tools", tableUpload("Load a Ferrule table…", take))),
    enter,
    show: (state) => grid?.showProblems(state?.problems.filter((it) => it.line > 0) ?? []),
    setText: (other) => (text = other),
    table: () => ({ text: text === EMPTY_TABLE ? "" : text }),
    missing: () => "enter at least one point first",
  };
}
