// The Log page: the end of the gateway's log file, newest first.

import { get } from "./api.js";
import { fill, h, patch } from "./dom.js";
import { save } from "./files.js";
import { poll } from "./live.js";
import { badge, button, empty, heading, matches, options, searchBox } from "./parts.js";
import { capital, count } from "./words.js";

const MOST_SHOWN = 300;
const TONES = { error: "bad", warn: "warn" };
const LEVELS = [["", "All messages"], ["warn error", "Warnings and errors"], ["error", "Errors"]];

const line = ({ time, level, message }) =>
  h(".entry", h("span.code.dim", time.slice(0, 19)), h("span", level && badge(TONES[level] ?? "idle", level === "warn" ? "warning" : level)), h("span.message", message));

export function log(root, fields, signal) {
  let entries = [];
  let trouble = "";
  let paused = false;
  const search = searchBox("Words", draw, fields.q);
  const level = h("select", { "aria-label": "Level", onchange: draw }, options(LEVELS));
  const total = h("span.dim.total");
  const list = h(".list");
  const pause = button("Pause", () => {
    paused = !paused;
    pause.textContent = paused ? "Resume" : "Pause";
    pause.classList.toggle("primary", paused);
  });
  const matching = () => entries.filter((it) => matches(search, it.message) && (!level.value || level.value.split(" ").includes(it.level)));
  const download = () => save("ferrule-log.txt", matching().map((it) => `${it.time} ${it.level.toUpperCase()} ${it.message}\n`).join(""));

  function draw() {
    const shown = matching().slice(-MOST_SHOWN).reverse();
    patch(total, `${count(shown.length)} of the last ${count(entries.length)}, newest first`);
    patch(list, shown.length > 0 ? shown.map(line) : empty(trouble || "No message matches."));
  }

  fill(root, heading(["Log", total], level, search, pause, button("Download", download)), h("section.card.fills", list));
  poll(
    signal,
    async () => {
      if (paused) return;
      try {
        ({ entries } = await get("log.json"));
        trouble = "";
      } catch (error) {
        if (error.status !== 403 && error.status !== 404) throw error;
        trouble = capital(error.message);
      }
      draw();
    },
    2000,
  );
}
