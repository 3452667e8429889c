// The Points page. Only the rows in sight are fetched and drawn, however many points there are.

import { get, link } from "./api.js";
import { fill, h, patch } from "./dom.js";
import { poll } from "./live.js";
import { badge, empty, heading, options, qualityBadge, tick } from "./parts.js";
import { pointPanel } from "./point.js";
import { trend } from "./trend.js";
import { age, count, plural, shortValue } from "./words.js";

const SPARE_ROWS = 30;

const QUALITIES = [
  ["", "Any quality"],
  ["not-good", "Not good"],
  ...["good", "waiting", "stale", "offline", "fault"].map((it) => [it, it]),
];

/** Class, title, and the order that a click on the title asks for. */
const COLUMNS = [
  ["name", "Point", "name"],
  ["value", "Value", "value"],
  ["unit", "Unit"],
  ["quality", "Quality", "quality"],
  ["age", "Age", "age"],
  ["history", "Trend"],
  ["address", "Source", "address"],
  ["raw", "Raw"],
  ["served", "Served at"],
];

function row(point, chosen, choose) {
  const slash = point.name.indexOf("/") + 1;
  const served = point.served.map((it) => `${it.server} ${it.address}`);
  const doubtful = point.quality !== "good" && point.access !== "write";
  const explained = doubtful && point.quality !== "waiting" && point.reason;
  return h(
    ".row",
    {
      role: "row",
      tabindex: 0,
      "data-point": point.name,
      "aria-selected": chosen && "true",
      class: doubtful && "doubtful",
      onclick: choose,
      onkeydown: (event) => event.key === "Enter" && choose(),
    },
    h(
      ".name",
      { title: point.description || point.name },
      h("span.text", h("span.dim", point.name.slice(0, slash)), point.name.slice(slash)),
      point.access !== "read" && h("span.tag", { title: "Can be written" }, point.access === "write" ? "w" : "rw"),
    ),
    h(".value", { title: point.value }, shortValue(point)),
    h(".unit", { title: point.unit }, point.unit),
    h(".quality", point.access === "write" ? badge("idle", "not read") : qualityBadge(point.quality)),
    h(".age", age(point.age)),
    h(".history", trend(point.trend)),
    h(".address.code", { title: point.address }, point.address),
    h(".raw.code", { title: point.raw }, point.raw),
    explained
      ? h(".served.reason", { title: [point.reason, ...served].join("\n") }, point.reason)
      : h(
          ".served",
          { title: served.join("\n") },
          point.served[0] && [h("span.dim", point.served[0].server, " "), h("span.code", point.served[0].address)],
          served.length > 1 && h("span.dim", ` +${served.length - 1}`),
        ),
  );
}

export function points(root, fields, signal) {
  const { q, device, quality, writable } = fields;
  const view = { q, device, quality, writable };
  const head = h(".row.head", { role: "row" });
  const rows = h(".rows");
  const spacer = h(".spacer", rows);
  const list = h(".list", { role: "grid", onscroll: () => hurry() }, head, spacer);
  const total = h("span.dim.total");
  const devices = h("select", { "aria-label": "Device", onchange: (e) => change({ device: e.target.value }) });
  const panel = pointPanel(signal, () => hurry());

  function change(part) {
    Object.assign(view, part);
    history.replaceState(null, "", link("points", { ...view, sort: "", descending: "" }));
    list.scrollTop = 0;
    hurry();
  }

  function title([name, text, sort]) {
    if (!sort) return h("div", { class: name }, text);
    const active = view.sort === sort;
    const onclick = () => change({ sort, descending: active && !view.descending });
    return h("div", { class: name }, h("button", { onclick }, text, active && (view.descending ? " ▾" : " ▴")));
  }

  fill(
    root,
    heading(
      ["Points", total],
      h("input", {
        type: "search",
        value: q,
        placeholder: "Name, address or unit",
        "aria-label": "Filter",
        oninput: (e) => change({ q: e.target.value }),
      }),
      devices,
      h("select", { "aria-label": "Quality", onchange: (e) => change({ quality: e.target.value }) }, options(QUALITIES, quality)),
      tick(h("input", { type: "checkbox", checked: Boolean(writable), onchange: (e) => change({ writable: e.target.checked }) }), "Writable"),
    ),
    h(".split", h("section.card.fills", list), panel.element),
  );

  const hurry = poll(signal, async () => {
    const rowHeight = parseInt(getComputedStyle(list).getPropertyValue("--row-height"), 10);
    const offset = Math.max(0, Math.floor(list.scrollTop / rowHeight) - SPARE_ROWS);
    const limit = Math.ceil(list.clientHeight / rowHeight) + 2 * SPARE_ROWS;
    const page = await get("points.json", { ...view, offset, limit });
    spacer.style.height = `${page.matching * rowHeight}px`;
    rows.style.transform = `translateY(${page.matching && offset * rowHeight}px)`;
    patch(head, COLUMNS.map(title));
    patch(devices, options([["", "All devices"], ...page.devices.map((it) => [it, it])], view.device));
    devices.value = view.device ?? "";
    patch(total, page.matching < page.total ? `${count(page.matching)} of ${count(page.total)}` : plural(page.total, "point"));
    patch(
      rows,
      page.points.map((point) => row(point, point.name === panel.name(), () => panel.open(point.name))),
      page.matching === 0 && empty(page.total ? "No point matches." : "No points yet. Add a device under Setup."),
    );
  });
  if (fields.point) panel.open(fields.point);
}
