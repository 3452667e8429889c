// Finds the field of a form that each of the gateway's problems is about.

/** A collision is shown at the first of these keys that the form has. */
const COLLIDING = { name: ["name"], port: ["port", "device", "bind"], address: ["unit", "address", "station", "bind", "device"] };

/** Sorts a preview's problems by the key that each starts with. Those of no field are under "". */
export function byKey({ problems, collisions }, keys, isOwn) {
  const sorted = new Map(["", ...keys].map((key) => [key, []]));
  for (const problem of problems) {
    const [, key, message] = problem.message.match(/^([^\s:]+): (.*)$/s) ?? [];
    if (sorted.has(key) && isOwn(problem)) sorted.get(key).push({ ...problem, message });
    else sorted.get("").push(problem);
  }
  for (const { over, message } of collisions) {
    sorted.get(COLLIDING[over].find((key) => sorted.has(key)) ?? "").push({ severity: "error", file: "", message: message.replace(/^\S+: /, "") });
  }
  return sorted;
}
