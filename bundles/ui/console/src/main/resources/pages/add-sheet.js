// A maker's sheet as the source of a table. Each answer to an open question shows what it would read.

import { readingOf } from "./add-parts.js";
import { post } from "./api.js";
import { h, patch } from "./dom.js";
import { uploadButton } from "./files.js";
import { badge, note, tick } from "./parts.js";
import { capital, plural } from "./words.js";

const MOST_BYTES = 8 << 20;
const WRITABLE = "writable=true";
/** Some devices ignore a request for an address that they lack. That must not hide the other answers' readings. */
const SAMPLING_KEYS = { retries: "0", "offline.after": "100" };
const NOTHING = { table: "", preview: "", failure: "", questions: [], leftOut: [], notes: [] };

const remarks = (title, lines) => lines.length > 0 && h("details.add-remarks", h("summary", title), h("ul", lines.map((it) => h("li", it))));

export function sheetSource(changed) {
  const status = h("span.help", "CSV, TSV or XLSX, as the maker gives it.");
  const busy = h("progress", { hidden: true, "aria-label": "Converting" });
  const body = h(".stack");
  const answers = new Set();
  let file;
  let sheet = NOTHING;
  let readings = new Map();
  let converting = Promise.resolve();

  async function convertNow(mine) {
    const request = { base64: file.base64, answers: [...answers].join("\n") };
    const result = await post("sheet.json", request).catch((error) => ({ ...NOTHING, failure: error.message }));
    if (mine() !== converting) return;
    sheet = result;
    body.ariaBusy = null;
    busy.hidden = true;
    changed();
  }

  function convert() {
    if (!file) return undefined;
    body.ariaBusy = "true";
    busy.hidden = false;
    const mine = converting.then(() => convertNow(() => mine));
    return (converting = mine);
  }

  function take(chosen) {
    file = chosen;
    sheet = NOTHING;
    changed();
    [...answers].filter((it) => it !== WRITABLE).forEach((it) => answers.delete(it));
    status.textContent = file.name;
    return convert();
  }

  function answer(question, option) {
    question.answers.forEach((it) => answers.delete(it.option));
    answers.add(option);
    draw();
    convert();
  }

  const isAnswered = (question) => question.answers.some((it) => answers.has(it.option));

  function questionOf(question) {
    const sample = ({ label, point }) => h("span.add-sample", h("span.dim", label), readingOf(readings.get(point)));
    const option = (it) =>
      h(
        "button.add-answer",
        { type: "button", "data-option": it.option, "aria-pressed": String(answers.has(it.option)), onclick: () => answer(question, it.option) },
        h("span.add-meaning", h("b", it.option.split("=").pop()), h("span.dim", it.meaning)),
        it.samples.map(sample),
      );
    return h(".add-question", h("h3", question.text, " ", !isAnswered(question) && badge("warn", "open")), h(".add-answers", question.answers.map(option)));
  }

  function draw() {
    const open = sheet.questions.filter((it) => !isAnswered(it)).length;
    patch(
      body,
      sheet.failure && note("bad", capital(sheet.failure)),
      sheet.questions.length > 0 &&
        note(
          open ? "idle" : "good",
          open ? `The sheet leaves ${plural(open, "question")} open. ` : "All questions are answered. ",
          open ? "Press the answer whose readings are right. If none is, start with another question." : "Compare the values below with the device's display.",
        ),
      sheet.questions.map(questionOf),
      remarks(`Left out of the table (${sheet.leftOut.length})`, sheet.leftOut),
      remarks(`How the sheet was read (${sheet.notes.length})`, sheet.notes),
    );
  }

  function show(state) {
    readings = new Map(state?.points.map((it) => [it.name, it]));
    draw();
  }

  function allowWrites({ target }) {
    if (target.checked) answers.add(WRITABLE);
    else answers.delete(WRITABLE);
    convert();
  }

  const upload = uploadButton("Choose the sheet…", ".csv,.tsv,.txt,.xlsx", MOST_BYTES, take);
  const writable = tick(h("input", { type: "checkbox", name: "writable", onchange: allowWrites }), "Allow writes where the sheet does");
  return {
    title: "Maker's sheet",
    element: h(".stack", h(".add-upload", h(".tools", upload, status, busy), writable), body),
    show,
    settled: () => converting,
    hides: (point) => /^~sample\d+$/.test(point.name),
    keys: () => (sheet.questions.length > 0 ? SAMPLING_KEYS : {}),
    trial: () => sheet.preview || undefined,
    table: () => ({ text: sheet.table }),
    missing: () => (sheet.questions.length > 0 && !sheet.failure ? "answer the open questions first" : "choose a sheet that can be converted first"),
  };
}
