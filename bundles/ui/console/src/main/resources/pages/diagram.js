// The site as it is wired: devices, their ports, the gateway, its servers, and their ports.

import { h } from "./dom.js";
import { card, folded, isUnwell, pageOf, warningTag } from "./parts.js";
import { conditionOf, count, gistOf, isSimulator } from "./words.js";

function node(instance, qualities) {
  const { tone, word } = conditionOf(instance);
  const all = Object.values(qualities ?? {}).reduce((a, b) => a + b, 0);
  return h(
    "a.node",
    { href: pageOf(instance), class: tone, title: instance.detail, "data-name": instance.name, "data-role": instance.role },
    h("span.node-head", h("span.node-name", instance.name), warningTag(instance), h("span.node-state", word)),
    h(
      "span.node-foot",
      h("span.node-gist", { title: gistOf(instance) }, gistOf(instance)),
      all > 0 && h("span", { title: "Points that are good" }, `${count(qualities.good ?? 0)}/${count(all)}`),
    ),
  );
}

/** A port and all that use it. A server with an address of its own has no port. */
function branch({ port, users }, site, { busy, redraw }) {
  const { shown, toggle } = folded(`port ${port?.name}`, users, redraw, isUnwell);
  const flow = port && (port.state === "down" ? "broken" : busy(port.name) && "busy");
  const qualitiesOf = (user) =>
    user.role === "device" && user.state !== "disabled" && Object.hasOwn(site.qualities, user.name)
      ? site.qualities[user.name]
      : null;
  return h(
    ".branch",
    { class: flow, "data-portless": !port },
    h(".users", shown.map((user) => h(".user", h(".wire.feed"), node(user, qualitiesOf(user)), h(".wire.stub"))), toggle && h(".user.rest", toggle)),
    h(".wire.link", { class: users.length === 0 && "unused" }),
    port ? node(port) : h(".wire.through"),
    h(".wire.trunk"),
  );
}

function branchesOf(instances) {
  const ports = instances.filter((it) => it.role === "port");
  const branches = new Map(ports.map((port) => [port.name, { port, users: [] }]));
  const loose = [];
  for (const user of instances.filter((it) => it.role !== "port")) {
    if (branches.has(user.port)) branches.get(user.port).users.push(user);
    else loose.push({ users: [user] });
  }
  return [...branches.values(), ...loose];
}

/** Simulators stand in for the field, so they are no part of the gateway's own picture. */
const simulators = (branches) =>
  branches.length > 0 &&
  card("Simulators", null, h(".simulators", branches.map(({ port, users }) => h("div", users.map((it) => node(it)), port && node(port)))));

/** `view` says which ports are `busy` and which instances are `found`, and can `redraw`. */
export function diagram(site, view) {
  const all = branchesOf(site.instances)
    .map(({ port, users }) => ({ port, users: port && view.found(port) ? users : users.filter(view.found) }))
    .filter(({ port, users }) => users.length > 0 || (port && view.found(port)));
  const simulated = ({ users }) => users.length > 0 && users.every(isSimulator);
  const serves = ({ users }) => users.some((user) => user.role === "server");
  function side(name, wanted) {
    const matters = ({ port, users }) => [port, ...users].some((it) => it && isUnwell(it));
    const { shown, toggle } = folded(name, all.filter((it) => !simulated(it) && wanted(it)), view.redraw, matters);
    return h(".side", { class: name }, shown.map((it) => branch(it, site, view)), toggle);
  }
  return [
    h(
      "section.card.diagram",
      h(".legend.field-side", h("span", "Devices"), h("span", "Field ports")),
      h(".legend.server-side", h("span", "Servers"), h("span", "Server ports")),
      side("field-side", (it) => !serves(it)),
      h(".hub", h("span", "Ferrule")),
      side("server-side", serves),
    ),
    simulators(all.filter(simulated)),
  ];
}
