// Edits a table as text, which keeps its comments and layout, and checks it while it is typed.

import { get, go, link, post, url } from "./api.js";
import { fill, h } from "./dom.js";
import { button, heading, note, problemList } from "./parts.js";
import { review } from "./review.js";
import { rowForm } from "./row.js";
import { plural } from "./words.js";

/** As in setup.css. */
const LINE_HEIGHT = 21;
const CHECK_DELAY = 600;
const TEMPLATE = `# A device's table. A server's has the columns point,address,type,access.
name,address,type,access,order,scale,unit,min,max,description
`;

/** What was typed and not applied, by table, so that a look at another page loses nothing. */
const drafts = new Map();

async function source({ name, pid, device }) {
  if (device) return { name: `${device}-discovered.csv`, text: (await get("discovery.json", { pid, name: device })).table };
  return name ? get("table.json", { name }) : { name: "", text: TEMPLATE };
}

export async function tableEditor(root, fields, signal) {
  const original = await source(fields);
  const nameInput = h("input", { value: original.name, placeholder: "meter.csv", required: true, "aria-label": "File name", oninput: typed });
  const editor = h("textarea", { spellcheck: "false", wrap: "off", "aria-label": "Table", oninput: typed, onscroll: number });
  const gutter = h(".gutter", { "aria-hidden": "true" });
  const verdict = h(".verdict");
  const crlf = original.text.includes("\r\n");
  const draft = drafts.get(original.name);
  editor.value = original.text;
  const pristine = editor.value;
  if (draft?.from === original.text) editor.value = draft.text;
  editor.setSelectionRange(0, 0);
  const row = rowForm(editor, typed);
  let marks = new Map();
  let timer;

  const name = () => nameInput.value.trim();
  const changes = () => [
    { do: "save-table", name: name(), text: crlf ? editor.value.replaceAll("\n", "\r\n") : editor.value },
    ...(fields.device ? [{ do: "edit", pid: fields.pid, name: fields.device, keys: { table: name() } }] : []),
  ];
  const isHere = (problem) => problem.line > 0 && problem.file.split(/[\\/]/).pop() === name();

  /** Only the numbers in sight are drawn, since a table may have many thousands of rows. */
  function number() {
    const first = Math.floor(editor.scrollTop / LINE_HEIGHT);
    const last = Math.min(editor.value.split("\n").length, first + editor.clientHeight / LINE_HEIGHT + 1);
    const numbers = h("div", Array.from({ length: last - first }, (_, i) => h("div", { class: marks.get(first + i + 1) }, first + i + 1)));
    numbers.style.transform = `translateY(${first * LINE_HEIGHT - editor.scrollTop}px)`;
    fill(gutter, numbers);
  }

  function select(line) {
    const lines = editor.value.split("\n");
    const start = lines.slice(0, line - 1).reduce((sum, it) => sum + it.length + 1, 0);
    editor.focus();
    editor.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
    editor.scrollTop = (line - 4) * LINE_HEIGHT;
    row.show();
  }

  async function check() {
    if (signal.aborted) return;
    if (!name()) return fill(verdict, note("idle", "Give the table a name."));
    const checked = editor.value;
    try {
      const { problems, acceptable } = await post("preview.json", { changes: changes() });
      if (checked !== editor.value) return;
      const errors = problems.filter((it) => it.severity === "error");
      marks = new Map([...problems.filter(isHere).map((it) => [it.line, "warn"]), ...errors.filter(isHere).map((it) => [it.line, "bad"])]);
      const state = checked === pristine ? "" : " Not applied yet.";
      fill(
        verdict,
        acceptable ? note("good", `No errors.${state}`) : note("bad", errors.length ? `${plural(errors.length, "error")}.${state}` : "It collides with another."),
        problemList(problems, (it) => isHere(it) && (() => select(it.line))),
      );
      number();
    } catch (error) {
      fill(verdict, note("bad", `Cannot check it: ${error.message}`));
    }
  }

  function typed() {
    drafts.set(original.name, { from: original.text, text: editor.value });
    number();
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
    else go("setup");
  }

  addEventListener("beforeunload", (event) => editor.value !== pristine && event.preventDefault(), { signal });
  addEventListener("resize", number, { signal });
  fill(
    root,
    heading(
      fields.name ?? (fields.device ? `Table for ${fields.device}` : "New table"),
      fields.name ? h("a.button", { href: url("table.csv", { name: fields.name }), download: true }, "Download") : nameInput,
      h("a.button", { href: link("setup"), onclick: () => void drafts.delete(original.name) }, "Discard"),
      button("Review…", submit, "primary"),
    ),
    h(".split", h("section.card.fills.editor", gutter, editor), row.element),
    verdict,
  );
  number();
  check();
}
