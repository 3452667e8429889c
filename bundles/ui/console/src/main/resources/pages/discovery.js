// Asks a device for its points, and offers them as a table.

import { get, link, post } from "./api.js";
import { h, patch } from "./dom.js";
import { save } from "./files.js";
import { button, card, empty, note, table } from "./parts.js";
import { capital, plural } from "./words.js";

const MOST_SHOWN = 200;

const row = (cells) => h("tr", cells.map((cell) => h("td", cell)));

export function discovery(device) {
  const element = h("div", { hidden: true });

  function draw(search) {
    const steer = (cancel) => async () => draw(await post("discover.json", { ...device, cancel }));
    const found = search.stage === "done" && search.rows.length > 0;
    const tools = [
      found && button("Download", () => save(`${device.name}-discovered.csv`, `\uFEFF${search.table}`)),
      search.stage === "running" ? button("Stop", steer(true), "needs-operator") : button("Discover", steer(false), "needs-operator"),
      found && h("a.button.primary", { href: link("setup/table", { pid: device.pid, device: device.name }) }, "Use as a table…"),
    ];
    const body = {
      none: () => empty("Asks the device which points it has (on Modbus, by SunSpec). It changes nothing, and polling goes on."),
      running: () => empty(h("progress"), " ", capital(search.progress)),
      done: () => [
        search.failure && note("bad", `It ended early: ${search.failure}`),
        search.notes.map((text) => note("idle", capital(text))),
        found && h(".discovered", table(search.columns.map(capital), search.rows.slice(0, MOST_SHOWN).map(row))),
        search.rows.length > MOST_SHOWN && empty(`The first ${MOST_SHOWN}. The table has them all.`),
      ],
    };
    const title = ["Discovery", search.stage === "done" && h("span.dim.total", `${plural(search.rows.length, "point")} found`)];
    patch(element, card(title, tools, body[search.stage]()));
  }

  async function show({ discovers }) {
    element.hidden = !discovers;
    if (discovers) draw(await get("discovery.json", device));
  }

  return { element, show };
}
