// The site as it is wired: devices, their ports, the gateway, its servers, and their ports.

import { h } from "./dom.js";
import { card, pageOf } from "./parts.js";
import { conditionOf, count, gistOf, isSimulator } from "./words.js";

function node(instance, qualities) {
  const { tone, word } = conditionOf(instance);
  const all = Object.values(qualities ?? {}).reduce((a, b) => a + b, 0);
  return h(
    "a.node",
    { href: pageOf(instance), class: tone, title: instance.detail, "data-name": instance.name, "data-role": instance.role },
    h("span.node-head", h("span.node-name", instance.name), h("span.node-state", word)),
    h(
      "span.node-foot",
      h("span.node-gist", { title: gistOf(instance) }, gistOf(instance)),
      all > 0 && h("span", { title: "Points that are good" }, `${count(qualities.good ?? 0)}/${count(all)}`),
    ),
  );
}

/** A port and all that use it. A server with an address of its own has no port. */
function branch({ port, users }, site, busy) {
  const flow = port && (port.state === "down" ? "broken" : busy(port.name) && "busy");
  const qualitiesOf = (user) =>
    user.role === "device" && user.state !== "disabled" && Object.hasOwn(site.qualities, user.name)
      ? site.qualities[user.name]
      : null;
  return h(
    ".branch",
    { class: flow, "data-portless": !port },
    h(".users", users.map((user) => h(".user", h(".wire.feed"), node(user, qualitiesOf(user)), h(".wire.stub")))),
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

export function diagram(site, busy) {
  const all = branchesOf(site.instances);
  const simulated = ({ users }) => users.length > 0 && users.every(isSimulator);
  const serves = ({ users }) => users.some((user) => user.role === "server");
  const side = (name, wanted) =>
    h(".side", { class: name }, all.filter((it) => !simulated(it) && wanted(it)).map((it) => branch(it, site, busy)));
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
