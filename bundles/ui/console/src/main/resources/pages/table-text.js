// A table's text as rows and cells. What is not edited stays as it was written, comments too.

const SEPARATORS = [",", ";", "\t", "|"];

/** The other titles of the columns that the console looks for. The gateway knows more. */
const SYNONYMS = {
  name: ["point", "pointname", "tag", "tagname", "signal", "variable"],
  address: ["addr", "register", "reg", "registeraddress", "modbusaddress", "object"],
  type: ["datatype", "valuetype", "dataformat", "format"],
  access: ["rw", "readwrite", "accessmode", "permission"],
  order: ["byteorder", "wordorder", "endianness", "endian"],
  scale: ["scaling", "scalefactor", "factor", "multiplier"],
  unit: ["units", "engineeringunit", "engineeringunits", "engunits", "uom"],
  min: ["minimum", "minvalue", "lowlimit"],
  max: ["maximum", "maxvalue", "highlimit"],
  description: ["desc", "comment", "comments", "note", "notes", "remark", "remarks"],
};

const keyOf = (title) => title.normalize("NFKC").toLowerCase().replace(/[\s_./*:-]/g, "");

/** Ferrule's name for the column with this title. A server's `point` counts as `name`. */
export const columnOf = (title) => Object.keys(SYNONYMS).find((it) => SYNONYMS[it].includes(keyOf(title))) ?? keyOf(title);

export const isHeader = (titles) => ["name", "address", "type"].every((it) => titles.map(columnOf).includes(it));

/** The cells as they are written, with their quotes, and whether the last quote is still open. */
function split(raw, separator) {
  const cells = [""];
  let quoted = false;
  for (const letter of raw) {
    const cell = cells.at(-1);
    if (letter === '"' && (quoted || /^\s*("|$)/.test(cell))) quoted = !quoted;
    if (letter === separator && !quoted) cells.push("");
    else cells[cells.length - 1] += letter;
  }
  return { cells, open: quoted };
}

const unquote = (cell = "") => cell.trim().replace(/^"(.*)"$/s, (_, inner) => inner.replaceAll('""', '"'));

export const quote = (text, separator) => (text.includes(separator) || /["\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

/** Joins the lines that a quoted cell spans. */
function rowsOf(lines, separator) {
  const rows = [];
  let open = false;
  for (const line of lines) {
    if (open) rows[rows.length - 1] += `\n${line}`;
    else rows.push(line);
    if (open || (line.includes('"') && !/^\s*#/.test(line))) open = split(open ? `"${line}` : line, separator).open;
  }
  return rows;
}

/** The cells that a spreadsheet puts on the clipboard. */
export const pastedCells = (text) =>
  rowsOf(text.replace(/(\r?\n)+$/, "").split(/\r?\n/), "\t").map((row) => split(row, "\t").cells.map(unquote));

function findHeader(lines) {
  let separators = SEPARATORS;
  for (const [at, line] of lines.slice(0, 1000).entries()) {
    const hint = line.match(/^\W?"?sep=([^"#])/i);
    if (hint) separators = [hint[1], ...SEPARATORS];
    const separator = !/^[\s"]*#/.test(line) && separators.find((it) => isHeader(split(line, it).cells.map(unquote)));
    if (separator) return { at, separator };
  }
  return null;
}

/** Rows are counted from 0, below the header. Lines are counted from 1, as in the gateway's messages. */
export class TableText {
  #above;
  #header;
  #rows;
  #separator;
  #lineEnd;
  #lines = null;

  /** Null if the text has no header row. */
  static parse(text) {
    const lines = text.split(/\r\n|\r|\n/);
    if (lines.at(-1) === "") lines.pop();
    const header = findHeader(lines);
    return header && new TableText(lines, header, text.includes("\r\n") ? "\r\n" : "\n");
  }

  constructor(lines, { at, separator }, lineEnd) {
    this.#above = lines.slice(0, at);
    this.#header = split(lines[at], separator).cells;
    this.#rows = rowsOf(lines.slice(at + 1), separator);
    this.#separator = separator;
    this.#lineEnd = lineEnd;
  }

  get text() {
    return [...this.#above, this.#header.join(this.#separator), ...this.#rows, ""].join("\n").replaceAll("\n", this.#lineEnd);
  }

  get length() {
    return this.#rows.length;
  }

  get headerLine() {
    return this.#above.length + 1;
  }

  get titles() {
    const titles = this.#header.map(unquote);
    return titles.slice(0, titles.findLastIndex(Boolean) + 1);
  }

  /** As in the gateway, a column's own title beats a synonym. */
  indexOf(title) {
    const { titles } = this;
    const exact = titles.findIndex((it) => keyOf(it) === keyOf(title));
    return exact >= 0 ? exact : titles.findIndex((it) => columnOf(it) === columnOf(title));
  }

  raw(row) {
    return this.#rows[row] ?? "";
  }

  isComment(row) {
    return /^\s*"?\s*#/.test(this.raw(row));
  }

  cell(row, index) {
    if (this.isComment(row)) return index === 0 ? this.raw(row) : "";
    return unquote(split(this.raw(row), this.#separator).cells[index]);
  }

  /** The row's point, in the form that the gateway gives it. */
  name(row) {
    const name = this.isComment(row) ? "" : this.cell(row, this.indexOf("name"));
    return name.replace(/^'('*[=+@#-])/, "$1").replace(/\p{Zs}/gu, " ").normalize();
  }

  /** The row that makes this point, also by its `count`; -1 if there is none. */
  rowOf(name) {
    const names = this.#rows.map((_, row) => this.name(row));
    return names.includes(name) ? names.indexOf(name) : names.indexOf(name.replace(/\[\d+\]$/, ""));
  }

  lineOf(row) {
    if (!this.#lines) {
      this.#lines = [this.headerLine + 1];
      this.#rows.forEach((raw) => this.#lines.push(this.#lines.at(-1) + raw.split("\n").length));
    }
    return this.#lines[row] ?? this.#lines.at(-1) + row - this.length;
  }

  /** The index of the column, which is added if the table lacks it. */
  column(title) {
    if (this.indexOf(title) >= 0) return this.indexOf(title);
    const width = this.titles.length;
    this.#header.splice(width, 0, quote(title, this.#separator));
    // A remark after a row's last cell must not slide into the new column.
    this.#rows = this.#rows.map((raw, row) => {
      const { cells } = split(raw, this.#separator);
      if (this.isComment(row) || cells.length <= width) return raw;
      cells.splice(width, 0, "");
      return cells.join(this.#separator);
    });
    return width;
  }

  /** A comment is one cell, the first. A row beyond the end is added. */
  set(row, index, text) {
    if (text === this.cell(row, index)) return;
    while (this.length <= row) this.#rows.push("");
    this.#lines = null;
    if (this.isComment(row)) {
      if (index === 0) this.#rows[row] = text.replaceAll("\n", " ");
      return;
    }
    const { cells } = split(this.raw(row), this.#separator);
    while (cells.length <= index) cells.push("");
    cells[index] = quote(text, this.#separator);
    this.#rows[row] = cells.some((it) => it.trim()) ? cells.join(this.#separator) : "";
  }

  insert(row) {
    this.#rows.splice(row, 0, "");
    this.#lines = null;
  }

  remove(row, count) {
    this.#rows.splice(row, count);
    this.#lines = null;
  }
}
