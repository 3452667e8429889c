// All about one point, beside the list.

import { get, link, post } from "./api.js";
import { h, patch } from "./dom.js";
import { poll } from "./live.js";
import { byteOrders } from "./orders.js";
import { button, note, qualityBadge, table, toast } from "./parts.js";
import { trend } from "./trend.js";
import { age, capital, shortValue, valueOf } from "./words.js";
import { askToRelease, askToWrite, limitsOf } from "./write.js";

function facts({ point, table: name }) {
  const [, device, own] = point.name.match(/^([^/]*)\/(.*)$/s);
  const pairs = [
    ["Last read", point.value !== null && shortValue(point) !== valueOf(point) && point.value],
    ["Row", name && point.address && h("a", { href: link("setup/table", { name, of: device, point: own }) }, `Open in ${name}`)],
    ["Description", point.description],
    ["Source", point.address && h("span.code", point.address)],
    ["Encoding", point.encoding],
    ["Raw bytes", point.raw && h("span.code", point.raw)],
    ["Limits", limitsOf(point)],
    [
      "Served at",
      point.served.length > 0 &&
        point.served.map((it) => h("div", `${it.server} `, h("span.code", it.address), h("span.dim", ` ${it.encoding}`))),
    ],
  ];
  return h("dl", pairs.filter(([, value]) => value).map(([name, value]) => [h("dt", name), h("dd", value)]));
}

function priorities({ point, priorities: slots }) {
  const rows = Object.entries(slots).map(([priority, value]) =>
    h(
      "tr",
      h("td", priority),
      h("td", valueOf(point, value)),
      h("td.number", button("Release…", () => askToRelease(point, Number(priority)), "needs-operator")),
    ),
  );
  return rows.length > 0 && h("div", h("h3", "Commands in force"), table(["Priority", "Value", ""], rows));
}

async function readNow(point) {
  const { good, reason } = await post("refresh.json", { point: point.name });
  if (!good) toast(reason, "bad");
}

export function pointPanel(pageSignal, onchoice) {
  const element = h("aside.card.point", { hidden: true });
  let chosen = null;
  let watching = new AbortController();
  pageSignal.addEventListener("abort", () => watching.abort());

  function draw(detail) {
    const { point } = detail;
    const writable = point.access !== "read";
    patch(
      element,
      h(".card-head", h("h2", point.name), h("button.plain", { onclick: () => open(null), "aria-label": "Close" }, "✕")),
      h(
        ".reading",
        { class: point.quality !== "good" && "doubtful" },
        h("span.value", shortValue(point), h("small", ` ${point.unit}`)),
        h("span", qualityBadge(point.quality), h("span.dim", point.age === null ? "" : ` ${age(point.age)} ago`)),
      ),
      h("div", point.reason && note("warn", capital(point.reason))),
      trend(point.trend),
      h(
        ".tools",
        writable && button("Write…", () => askToWrite(point), "primary needs-operator"),
        detail.releases && button("Release…", () => askToRelease(point), "needs-operator"),
        detail.onDemand && button("Read now", () => readNow(point)),
      ),
      facts(detail),
      priorities(detail),
      byteOrders(detail),
    );
  }

  function open(name) {
    watching.abort();
    watching = new AbortController();
    const { signal } = watching;
    chosen = name;
    element.hidden = !name;
    patch(element);
    onchoice();
    if (!name) return;
    poll(signal, async () => {
      try {
        const detail = await get("point.json", { name });
        if (!signal.aborted) draw(detail);
      } catch (error) {
        if (error.status !== 404) throw error;
        if (!signal.aborted) open(null);
      }
    });
  }

  return { element, open, name: () => chosen };
}
