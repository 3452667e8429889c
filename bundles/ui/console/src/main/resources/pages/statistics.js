// The Statistics page. A statistic that has no column of its own is shown by its name.

import { getSite } from "./api.js";
import { fill, h, patch } from "./dom.js";
import { poll } from "./live.js";
import { button, card, empty, folded, heading, isFound, isUnwell, pageOf, searchBox, stateBadge, table } from "./parts.js";
import { ROLES, count, duration } from "./words.js";

const tally = (title, ...names) => ({ title, names });
const fault = (title, ...names) => ({ title, names, fault: true });
const level = (title, name, show) => ({ title, names: [name], show });

const load = (percent) => [h("meter", { max: 100, high: 80, optimum: 0, value: percent }), ` ${percent}%`];

/** A column shows the first of its statistics that an instance has. */
const COLUMNS = {
  device: [
    tally("Sent", "requests"),
    tally("Received", "replies"),
    fault("Timeouts", "timeouts", "no-reply"),
    fault("Bad checksums", "bad-frames"),
    fault("Exceptions", "refusals"),
    fault("Overruns", "overruns"),
    level("Scan", "scan-ms", duration),
    level("Response", "response-ms", duration),
  ],
  port: [
    tally("Sent", "sent"),
    tally("Received", "received"),
    fault("Dropped", "dropped"),
    tally("Bytes out", "bytes-sent"),
    tally("Bytes in", "bytes-received"),
    tally("Opened", "opens"),
    level("Line load", "load-percent", load),
  ],
  server: [
    tally("Requests", "requests"),
    tally("Writes", "writes"),
    fault("Exceptions", "exceptions", "refusals", "errors"),
    fault("Bad checksums", "bad-frames"),
    fault("Unanswered", "unanswered"),
  ],
};

function cell(column, figures, before) {
  const name = column.names.find((it) => it in figures);
  if (column.show) return h("td.number", name ? column.show(figures[name]) : h("span.dim", "–"));
  // A count that has gone down was reset by a restart of its bundle.
  const now = figures[name] ?? 0;
  const value = now >= before[name] ? now - before[name] : now;
  return h("td.number", { class: value === 0 ? "dim" : column.fault && "alarm" }, count(value));
}

function row(instance, columns, before) {
  const shown = columns.map((column) => column.names.find((it) => it in instance.figures));
  const others = Object.entries(instance.figures).filter(([name, value]) => value && !shown.includes(name));
  return h(
    "tr",
    h("td.subject", h("a", { href: pageOf(instance) }, instance.name)),
    h("td", stateBadge(instance)),
    columns.map((column) => cell(column, instance.figures, before)),
    h("td.others", others.map(([name, value]) => [h("span", `${name.replaceAll("-", " ")} `, h("b", count(value))), " "])),
  );
}

export function statistics(root, fields, signal) {
  let instances = [];
  let baseline = new Map();
  const keyOf = (instance) => `${instance.pid}-${instance.name}`;
  const since = h("span.dim.total", "since each started");
  const cards = h(".stack");
  const search = searchBox("Name, port or state", () => hurry());
  function restart() {
    baseline = new Map(instances.map((it) => [keyOf(it), it.figures]));
    since.textContent = `since ${new Date().toLocaleTimeString()}`;
    hurry();
  }
  fill(root, heading(["Statistics", since], search, button("Count from now", restart)), cards);

  const hurry = poll(signal, async () => {
    ({ instances } = await getSite());
    patch(
      cards,
      Object.entries(COLUMNS).map(([role, columns]) => {
        const { shown, toggle } = folded(`statistics ${role}`, instances.filter((it) => it.role === role && isFound(search, it)), hurry, isUnwell);
        const rows = shown.map((it) => row(it, columns, baseline.get(keyOf(it)) ?? {}));
        const titles = ["Name", "State", ...columns.map((it) => `${it.title}#`), "Other totals"];
        return card(ROLES[role], null, rows.length ? table(titles, rows) : empty("None."), toggle);
      }),
    );
  });
}
