// A point's registers in the four byte orders, and putting one of them into its table.

import { get } from "./api.js";
import { h } from "./dom.js";
import { button, table, tick } from "./parts.js";
import { review } from "./review.js";
import { TableText } from "./table-text.js";
import { shortValue } from "./words.js";

const WIDE_TYPE = /(32|48|64)$|^(real|float|double|lreal|u?dint|lint|[dl]word)$/i;

async function useOrder(point, name, order, everyRow) {
  const text = TableText.parse((await get("table.json", { name })).text);
  const own = text?.rowOf(point.name.slice(point.name.indexOf("/") + 1)) ?? -1;
  if (own < 0) throw new Error(`${name} has no row for ${point.name}`);
  const [type, column] = [text.indexOf("type"), text.column("order")];
  const orderOf = (row) => text.cell(row, column).toUpperCase() || "ABCD";
  const alike = (row) => WIDE_TYPE.test(text.cell(row, type)) && orderOf(row) === orderOf(own);
  Array.from({ length: text.length }, (_, row) => row)
    .filter((row) => row === own || (everyRow && alike(row)))
    .forEach((row) => text.set(row, column, order));
  await review(`Use the order ${order}`, [{ do: "save-table", name, text: text.text }]);
}

export function byteOrders({ point, orders, table: name }) {
  if (orders.length === 0) return null;
  const used = point.encoding.match(/\b(CDAB|BADC|DCBA)\b/)?.[0] ?? "ABCD";
  const everyRow = () => document.querySelector(".orders input").checked;
  const rows = orders.map((it) =>
    h(
      "tr",
      { class: it.order === used && "used", "data-order": it.order },
      h("td", it.order),
      h("td.number", { title: it.real }, shortValue({ type: "real", value: it.real, states: [] })),
      h("td.number", it.signed, it.unsigned !== it.signed && h(".dim", it.unsigned)),
      h("td.number", it.order === used ? "in use" : name && h("span.needs-admin", button("Use this order", () => useOrder(point, name, it.order, everyRow()), "plain"))),
    ),
  );
  return h(
    ".orders",
    h("h3", "In each byte order, unscaled"),
    table(["Order", "Float#", "Signed, unsigned#", ""], rows),
    name && tick(h("input", { type: "checkbox" }), `Also change the other rows of 32 bits or more that have ${used}`),
  );
}
