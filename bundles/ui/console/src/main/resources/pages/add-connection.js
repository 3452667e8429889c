// The first step of Add a device: the driver, the port and the device's address.

import { MODBUS_MASTER, PORT, freeName, lineSettings, namesOf, panel, segments, textInput } from "./add-parts.js";
import { unitScan } from "./add-scan.js";
import { get, link, post } from "./api.js";
import { checkedField, controlFor } from "./controls.js";
import { fill, h } from "./dom.js";
import { byKey } from "./field-problems.js";
import { applicableKeys } from "./key-rules.js";
import { field, note, options } from "./parts.js";
import { capital, gistOf } from "./words.js";

const ADDRESS_KEYS = ["unit", "station", "model", "instance", "address", "framing"];
const TCP_PORTS = { [MODBUS_MASTER]: 502 };
const USUAL_FORMATS = { "io.ferrule.ppi": "8E1" };

const keysOf = (controls) => Object.fromEntries(controls.map((it) => [it.key, it.value()]).filter(([, value]) => value));

/** A host alone gets its protocol's usual TCP port. An address with a scheme is taken as it is. */
function endpointOf(typed, pid) {
  if (typed.includes("://")) return typed;
  return `tcp://${typed}${/:\d+$/.test(typed) || !TCP_PORTS[pid] ? "" : `:${TCP_PORTS[pid]}`}`;
}

/** The fields for one driver. */
function driverFields(form, context, inputs) {
  const { site, serial, sources, forms } = context;
  const { pid } = form;
  const ports = site.instances.filter((it) => it.role === "port" && site.instances.every((user) => user.port !== it.name || user.pid === pid));
  const controlsOf = (keys, role, without) => keys.filter((it) => !without.includes(it.key)).map((key) => controlFor(key, { role, site, serial }));
  const controls = controlsOf(form.fields, "device", ["port", "table", "enabled"]);
  const portControls = controlsOf(forms.find((it) => it.pid === PORT)?.fields ?? [], "port", ["device", "baud", "format"]);
  const isMain = ({ key }) => ADDRESS_KEYS.includes(key) || form.fields.some((it) => it.key === key && it.required);
  const rank = ({ key }) => (ADDRESS_KEYS.indexOf(key) + 1 || 99);
  const line = lineSettings("line-", USUAL_FORMATS[pid]);
  const existing = h("select", { name: "port" }, options(ports.map((it) => [it.name, `${it.name} (${gistOf(it)})`])));
  const portKey = form.fields.find((it) => it.key === "port");
  const ways = [
    !portKey && ["direct", "IP network"],
    portKey && ["network", "Network"],
    portKey && ["serial", "Serial line"],
    portKey && ports.length > 0 && ["existing", "Existing port"],
  ].filter(Boolean);
  const wayFields = h(".fields");
  const portMore = h("details", h("summary", "More settings of the port"), h(".fields", field("Name of the port", inputs.portName), portControls.map((it) => it.element)));
  let way;
  let deviceField;

  function choose(chosen) {
    way = chosen;
    const adapter = (it) => h("button", { type: "button", title: it.path, onclick: () => (inputs.path.value = it.path) }, it.description, it.port && h("span.dim", ` used by ${it.port}`));
    const present = serial.length ? h("span.tools", serial.map(adapter)) : h("span.help", "No serial adapter is plugged in to this gateway.");
    const usual = TCP_PORTS[pid] ? `HOST, or HOST:PORT if the port is not ${TCP_PORTS[pid]}.` : "HOST:PORT of the serial device server.";
    deviceField = way === "serial" ? checkedField("Serial device", [inputs.path, present]) : checkedField("IP address or host name", inputs.host, usual);
    const own = {
      network: () => deviceField.element,
      serial: () => [deviceField.element, line.fields],
      existing: () => field("Port", existing),
      direct: () => [],
    };
    fill(wayFields, own[way](), controls.filter(isMain).sort((a, b) => rank(a) - rank(b)).map((it) => it.element));
    portMore.hidden = way !== "network" && way !== "serial";
    showApplicable();
  }

  /** A key that is set stays in sight, so that it can be emptied. */
  function showApplicable() {
    const { saved, keys: own } = port();
    const device = (saved?.keys ?? own)?.device;
    const ofPort = { instances: [{ role: "port", name: "", keys: { device } }] };
    for (const [owner, list] of [[pid, controls], [PORT, portControls]]) {
      const fallbackOf = (key) => forms.find((it) => it.pid === owner)?.fields.find((it) => it.key === key)?.fallback;
      const value = (key) => (key === "device" ? device : list.find((it) => it.key === key)?.value() || fallbackOf(key)) || "";
      const applies = applicableKeys(owner, value, ofPort);
      list.forEach((it) => (it.element.hidden = !applies(it.key) && it.value() === "" && !it.element.contains(document.activeElement)));
    }
  }

  /** The fields in sight that can show a problem. */
  function checked() {
    const own = way === "network" || way === "serial" ? [{ key: "device", ...deviceField }, ...portControls] : [];
    return [...controls, ...own];
  }

  /** The keys of a new port, or the saved port to use. Devices at one address share its port. */
  function port() {
    if (way === "direct") return {};
    if (way === "existing") return { saved: ports.find((it) => it.name === existing.value) };
    const device = way === "serial" ? inputs.path.value.trim() : endpointOf(inputs.host.value.trim(), pid);
    const same = site.instances.find((it) => it.role === "port" && it.keys.device === device);
    return same ? { saved: same } : { keys: { device, ...(way === "serial" && line.keys()), ...keysOf(portControls) } };
  }

  const settingsOf = (saved) => ({ baud: "9600", format: "8N1", ...saved.keys });

  function keys() {
    const { saved } = port();
    // A device that differs from the line which it joins keeps its own setting, if its driver can.
    const differing = saved && way === "serial" ? Object.entries(line.keys()).filter(([key, value]) => settingsOf(saved)[key] !== value) : [];
    return { ...Object.fromEntries(differing), ...keysOf(controls), ...(saved && { port: saved.name }) };
  }

  /** What a scan need not search for. */
  function known() {
    const { saved, keys: own } = port();
    const all = { ...(saved ? settingsOf(saved) : own), ...keys() };
    return { baud: all.baud, format: all.format, framing: all.framing === "auto" ? undefined : all.framing, serial: !all.device.includes("://") };
  }

  function take(found) {
    const usual = { framing: known().serial ? "rtu" : "tcp" };
    const { saved } = port();
    for (const [key, value] of Object.entries(found)) {
      const control = !saved && line[key] ? line[key] : controls.find((it) => it.key === key)?.element.querySelector("input, select");
      const asPort = saved && way === "existing" && settingsOf(saved)[key] === value;
      if (control) control.value = asPort || value === usual[key] ? "" : value;
      control?.dispatchEvent(new Event("input", { bubbles: true }));
    }
  }

  const setup = () => ({ pid, port: port().keys, keys: keys() });
  const scan = sources.scans.includes(pid) && unitScan(context.trial, { setup, known, take, isFilled: () => [...wayFields.querySelectorAll("input")].every((it) => it.reportValidity()) });
  choose(ways[0][0]);
  const more = controls.filter((it) => !isMain(it));
  const element = panel(
    "How is it connected?",
    ways.length > 1 && segments("way", ways, way, choose),
    wayFields,
    scan?.element,
    more.length > 0 && h("details", h("summary", "More settings of the device"), h(".fields", more.map((it) => it.element))),
    portMore,
  );
  element.addEventListener("input", showApplicable);
  return { element, port, setup, form, checked, reset: () => scan && scan.reset() };
}

export function connectionStep(context) {
  const { drivers, trial } = context;
  const name = textInput("name", { required: true, maxlength: 64, placeholder: "meter1" });
  const inputs = {
    host: textInput("host", { required: true, placeholder: "192.168.1.50" }),
    path: textInput("path", { required: true, placeholder: "/dev/ttyUSB0" }),
    portName: textInput("port-name", { maxlength: 64, placeholder: "After the device" }),
  };
  const first = drivers.find((it) => it.pid === MODBUS_MASTER) ?? drivers[0];
  const titles = drivers.map((it) => [it.pid, capital(it.title)]).sort((a, b) => a[1].localeCompare(b[1]));
  const driver = h("select", { name: "driver", onchange: chooseDriver }, options(titles, first.pid));
  const holder = h("div");
  const errors = h(".stack", { role: "alert" });
  const nameField = { key: "name", ...checkedField("Name", name, "The first part of its points' names.") };
  let fields;

  function chooseDriver() {
    trial.close();
    fields = driverFields(drivers.find((it) => it.pid === driver.value), context, inputs);
    fill(holder, fields.element);
  }

  function changes(site, table) {
    const { pid, port, keys } = fields.setup();
    const device = name.value.trim();
    const portName = inputs.portName.value.trim() || freeName(`${device.slice(0, 55)}-line`, namesOf(site, "port"));
    return [
      port && { do: "add", pid: PORT, name: portName, keys: port },
      { do: "add", pid, name: device, keys: { ...keys, ...(port && { port: portName }), ...(table && { table }) } },
    ].filter(Boolean);
  }

  async function check() {
    const { problems, collisions } = await post("preview.json", { changes: changes(await get("overview.json")) });
    // The table comes in the next step.
    const refusals = problems.filter((it) => it.severity === "error" && !it.message.startsWith("table:"));
    showProblems({ problems: refusals, collisions });
    const first = holder.parentElement.querySelector("[aria-invalid]");
    if (first) first.focus();
    else if (errors.hasChildNodes()) errors.scrollIntoView({ block: "center" });
    return refusals.length + collisions.length === 0;
  }

  function showProblems(preview) {
    const all = [nameField, ...fields.checked()];
    const sorted = byKey(preview, all.map((it) => it.key), () => true);
    for (const { key, element, showProblems: show } of all) {
      show(sorted.get(key));
      if (sorted.get(key).length === 0) continue;
      element.hidden = false;
      element.closest("details")?.setAttribute("open", "");
    }
    fill(errors, [...new Set(sorted.get("").map((it) => it.message))].map((text) => note("bad", capital(text))));
  }

  function enter() {
    fields.reset();
    name.focus();
    return trial.close();
  }

  chooseDriver();
  const about = panel("Which device?", h(".fields", nameField.element, field("Protocol", driver, h("a", { href: link("setup/edit", { role: "device" }) }, "Use the plain form instead"))));
  return {
    element: h(".stack", { oninput: () => showProblems({ problems: [], collisions: [] }) }, about, holder, errors),
    enter,
    check,
    changes,
    setup: () => fields.setup(),
    device: () => ({ name: name.value.trim(), form: fields.form }),
  };
}
