// Writing and releasing. Nothing is sent before the user has read a summary and confirmed it.

import { post } from "./api.js";
import { fill, h } from "./dom.js";
import { button, dialog, field, note, options } from "./parts.js";
import { valueOf } from "./words.js";

const OUTCOMES = {
  confirmed: ["good", "The device confirmed it."],
  rejected: ["bad", "The device refused it:"],
  unknown: ["warn", "It is not known whether the device acted. Check the value before you try again:"],
};

const PRIORITIES = [["", "None: write it once"], ...Array.from({ length: 16 }, (_, i) => [`${i + 1}`, `${i + 1}`])];

export function limitsOf({ min, max }) {
  if (min !== null && max !== null) return `${min} to ${max}`;
  return min !== null ? `at least ${min}` : max !== null ? `at most ${max}` : "";
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Why the gateway would refuse this text; empty if it may not. The gateway checks again. */
function faultOf(point, typed) {
  if (point.type === "text" || point.type === "bool") return "";
  const text = typed.trim();
  if (!NUMBER.test(text)) return "Expected a number such as 21.5, with a decimal point.";
  if (point.type === "integer" && !Number.isInteger(Number(text))) return "Expected a whole number.";
  // A Number would round an integer of 64 bits.
  const exact = (it) => (/^-?\d+$/.test(it) ? BigInt(it) : Number(it));
  if (point.min !== null && exact(text) < exact(point.min)) return `${text} is below ${point.min}, the lowest value that may be written.`;
  if (point.max !== null && exact(text) > exact(point.max)) return `${text} is above ${point.max}, the highest value that may be written.`;
  return "";
}

async function outcomeOf(route, request) {
  try {
    return await post(route, request);
  } catch (error) {
    const refused = error.status < 500 || error.status === 503;
    return { outcome: refused ? "not-sent" : "unknown", reason: error.message.replace("not written: ", "") };
  }
}

function confirmation(title, question, route, request) {
  // With this id the gateway detects a request that the browser has sent twice.
  const id = crypto.getRandomValues(new Uint32Array(3)).join("-");
  const body = h("div", question);
  const foot = h(".tools");
  const box = dialog(title, body, foot);
  async function send() {
    fill(foot, h("span.dim", "Waiting for the device…"));
    const { outcome, reason } = await outcomeOf(route, { ...request, id });
    const [tone, words] = OUTCOMES[outcome] ?? ["bad", "Nothing was sent:"];
    // At a priority, the command may have been outranked and so not sent at all.
    const accepted = outcome === "confirmed" && request.priority && `Priority ${request.priority} has taken it.`;
    body.append(note(tone, accepted || `${words} ${reason}`));
    fill(foot, button("Close", () => box.close()));
    if (!box.open) dialog(title, body, h("form", { method: "dialog" }, h("button", "Close")));
  }
  // Cancel has the focus, so that a second press of Enter writes nothing.
  fill(foot, button("Cancel", () => box.close()), button(title, send, "danger"));
  foot.firstChild.focus();
}

function control(point) {
  const choices =
    point.type === "bool"
      ? [["false", "off"], ["true", "on"]]
      : point.states.map((text, i) => [`${i + 1}`, `${i + 1} (${text})`]);
  return choices.length
    ? h("select", { name: "value" }, options(choices, point.value))
    : h("input", { name: "value", autocomplete: "off", required: point.type !== "text" });
}

export function askToWrite(point) {
  const value = control(point);
  const fault = h("span.field-problem.bad", { role: "alert" });
  const priority = h("select", { name: "priority" }, options(PRIORITIES));
  const quantity = (text) => h("b", `${valueOf(point, text)} ${point.unit}`.trim());

  function next(event) {
    event?.preventDefault();
    if (!form.reportValidity()) return;
    fault.textContent = faultOf(point, value.value);
    value.ariaInvalid = fault.textContent ? "true" : null;
    if (fault.textContent) return value.focus();
    box.close();
    const request = { point: point.name, value: value.value, priority: priority.value || undefined };
    const question = [
      h("p.question", "Write ", quantity(request.value), " to ", h("b", point.name), request.priority && ` at priority ${request.priority}`, "?"),
      h("p.dim", "It was last read as ", quantity(point.value), ` (${point.quality}). A write can move plant.`),
    ];
    confirmation("Write", question, "write.json", request);
  }

  const form = h(
    "form.stack",
    { onsubmit: next },
    field(point.unit ? `New value, in ${point.unit}` : "New value", [value, fault], limitsOf(point)),
    field("Gateway's priority", priority, "With a priority, it outranks lower commands until it is released. 1 is the highest."),
  );
  const box = dialog(point.name, form, [button("Cancel", () => box.close()), button("Next", next, "primary")]);
}

export function askToRelease(point, priority) {
  const question = [
    h("p.question", "Release ", h("b", point.name), priority && ` at priority ${priority}`, "?"),
    h("p.dim", "The next command in rank, or the device's own default, takes over. That can move plant."),
  ];
  confirmation("Release", question, "release.json", { point: point.name, priority });
}
