// Labels, and the formatting of values.

export const ROLES = { port: "Ports", device: "Devices", server: "Servers" };

export const isSimulator = ({ pid }) => pid.startsWith("io.ferrule.simulator.");

export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);

export const count = (number) => number.toLocaleString("en");

export const plural = (number, noun) => `${count(number)} ${noun}${number === 1 ? "" : "s"}`;

const MOST_NAMED = 8;

export const someOf = (names) => names.slice(0, MOST_NAMED).join(", ") + (names.length > MOST_NAMED ? ` and ${names.length - MOST_NAMED} more` : "");

export function duration(millis) {
  if (millis < 1000) return `${+millis.toFixed(1)} ms`;
  if (millis < 120_000) return `${+(millis / 1000).toFixed(1)} s`;
  if (millis < 7_200_000) return `${Math.round(millis / 60_000)} min`;
  return `${Math.round(millis / 3_600_000)} h`;
}

export function age(millis) {
  if (millis === null) return "never";
  return millis < 10_000 ? `${(millis / 1000).toFixed(1)} s` : duration(Math.round(millis / 1000) * 1000);
}

/** A point's value with its state's text, if it has one. */
export function valueOf(point, value = point.value) {
  if (value === null) return "–";
  if (point.type === "bool") return value === "true" ? "on" : "off";
  const state = point.states[value - 1];
  return state ? `${value} (${state})` : value;
}

/**
 * A value for a list. A fraction is rounded to 7 significant digits, but keeps every digit before
 * its point, and its exponent. Whole numbers and text stay as they are.
 */
export function shortValue(point) {
  const number = Number(point.value);
  if (point.type !== "real" || point.value === null || point.value.length <= 8 || !Number.isFinite(number)) return valueOf(point);
  const size = Math.abs(number);
  if (size >= 1e15 || size < 1e-4) return number.toExponential(3).replace(/\.?0*e\+?/, "E");
  return String(Number(size >= 1e6 ? number.toFixed(1) : number.toPrecision(7)));
}

/** Orders names as people do: meter9 comes before meter10. */
export const naturally = new Intl.Collator("en", { numeric: true }).compare;

export const byName = (a, b) => naturally(a.name, b.name);

export function placeOf(problem) {
  const file = problem.file.split(/[\\/]/).pop();
  if (!problem.line) return file;
  return `${file}, ${file.endsWith(".cfg") ? "line" : "row"} ${problem.line}`;
}

/** What to show of an instance: a refused change comes before the state of its last good configuration. */
export function conditionOf(instance) {
  if (instance.standing === "refused") return { tone: "bad", word: "refused" };
  if (instance.standing === "no-kind") return { tone: "bad", word: "no bundle" };
  if (instance.state === "down") {
    return { tone: "bad", word: instance.role === "device" ? "offline" : "down" };
  }
  if (instance.standing === "last-good") return { tone: "warn", word: "change refused" };
  if (instance.state === "disabled") return { tone: "idle", word: "disabled" };
  if (instance.state === "warning") return { tone: "warn", word: "warning" };
  return instance.state === "ok" ? { tone: "good", word: "ok" } : { tone: "idle", word: "waiting" };
}

/** A line about an instance: where a port leads, or what a device or server speaks. */
export function gistOf(instance) {
  const { device = "", baud, format } = instance.keys;
  if (instance.role !== "port") {
    return [instance.protocol || capital(instance.pid.replace("io.ferrule.", "").replaceAll(".", " ").replace("bacnet", "BACnet")), instance.address]
      .filter(Boolean)
      .join(" · ");
  }
  return device.includes("://") ? device : `${baud ?? 9600} ${format ?? "8N1"} · ${device}`;
}
