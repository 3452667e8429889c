// Add a device: its connection, its points and its servers, applied as one change.

import { connectionStep } from "./add-connection.js";
import { freeName } from "./add-parts.js";
import { pointsStep } from "./add-points.js";
import { serveStep } from "./add-serve.js";
import { openTrial } from "./add-trial.js";
import { get, go, link } from "./api.js";
import { fill, h } from "./dom.js";
import { button, empty, heading } from "./parts.js";
import { review } from "./review.js";
import { isSimulator } from "./words.js";

const TITLES = ["Connection", "Points", "Serve"];

/** A step is {element, enter(), check()}. Its check resolves to whether the user may go on. */
export async function addDevice(root, fields, signal) {
  const [forms, site, serial, sources] = await Promise.all(["forms", "overview", "serial", "sources"].map((it) => get(`${it}.json`)));
  const drivers = forms.filter((it) => it.role === "device" && !isSimulator(it));
  if (drivers.length === 0) return fill(root, heading("Add a device"), empty("No bundle offers a driver."));

  const trial = openTrial(signal);
  const context = { forms, drivers, site, serial, sources, trial };
  const connection = connectionStep(context);
  const points = pointsStep(context, connection);
  const serve = serveStep(context, connection, points);
  const steps = [connection, points, serve];
  const trail = h("ol.add-trail");
  const foot = h(".add-foot");
  let at = 0;

  async function finish() {
    // Names are taken from the present state, so that no table is overwritten.
    const now = await get("overview.json");
    const { name } = connection.device();
    const table = points.table();
    const file = table.saved ?? (table.text && freeName(name, now.tables, ".csv"));
    const own = connection.changes(now, file);
    const changes = [
      ...(table.text && !table.saved ? [{ do: "save-table", name: file, text: table.text }] : []),
      ...own,
      ...(await serve.changes(now, own, file)),
    ];
    await trial.close();
    if (await review(`Add ${name}`, changes)) go("points", { device: name });
    else if (!signal.aborted) await serve.enter();
  }

  async function next() {
    if (!form.reportValidity() || !(await steps[at].check())) return;
    await (at === steps.length - 1 ? finish() : show(at + 1));
  }

  async function show(index) {
    at = index;
    const mark = (title, i) =>
      h("li", { class: i < at && "done", "aria-current": i === at && "step" }, h("b", i < at ? "✓" : i + 1), title);
    const proceed = button(at === steps.length - 1 ? "Review…" : "Next", next, "primary");
    proceed.type = "submit";
    fill(trail, TITLES.map(mark));
    fill(
      foot,
      h("span.help", "Nothing is saved until you apply."),
      at === 0 ? h("a.button", { href: link("setup") }, "Cancel") : button("Back", () => show(at - 1)),
      proceed,
    );
    fill(form, steps[at].element, foot);
    scrollTo(0, 0);
    await steps[at].enter();
  }

  const form = h("form.stack", { onsubmit: (event) => event.preventDefault() });
  fill(root, h(".heading", h("h1", "Add a device"), trail), form);
  await show(0);
}
