// A table as text, with its line numbers. It answers to the same calls as the grid.

import { fill, h } from "./dom.js";

/** As in setup.css. */
const LINE_HEIGHT = 21;

export function tableLines(onchange, signal) {
  const editor = h("textarea", { spellcheck: "false", wrap: "off", "aria-label": "Table", oninput, onscroll: number });
  const gutter = h(".gutter", { "aria-hidden": "true" });
  let marks = new Map();
  let lineEnd = "\n";

  function oninput() {
    number();
    onchange(editor.value.replaceAll("\n", lineEnd));
  }

  /** Only the numbers in sight are drawn, since a table may have many thousands of rows. */
  function number() {
    const first = Math.floor(editor.scrollTop / LINE_HEIGHT);
    const last = Math.min(editor.value.split("\n").length, first + editor.clientHeight / LINE_HEIGHT + 1);
    const numbers = h("div", Array.from({ length: last - first }, (_, i) => h("div", { class: marks.get(first + i + 1) }, first + i + 1)));
    numbers.style.transform = `translateY(${first * LINE_HEIGHT - editor.scrollTop}px)`;
    fill(gutter, numbers);
  }

  addEventListener("resize", number, { signal });
  return {
    element: h(".editor", gutter, editor),
    setText(text) {
      lineEnd = text.includes("\r\n") ? "\r\n" : "\n";
      editor.value = text;
      editor.setSelectionRange(0, 0);
      number();
    },
    showProblems(problems) {
      const errors = problems.filter((it) => it.severity === "error");
      marks = new Map([...problems.map((it) => [it.line, "warn"]), ...errors.map((it) => [it.line, "bad"])]);
      number();
    },
    select(line) {
      const lines = editor.value.split("\n");
      const start = lines.slice(0, line - 1).reduce((sum, it) => sum + it.length + 1, 0);
      editor.focus();
      editor.setSelectionRange(start, start + (lines[line - 1]?.length ?? 0));
      editor.scrollTop = (line - 4) * LINE_HEIGHT;
    },
  };
}
