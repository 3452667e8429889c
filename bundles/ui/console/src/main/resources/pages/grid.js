// A table's text in a grid, from the library Tabulator. Import this module only when it is needed.
// Tabulator takes a string as markup, which the page's policy forbids: always give it nodes.

import { fill, h, patch } from "./dom.js";
import { cellEditor, choicesOf } from "./grid-cell.js";
import * as library from "./lib/tabulator-tables/tabulator_esm.min.js";
import { button, empty, options } from "./parts.js";
import { TableText, columnOf, isHeader, pastedCells, quote } from "./table-text.js";

// Some of the other modules set markup as soon as they start.
library.Tabulator.registerModule(
  ["Edit", "Format", "FrozenColumns", "Interaction", "Keybindings", "ResizeColumns", "SelectRange"].map((it) => library[`${it}Module`]),
);

const MOST_UNDONE = 30;
const LETTER_WIDTH = 8;
const COMMON = ["order", "scale", "offset", "bit", "count", "encoding", "description"];

/** The usual columns are shown even if the table lacks them. One is added when it is filled in. */
const COLUMNS = {
  device: {
    usual: ["order", "scale", "unit", "access"],
    others: [...COMMON, "min", "max", "interval", "write", "missing", "states", "decode", "encode", "exponent"],
  },
  server: { usual: ["access"], others: [...COMMON, "value", "fallback", "release"] },
};

const styles = Promise.all(
  ["lib/tabulator-tables/tabulator.min.css", "grid.css"].map(
    (file) => new Promise((done) => document.head.append(h("link", { rel: "stylesheet", href: new URL(file, import.meta.url), onload: done, onerror: done }))),
  ),
);

/** The column that a message is about, by its first words: `column type: …` or `column "Gain" is …`. */
const titleIn = ({ message }) => message.match(/^column (?:"([^"]*)"|(\w+))/)?.slice(1).find(Boolean);

/** One message stands for many rows that have the same error, and names the next few. */
const alikeLines = ({ message }) => message.match(/like it: lines ([\d, ]+)[.]*\)$/)?.[1].match(/\d+/g).map(Number) ?? [];

/** `onchange` gets the whole text after each edit. Put `element` on the page, and give it a height. */
export async function tableGrid({ text, onchange = () => {}, role = "device" }) {
  await styles;
  const holder = h(".grid-cells");
  const message = h("span.grid-message");
  const more = h("select", { "aria-label": "Add a column", onchange: () => edit(() => table.column(more.value)) });
  const bar = h(".tools.grid-bar", button("Insert row", insertRow), button("Delete rows", deleteRows), more, button("Undo", undo), message);
  const element = h(".grid", bar, holder);
  const earlier = [];
  let table = TableText.parse(text);
  let titles = [];
  let problems = [];
  let valueOf = null;
  let typed = "";
  let resized = false;
  let grid = null;
  let built = Promise.resolve();

  const problemsAt = (line, index) =>
    problems.filter((it) => it.line === line && (index === undefined || (titleIn(it) && table.indexOf(titleIn(it)) === index)));
  const toneOf = (found) => found.length > 0 && (found.some((it) => it.severity === "error") ? "bad" : "warn");
  const marked = (found) => ({ class: toneOf(found), title: found.map((it) => it.message).join("\n") || null });

  /** Row -1 is the header, and column -1 has the row's number and live value. */
  function content(row, index) {
    if (row < 0) return h("span.shown", index >= 0 && marked(problemsAt(table.headerLine, index)), index < 0 ? ["Row", valueOf && h("b", "Live value")] : titles[index]);
    const line = table.lineOf(row);
    if (index < 0) {
      const live = table.name(row) && valueOf?.(table.name(row), table.raw(row));
      return h("span.shown", marked(problemsAt(line)), row < table.length ? line : "+", live && h("b", { class: !live.good && "doubtful", title: live.reason }, live.text));
    }
    if (table.isComment(row)) return h("span.shown", { class: index === 0 && "comment" }, table.cell(row, index));
    const own = index < table.titles.length;
    return h("span.shown", { ...marked(problemsAt(line, index)), "data-list": Boolean(choicesOf(titles[index])) }, own && table.cell(row, index));
  }

  const place = (row, index) => h("span.place-of-cell", { "data-row": row, "data-column": index, "data-title": titles[index] }, content(row, index));

  /** Redraws what is in sight, and leaves a cell alone while it is edited. */
  function repaint() {
    if (!table) return;
    for (const it of holder.querySelectorAll(".place-of-cell")) patch(it, content(Number(it.dataset.row), Number(it.dataset.column)));
    const { row, index } = selection();
    const here = problemsAt(table.lineOf(row), index).concat(problemsAt(table.lineOf(row)));
    patch(message, here.length > 0 ? h("span", { class: toneOf(here) }, here[0].message) : "Type in a cell, or paste from a spreadsheet.");
  }

  /** A redraw would end an edit, so it waits for the end. */
  function fit() {
    if (!resized || !grid?.initialized || holder.querySelector(".tabulator-editing")) return;
    resized = false;
    grid.redraw();
  }

  function selection() {
    const [range] = grid?.initialized ? grid.getRanges() : [];
    if (!range) return { row: 0, index: 0, rows: 1, columns: 1 };
    const row = range.getTopEdge();
    const index = Math.max(0, range.getLeftEdge() - 1);
    return { row, index, rows: range.getBottomEdge() - row + 1, columns: Math.max(1, range.getRightEdge() - index) };
  }

  const cellAt = (row, index) => grid.getRow(Math.min(row, table.length)).getCell(`c${Math.min(index, titles.length - 1)}`);
  const moveTo = (row, index) => grid.getRanges()[0].setBounds(cellAt(row, index), cellAt(row, index));

  /** A column that this edit has added may stand elsewhere in the table than in the grid. */
  function set(row, title, value) {
    const index = typeof title === "number" && title < table.titles.length && table.titles[title] === titles[title] ? title : null;
    const name = titles[title] ?? title;
    if (index !== null || value || table.indexOf(name) >= 0) table.set(row, index ?? table.column(name), value);
  }

  function editor(cell, onRendered, _success, cancel) {
    const row = cell.getRow().getIndex();
    const index = Number(cell.getField().slice(1));
    const choices = !table.isComment(row) && choicesOf(titles[index]);
    const { control, start } = cellEditor({ title: titles[index], text: index < table.titles.length ? table.cell(row, index) : "", choices, typed }, async (value, key) => {
      cancel();
      if (value !== null) await edit(() => set(row, index, value));
      if (key === "Enter" || key === "Tab") moveTo(row + Number(key === "Enter"), index + Number(key === "Tab"));
      fit();
    });
    typed = "";
    onRendered(start);
    return control;
  }

  function definition(title, index) {
    const sample = Array.from({ length: Math.min(table.length, 300) }, (_, row) => (table.isComment(row) ? 0 : table.cell(row, index).length));
    const least = { name: 18, address: 14, type: 10, description: 24 }[columnOf(title)] ?? 6;
    return {
      field: `c${index}`,
      width: Math.min(40, Math.max(least, title.length, ...sample)) * LETTER_WIDTH + 26,
      titleFormatter: () => place(-1, index),
      formatter: (cell) => place(cell.getRow().getIndex(), index),
      editable: (cell) => index === 0 || !table.isComment(cell.getRow().getIndex()),
      editor,
    };
  }

  /** One empty row at the end is for adding. */
  const rows = () => Array.from({ length: table.length + 1 }, (_, id) => ({ id }));

  function build() {
    grid?.destroy();
    grid = null;
    bar.hidden = !table;
    if (!table) return fill(holder, empty("The grid needs a header row, such as name,address,type. Add it to the text."));
    const cells = h("div");
    fill(holder, cells);
    grid = new library.Tabulator(cells, {
      data: rows(),
      columns: titles.map(definition),
      rowHeader: { field: "line", frozen: !matchMedia("(max-width: 640px)").matches, width: 56, resizable: false, titleFormatter: () => place(-1, -1), formatter: (cell) => place(cell.getRow().getIndex(), -1) },
      height: "100%",
      rowHeight: 30,
      selectableRange: 1,
      selectableRangeRows: true,
      selectableRangeAutoFocus: false,
      editTriggerEvent: matchMedia("(pointer: coarse)").matches ? "click" : "dblclick",
    });
    ["scrollVertical", "rangeChanged", "renderComplete"].forEach((event) => grid.on(event, repaint));
    return new Promise((done) => grid.on("tableBuilt", done));
  }

  /** Brings the grid in step with `table`. It is built anew only if its columns have changed. */
  async function update() {
    const { row, index } = selection();
    const absent = (list) => list.filter((it) => table.indexOf(it) < 0);
    const wanted = table ? [...table.titles, ...absent(COLUMNS[role].usual)] : [];
    const [before, focused] = [titles, holder.contains(document.activeElement)];
    titles = wanted;
    if (!grid || wanted.join("\n") !== before.join("\n")) {
      await build();
      if (grid && before.length > 0) await reveal(row, Math.max(0, titles.indexOf(before[index])), focused);
    } else if (grid.getDataCount() !== table.length + 1) {
      await grid.replaceData(rows());
      await reveal(row, index, focused);
    }
    if (!table) return;
    fill(more, options([["", "Add a column"], ...absent(COLUMNS[role].others).filter((it) => !titles.includes(it)).map((it) => [it, it])]));
    repaint();
  }

  async function reveal(row, index, focus) {
    if (!element.offsetParent) return;
    await grid.scrollToRow(Math.min(row, table.length), "center", false).catch(() => {});
    moveTo(row, index);
    if (focus) holder.querySelector(".tabulator-tableholder").focus({ preventScroll: true });
  }

  function edit(change) {
    const before = table.text;
    change();
    if (table.text === before) return built;
    earlier.push(before);
    earlier.splice(0, earlier.length - MOST_UNDONE);
    return changed();
  }

  function changed() {
    problems = [];
    onchange(table.text);
    return (built = built.then(update));
  }

  function undo() {
    if (earlier.length === 0) return;
    table = TableText.parse(earlier.pop());
    changed();
  }

  function insertRow() {
    return edit(() => table.insert(selection().row));
  }

  function deleteRows() {
    return edit(() => table.remove(selection().row, selection().rows));
  }

  function selected(visit) {
    const { row, index, rows: height, columns } = selection();
    return Array.from({ length: height }, (_, down) => Array.from({ length: columns }, (_, across) => visit(row + down, index + across)));
  }

  /** One value fills the selection. Rows that come with a header go into the columns that it names. */
  function paste(event) {
    const cells = pastedCells(event.clipboardData.getData("text/plain"));
    const single = cells.length === 1 && cells[0].length === 1;
    if (event.target.matches?.("input, select")) return;
    event.preventDefault();
    if (single) return edit(() => selected((row, index) => table.isComment(row) || set(row, index, cells[0][0])));
    let { row } = selection();
    const targets = isHeader(cells[0]) ? cells.shift() : titles.map((_, index) => index).slice(selection().index);
    const extra = Math.max(...cells.map((it) => it.findLastIndex(Boolean) + 1)) - targets.length;
    if (extra > 0) return patch(message, h("span.bad", `Nothing was pasted: the grid needs ${extra} more column(s) to the right.`));
    edit(() =>
      cells.forEach((values) => {
        while (table.isComment(row)) row++;
        // A name such as "#1 pump" would turn its row into a comment. The gateway drops the apostrophe.
        if (values[0].startsWith("#") && values.slice(1).some(Boolean)) values[0] = `'${values[0]}`;
        values.forEach((value, at) => targets[at] !== "" && targets[at] !== undefined && set(row, targets[at], value));
        row++;
      }),
    );
  }

  function copy(event) {
    if (event.target.matches?.("input, select")) return;
    event.preventDefault();
    const cells = selected((row, index) => quote(index < table.titles.length ? table.cell(row, index) : "", "\t"));
    event.clipboardData.setData("text/plain", cells.map((it) => it.join("\t")).join("\n"));
  }

  holder.addEventListener("keydown", (event) => {
    if (!grid || event.altKey) return;
    const { row, index } = selection();
    if (event.ctrlKey || event.metaKey) {
      if (event.key === "z") undo();
    } else if (event.key === "Delete" || event.key === "Backspace") {
      edit(() => selected((at, column) => set(at, column, "")));
    } else if ([...event.key].length === 1 || event.key === "F2") {
      event.preventDefault();
      typed = event.key === "F2" ? "" : event.key;
      cellAt(row, index).edit();
    }
  });
  // A browser sends these to the document while the focus is on something that takes no text.
  for (const [name, listener] of Object.entries({ paste, copy })) {
    holder.addEventListener("focusin", () => document.addEventListener(name, listener));
    holder.addEventListener("focusout", () => document.removeEventListener(name, listener));
  }

  // Tabulator measures its element, so it starts once that is on the page.
  built = new Promise((done) => {
    new ResizeObserver(() => {
      if (!element.offsetParent) return;
      done();
      resized = true;
      fit();
    }).observe(holder);
  }).then(update);

  return {
    element,
    setText(next) {
      if (next === table?.text) return;
      earlier.length = 0;
      table = TableText.parse(next);
      built = built.then(update);
    },
    /** The gateway's problems with this text. Each marks its row, and the cell that it names. */
    showProblems(list) {
      problems = list.flatMap((it) => [it, ...alikeLines(it).map((line) => ({ ...it, line }))]);
      built.then(repaint);
    },
    /** `lookUp(name, row's text)` gives {text, good, reason}, or nothing. */
    async showValues(lookUp) {
      valueOf = lookUp;
      await built;
      repaint();
      const needed = Math.max(130, ...[...holder.querySelectorAll('[data-column="-1"] b')].map((it) => it.offsetWidth + 64));
      const column = grid?.getColumn("line");
      if (column && column.getWidth() < needed && !holder.querySelector(".tabulator-editing")) column.setWidth(needed);
    },
    namesInSight: () => (table ? [...holder.querySelectorAll('.tabulator-row [data-column="-1"]')].map((it) => table.name(Number(it.dataset.row))).filter(Boolean) : []),
    async select(line) {
      await built;
      if (!grid) return;
      const row = rows().findLastIndex(({ id }) => table.lineOf(id) <= line);
      const title = problemsAt(line).map(titleIn).find(Boolean);
      await reveal(Math.max(0, row), Math.max(0, title ? table.indexOf(title) : 0), true);
    },
  };
}
