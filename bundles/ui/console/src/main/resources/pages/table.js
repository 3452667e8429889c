// The table editor: a grid or the text, checked while it is typed.

import { get, go, link, post, url } from "./api.js";
import { fill, h, patch } from "./dom.js";
import { poll } from "./live.js";
import { button, heading, note, options, problemList } from "./parts.js";
import { review } from "./review.js";
import { checkUnused, fileOf, isUnchecked, roleOf } from "./table-check.js";
import { tableLines } from "./table-lines.js";
import { TableText } from "./table-text.js";
import { capital, isSimulator, plural, shortValue } from "./words.js";

const CHECK_DELAY = 600;
const LONGEST_QUERY = 6000;
const TEMPLATE = `# A device's table. A server's has the columns point,address,type,access.
name,address,type,order,scale,unit,access,min,max,description
`;

/** What was typed and not applied, by table, so that a look at another page loses nothing. */
const drafts = new Map();

async function source({ name, pid, device }) {
  if (device) return { name: `${device}-discovered.csv`, text: (await get("discovery.json", { pid, name: device })).table };
  return name ? get("table.json", { name }) : { name: "", text: TEMPLATE };
}

async function presentProblems(file) {
  const all = (await get("overview.json")).instances.flatMap((it) => it.problems).filter((it) => fileOf(it) === file);
  return [...new Map(all.map((it) => [`${it.line} ${it.message}`, it])).values()];
}

/** A row that was edited has no live value, because the gateway still reads it as it was. */
function showLiveValues(grid, user, running, signal) {
  const device = user.role === "device" ? user.name : user.keys["default.device"];
  const candidates = (name) => [device && `${device}/${name}`, user.role === "server" && name].filter(Boolean).flatMap((it) => [it, `${it}[0]`]);
  const applied = new Set(Array.from({ length: running?.length ?? 0 }, (_, row) => running.raw(row)));
  poll(signal, async () => {
    const batches = [""];
    for (const name of grid.namesInSight().flatMap(candidates)) {
      if (encodeURIComponent(batches.at(-1) + name).length > LONGEST_QUERY) batches.push("");
      batches[batches.length - 1] += `${name}\n`;
    }
    const points = new Map();
    for (const names of batches.filter(Boolean)) {
      (await get("points.json", { names })).points.forEach((it) => points.set(it.name, it));
    }
    await grid.showValues((name, raw) => {
      const point = applied.has(raw) && candidates(name).map((it) => points.get(it)).find(Boolean);
      if (!point || point.access === "write") return null;
      const good = point.quality === "good";
      return { good, reason: point.reason, text: good ? `${shortValue(point)} ${point.unit}`.trim() : point.quality };
    });
  });
}

export async function tableEditor(root, fields, signal) {
  const [original, site, forms, { tableGrid }] = await Promise.all([source(fields), get("overview.json"), get("forms.json"), import("./grid.js")]);
  const users = site.instances.filter((it) => it.tables.includes(fields.name));
  const user = users.find((it) => it.name === fields.of) ?? users[0];
  const draft = drafts.get(original.name);
  let text = draft?.from === original.text ? draft.text : original.text;
  let timer;

  const nameInput = h("input", { value: draft?.name ?? original.name, placeholder: "meter.csv", required: true, "aria-label": "File name", oninput: () => typed(text) });
  const readers = forms.filter((it) => !isSimulator(it) && it.fields.some(({ key }) => key === "table"));
  const protocol = h(
    "select",
    { "aria-label": "Check as", onchange: check },
    options([["", "Check as: best fit"], ...readers.map((it) => [it.pid, `Check as: ${it.title}`])]),
  );
  const verdict = h(".verdict");
  const views = { Grid: await tableGrid({ text, onchange: typed, role: user?.role ?? roleOf(text) }), Text: tableLines(typed, signal) };
  const switcher = h(".switcher");
  let view;

  const name = () => nameInput.value.trim();
  const changes = () => [
    { do: "save-table", name: name(), text },
    ...(fields.device ? [{ do: "edit", pid: fields.pid, name: fields.device, keys: { table: name() } }] : []),
  ];

  function show(wanted) {
    view = wanted;
    Object.values(views).forEach((it) => (it.element.hidden = it !== view));
    view.setText(text);
    patch(switcher, Object.entries(views).map(([title, it]) => h("button", { type: "button", "aria-pressed": String(it === view), onclick: () => show(it) }, title)));
  }

  async function findings(file) {
    const preview = name() ? await post("preview.json", { changes: changes() }) : { problems: [], collisions: [] };
    // A preview leaves out the problems of a file that stays as it is.
    if (user && preview.differences.length === 0 && preview.problems.length === 0) return { ...preview, problems: await presentProblems(file) };
    if (name() && !preview.problems.some(isUnchecked) && (user || fields.device || name() !== fields.name)) return preview;
    const { pid, problems } = await checkUnused({ name: file, text }, protocol.value || undefined);
    const checkedAs = ` Nothing uses it yet, so it was checked for ${forms.find((it) => it.pid === pid)?.title ?? pid}, with default settings.`;
    return { ...preview, problems: [...preview.problems.filter((it) => !isUnchecked(it)), ...problems], checkedAs };
  }

  async function check() {
    if (signal.aborted) return;
    const [checked, file] = [text, name() || "table.csv"];
    const isHere = (problem) => problem.line > 0 && fileOf(problem) === file;
    try {
      const { problems, collisions, checkedAs = "" } = await findings(file);
      if (checked !== text) return;
      const errors = problems.filter((it) => it.severity === "error").length;
      const warnings = problems.length - errors;
      const [tone, words] = errors
        ? ["bad", `${plural(errors, "error")}.`]
        : collisions.length
          ? ["bad", capital(collisions[0].message)]
          : warnings
            ? ["warn", `No errors, but ${plural(warnings, "warning")}.`]
            : ["good", "No errors."];
      fill(verdict, note(tone, words, checked !== original.text && " Not applied yet.", checkedAs), problemList(problems, (it) => isHere(it) && (() => view.select(it.line))));
      Object.values(views).forEach((it) => it.showProblems(problems.filter(isHere)));
    } catch (error) {
      fill(verdict, note(error.status === 403 ? "idle" : "bad", `Cannot check it: ${error.message}`));
    }
  }

  function typed(next) {
    text = next;
    drafts.set(original.name, { from: original.text, text, name: name() });
    verdict.firstChild?.replaceWith(note("idle", "Checking…"));
    clearTimeout(timer);
    timer = setTimeout(check, CHECK_DELAY);
  }

  async function submit() {
    if (!fields.name && !nameInput.reportValidity()) return;
    const outdated = fields.name && (await source(fields)).text !== original.text;
    const warning = outdated && note("warn", "Someone else has changed this table since you opened it. Applying undoes their change.");
    if (!(await review(`Save ${name()}`, changes(), warning))) return;
    drafts.delete(original.name);
    if (fields.device) go("setup/instance", { pid: fields.pid, name: fields.device });
    else if (users.length === 1) go("setup/instance", { pid: user.pid, name: user.name });
    else go("setup");
  }

  addEventListener("beforeunload", (event) => text !== original.text && event.preventDefault(), { signal });
  fill(
    root,
    heading(
      [fields.name ?? (fields.device ? `Table for ${fields.device}` : "New table"), users.length > 0 && h("span.dim.total", users.length > 1 ? `${users.length} use it; values of ${user.name}` : `used by ${user.name}`)],
      switcher,
      !user && !fields.device && protocol,
      fields.name ? h("a.button.wide-only", { href: url("table.csv", { name: fields.name }), download: true }, "Download") : nameInput,
      h("a.button", { href: link("setup"), onclick: () => void drafts.delete(original.name) }, "Discard"),
      button("Review…", submit, "primary"),
    ),
    h("section.card.fills", Object.values(views).map((it) => it.element)),
    verdict,
  );
  const table = TableText.parse(text);
  show(table ? views.Grid : views.Text);
  const row = fields.point && table ? table.rowOf(fields.point) : -1;
  await view.select(row >= 0 ? table.lineOf(row) : Number(fields.line) || 1);
  if (user) showLiveValues(views.Grid, user, TableText.parse(original.text), signal);
  check();
}
