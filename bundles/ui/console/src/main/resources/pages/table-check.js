// Checks a table that no device or server uses yet. A preview can only say that it has not.

import { post } from "./api.js";
import { TableText } from "./table-text.js";

export const isUnchecked = (problem) => problem.line === 0 && problem.message.startsWith("not checked, since no device");

export const fileOf = (problem) => problem.file.split(/[\\/]/).pop();

/** A server's table has the column `point` where a device's has `name`. */
export function roleOf(text) {
  const titles = TableText.parse(text)?.titles.map((it) => it.toLowerCase()) ?? [];
  return titles.includes("point") && !titles.includes("name") && !titles.includes("unit") ? "server" : "device";
}

/** Resolves to {pid, problems}. Without a pid, the gateway takes the protocol that fits best. */
export function checkUnused({ name, text, base64 }, pid) {
  const role = roleOf(text ?? atob(base64.slice(0, 40_000)).replaceAll("\0", ""));
  return post("check-table.json", { name, text, base64, role, pid });
}
