// All about one point, beside the list.

import { get, post } from "./api.js";
import { h, patch } from "./dom.js";
import { poll } from "./live.js";
import { button, note, qualityBadge, table, toast } from "./parts.js";
import { trend } from "./trend.js";
import { age, capital, valueOf } from "./words.js";
import { askToRelease, askToWrite, limitsOf } from "./write.js";

function facts(point) {
  const pairs = [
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

function byteOrders({ point, orders }) {
  if (orders.length === 0) return null;
  const used = point.encoding.match(/\b(CDAB|BADC|DCBA)\b/)?.[0] ?? "ABCD";
  const rows = orders.map((it) =>
    h(
      "tr",
      { class: it.order === used && "used" },
      h("td", it.order),
      [it.real, it.signed, it.unsigned].map((text) => h("td.number", text)),
    ),
  );
  return h(
    ".orders",
    h("h3", "In each byte order, unscaled"),
    table(["Order", "Float#", "Signed#", "Unsigned#"], rows),
  );
}

function priorities({ point, priorities: slots }) {
  const rows = Object.entries(slots).map(([priority, value]) =>
    h(
      "tr",
      h("td", priority),
      h("td", valueOf(point, value)),
      h("td.number", button("Release…", () => askToRelease(point, Number(priority)))),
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
        h("span.value", valueOf(point), h("small", ` ${point.unit}`)),
        h("span", qualityBadge(point.quality), h("span.dim", point.age === null ? "" : ` ${age(point.age)} ago`)),
      ),
      h("div", point.reason && note("warn", capital(point.reason))),
      trend(point.trend),
      h(
        ".tools",
        writable && button("Write…", () => askToWrite(point), "primary"),
        writable && button("Release…", () => askToRelease(point)),
        detail.onDemand && button("Read now", () => readNow(point)),
      ),
      facts(point),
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
