// Picks points for a server's table. They go after its last row, so no address ever moves.

import { panel, readingOf } from "./add-parts.js";
import { get, go, post } from "./api.js";
import { fill, h, patch } from "./dom.js";
import { button, empty, field, heading, note, options, pageOf, table } from "./parts.js";
import { review } from "./review.js";
import { capital, count } from "./words.js";

export const MODBUS_SLAVE = "io.ferrule.modbus.slave";
export const BACNET_SERVER = "io.ferrule.bacnet.server";

/** Whether points can be added to this server's table. */
export const hasMap = (server) => [MODBUS_SLAVE, BACNET_SERVER].includes(server.pid) && Boolean(server.keys.table);

/** `request()` gives the fields of map.json for the server whose addresses are shown. */
export function pointPicker(request) {
  const element = h(".stack.add-picker");
  const left = new Set();
  let points = [];
  let total = 0;
  let rows = new Map();
  let failure = "";
  let asked = 0;

  /** Undefined stands for all, also those beyond the list. */
  const picks = () => (points.some((it) => left.has(it.name)) ? points.map((it) => it.name).filter((it) => !left.has(it)).join("\n") : undefined);

  async function plan() {
    const mine = ++asked;
    const fields = request();
    const map = points.length > 0 && fields ? await post("map.json", { ...fields, points: picks() }).catch((error) => ({ rows: [], failure: error.message })) : { rows: [] };
    if (mine !== asked) return;
    rows = new Map(map.rows.map((it) => [it.point.slice(fields.device.length + 1), it]));
    failure = map.failure ?? "";
    draw();
  }

  function pick(names, wanted) {
    names.forEach((name) => (wanted ? left.delete(name) : left.add(name)));
    draw();
    return plan();
  }

  function draw() {
    const names = points.map((it) => it.name);
    const row = (point) => {
      const mapped = !left.has(point.name) && rows.get(point.name);
      const box = h("input", { type: "checkbox", value: point.name, onchange: ({ target }) => pick([point.name], target.checked) });
      return h("tr", h("td.wraps", h("label.tick", box, point.name)), h("td.code", mapped?.address), h("td.dim.add-wide", mapped?.type), h("td.add-reading.add-wide", readingOf(point)));
    };
    patch(
      element,
      h(".tools", h("span.dim", `${count(picks() === undefined ? total : names.filter((it) => !left.has(it)).length)} of ${count(total)} picked`), button("All", () => pick(names, true), "plain"), button("None", () => pick(names, false), "plain")),
      failure && note("bad", capital(failure)),
      table(["Point", "Address", "Type", "Value"], points.map(row)),
      total > points.length && h("p.help", `These are the first ${count(points.length)}. The others are added only while all are picked.`),
    );
    element.querySelectorAll("input").forEach((box) => (box.checked = !left.has(box.value)));
  }

  function show(list, all) {
    const same = list.length === points.length && list.every((it, i) => it.name === points[i].name);
    points = list;
    total = all;
    draw();
    if (!same) plan();
  }

  return { element, show, plan, picks };
}

/** The page that adds points of a saved device to a server's table. */
export async function addToMap(root, { pid, name }) {
  const [{ instance }, site] = await Promise.all([get("instance.json", { pid, name }), get("overview.json")]);
  const devices = site.instances.filter((it) => it.role === "device").map((it) => [it.name, it.name]);
  if (devices.length === 0) return fill(root, heading(`Add points to ${name}`), empty("There is no device yet."));
  const device = h("select", { name: "device", onchange: load }, options(devices));
  const holder = h("div");
  let picker;

  async function load() {
    const chosen = device.value;
    const mine = (picker = pointPicker(() => ({ pid, name, device: chosen })));
    const { points, matching } = await get("points.json", { device: chosen });
    const fresh = points.filter((it) => it.access !== "write" && it.served.every((row) => row.server !== name));
    mine.show(fresh.map((it) => ({ ...it, name: it.name.slice(chosen.length + 1) })), fresh.length + matching - points.length);
    if (mine === picker) fill(holder, fresh.length ? mine.element : h("p.dim", "All its points are in the table already."));
  }

  async function submit() {
    const { text } = await post("map.json", { pid, name, device: device.value, points: picker.picks() });
    if (await review(`Add points to ${name}`, [{ do: "save-table", name: instance.keys.table, text }])) go("setup/instance", { pid, name });
  }

  fill(
    root,
    heading(`Add points to ${name}`),
    panel("Which points?", h("p.help", "They are added read-only, after the last row. No address moves."), h(".fields", field("Device", device)), holder),
    h(".add-foot", h("a.button", { href: pageOf(instance) }, "Cancel"), button("Review…", submit, "primary")),
  );
  await load();
}
