// Edits one cell of the grid: by typing, or from a list where the column has fixed choices.

import { h } from "./dom.js";
import { options } from "./parts.js";
import { columnOf } from "./table-text.js";

const sized = (family, ...sizes) => sizes.map((size) => `${family}${size}`);

const CHOICES = new Map([
  [
    "type",
    [
      "bool",
      ...[16, 32, 64, 8, 48].flatMap((size) => [`int${size}`, `uint${size}`]),
      ...sized("float", 32, 64),
      ...sized("bcd", 16, 32),
      ...sized("signmag", 16, 32),
      ...sized("string", "(8)", "(16)", "(32)"),
    ],
  ],
  ["order", ["ABCD", "CDAB", "BADC", "DCBA"]],
  ["access", ["r", "rw", "w"]],
  ["encoding", ["latin-1", "utf-8", "utf-16"]],
]);

export const choicesOf = (title) => CHOICES.get(columnOf(title));

/**
 * `typed` is the key that started the edit, and takes the place of the text. `done` is called once,
 * with the text (null after Escape) and the key that ended the edit.
 */
export function cellEditor({ title, text, choices, typed }, done) {
  const listed = choices && !typed;
  const control = listed
    ? h("select", options([...new Set(["", ...choices, text])].map((it) => [it, it]), text))
    : h("input", { value: typed || text, spellcheck: "false", autocomplete: "off", autocapitalize: "off" });
  control.ariaLabel = title;
  const before = typed ? null : control.value;
  let ended = false;

  function end(keep, key) {
    if (ended) return;
    ended = true;
    done(keep && control.value !== before ? control.value.trim() : null, key);
  }

  control.onblur = () => end(true);
  if (listed) control.onchange = () => end(true);
  for (const event of ["mousedown", "click", "dblclick"]) control.addEventListener(event, (it) => it.stopPropagation());
  control.onkeydown = (event) => {
    event.stopPropagation();
    if (event.isComposing || !["Enter", "Tab", "Escape"].includes(event.key)) return;
    event.preventDefault();
    end(event.key !== "Escape", event.shiftKey ? "" : event.key);
  };

  function start() {
    control.focus({ preventScroll: true });
    if (!listed) control.setSelectionRange(control.value.length, control.value.length);
    else if (navigator.userActivation?.isActive) control.showPicker?.();
  }

  return { control, start };
}
