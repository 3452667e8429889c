// Finds the units that answer on the port of a device that is being added.

import { h, patch } from "./dom.js";
import { button, note } from "./parts.js";
import { capital } from "./words.js";

const TIMEOUT = "200ms";

export function unitScan(trial, { setup, known, take, isFilled }) {
  const element = h(".add-scan");
  let serial = false;

  async function start(everySetting) {
    if (!isFilled()) return;
    const { pid, port, keys } = setup();
    const { baud, format, framing, ...line } = known();
    serial = line.serial;
    const state = await trial.run({ port, keys: { port: keys.port } }, draw);
    if (!state || state.problems.some((it) => it.severity === "error")) return;
    await trial.act("scan", { pid, keys: { framing, timeout: TIMEOUT, ...(serial && !everySetting && { baud, format }) } });
  }

  function choose(found) {
    take(found.keys);
    draw();
    return trial.close();
  }

  function draw(state) {
    const scan = state?.scan;
    const ended = scan && !scan.running;
    const silent = ended && !scan.failure && scan.found.length === 0 && scan.done === scan.total;
    patch(
      element,
      h(
        ".tools",
        scan?.running ? button("Stop", () => trial.act("cancel")) : button("Scan for units", () => start(false)),
        scan?.running && [h("progress", { max: scan.total || 1, value: scan.done }), h("span.help", `${scan.done} of ${scan.total}`)],
        ended && serial && button("Scan every baud rate and format", () => start(true)),
        !scan && h("span.help", "If you do not know the unit. The scan only reads."),
      ),
      scan?.found.length > 0 && h(".tools.add-found", h("span.help", "Press the one to add:"), scan.found.map((it) => button(capital(it.text), () => choose(it)))),
      scan?.failure && note("bad", capital(scan.failure)),
      silent && note("warn", `No unit answered. ${serial ? "Check power and wiring, and try to swap A and B." : "For a serial device server, set the framing to rtu."}`),
      state?.problems.filter((it) => it.severity === "error").map((it) => note("bad", capital(it.message))),
    );
  }

  draw();
  return { element, reset: () => draw() };
}
