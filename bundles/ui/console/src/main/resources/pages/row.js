// The row under the editor's cursor as a form, so that nobody has to count commas.

import { fill, h } from "./dom.js";

const isRow = (line) => line.trim() !== "" && !/^[\s"]*#/.test(line);

/** The cells as they are written, with their quotes; null if a quote is left open. */
function cellsOf(line, separator) {
  const cells = [""];
  let quoted = false;
  for (const letter of line) {
    if (letter === '"') quoted = !quoted;
    if (letter === separator && !quoted) cells.push("");
    else cells[cells.length - 1] += letter;
  }
  return quoted ? null : cells;
}

const unquote = (cell = "") => cell.trim().replace(/^"(.*)"$/, (_, inner) => inner.replaceAll('""', '"'));

const quote = (text, separator) =>
  text.includes(separator) || text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;

export function rowForm(editor, onedit) {
  const element = h("aside.card.row-form");

  function show() {
    const lines = editor.value.split("\n");
    const at = editor.value.slice(0, editor.selectionStart).split("\n").length - 1;
    const headerAt = lines.findIndex((line) => isRow(line) && /name|point/i.test(line));
    const separator = lines[headerAt]?.match(/[,;\t]/)?.[0];
    const titles = separator && cellsOf(lines[headerAt], separator);
    const cells = titles && at > headerAt && (isRow(lines[at]) || !lines[at].trim()) && cellsOf(lines[at], separator);
    if (!cells) return fill(element, h("p.dim", "Click a row to edit it by column, or an empty line to add one."));

    function set(column, text) {
      while (cells.length < titles.length) cells.push("");
      cells[column] = quote(text, separator);
      const start = lines.slice(0, at).reduce((sum, line) => sum + line.length + 1, 0);
      const line = cells.join(separator);
      editor.setRangeText(line, start, start + lines[at].length, "start");
      lines[at] = line;
      onedit();
    }

    const control = (title, column) =>
      h(
        "label",
        h("span.dim", unquote(title)),
        h("input", { name: unquote(title), value: unquote(cells[column]), spellcheck: "false", oninput: (e) => set(column, e.target.value) }),
      );
    fill(element, h("h2", `Row ${at + 1}`), titles.map(control));
  }

  ["click", "keyup", "input", "focus"].forEach((event) => editor.addEventListener(event, show));
  show();
  return { element, show };
}
