// The last step of Add a device: the servers, new or existing, that offer its points.

import { BACNET_SERVER, MODBUS_SLAVE, hasMap, pointPicker } from "./add-map.js";
import { PORT, freeName, lineSettings, namesOf, panel, textInput } from "./add-parts.js";
import { post } from "./api.js";
import { fill, h } from "./dom.js";
import { field, note } from "./parts.js";
import { gistOf, plural } from "./words.js";

/** A box to tick, with fields that are there only while it is ticked. */
function choice(name, title, help, changed, fields) {
  const holder = h(".fields", { hidden: true });
  function onchange() {
    holder.hidden = !box.checked || !fields;
    fill(holder, box.checked && fields);
    changed();
  }
  const box = h("input", { type: "checkbox", name, onchange });
  return { box, element: h(".add-server", h("label", box, h("span", h("b", title), h("span.help", help))), holder) };
}

function newBacnetServer(changed) {
  const instance = textInput("instance", { required: true, inputmode: "numeric", pattern: "\\d{1,7}" });
  const bind = textInput("bind", { required: true, value: "0.0.0.0:47808" });
  const fields = [field("Device instance", instance, "No other BACnet device on the site may have it."), field("Listen on", bind, "0.0.0.0 is every network of this gateway.")];
  const changes = (names) => [{ do: "add", pid: BACNET_SERVER, name: names.server("bms"), keys: { instance: instance.value, bind: bind.value.trim() } }];
  return { ...choice("new-bacnet", "New BACnet/IP server", "Offers every point of the gateway as an object.", changed, fields), changes, offersAll: true };
}

function newModbusSlave(changed, site) {
  const line = lineSettings("slave-");
  const isSerial = () => /^(\/|COM\d)/i.test(listen.value.trim());
  const showLine = () => line.fields.forEach((it) => (it.hidden = !isSerial()));
  const listen = textInput("listen", { required: true, value: "0.0.0.0:5020", oninput: showLine });
  const unit = textInput("slave-unit", { required: true, value: "1", inputmode: "numeric" });
  const fields = [field("Listen on", listen, "ADDRESS:PORT, or a serial device."), field("Unit", unit), line.fields];
  showLine();

  function changes(names, text) {
    const typed = listen.value.trim();
    const device = isSerial() || typed.includes("://") ? typed : `listen://${typed}`;
    const saved = site.instances.find((it) => it.role === "port" && it.keys.device === device);
    const name = names.server("scada");
    const port = saved?.name ?? names.port(name);
    const table = names.table(name);
    return [
      !saved && { do: "add", pid: PORT, name: port, keys: { device, ...(isSerial() && line.keys()) } },
      { do: "save-table", name: table, text },
      { do: "add", pid: MODBUS_SLAVE, name, keys: { port, table, unit: unit.value.trim() } },
    ].filter(Boolean);
  }

  return { ...choice("new-modbus", "New Modbus slave", "Gets a map of the points that you pick.", changed, fields), changes, map: { pid: MODBUS_SLAVE } };
}

function savedServer(server, form, changed) {
  const { pid, name, keys } = server;
  const offersAll = form?.fields.some((it) => it.key === "table" && !it.required) && (!keys.table || keys.unlisted === "serve");
  if (!offersAll && !hasMap(server)) return undefined;
  const help = `${gistOf(server)}. ${offersAll ? "It offers every point, so also these." : "The points go after its last row. No address moves."}`;
  const own = choice(`server-${name}`, name, help, changed);
  own.box.checked = own.box.disabled = offersAll;
  return { ...own, offersAll, map: !offersAll && { pid, name }, changes: (names, text) => (offersAll ? [] : [{ do: "save-table", name: keys.table, text }]) };
}

export function serveStep({ site, forms, trial }, connection, points) {
  const formOf = (pid) => forms.find((it) => it.pid === pid);
  const servers = [
    ...site.instances.filter((it) => it.role === "server").map((it) => savedServer(it, formOf(it.pid), changed)),
    formOf(BACNET_SERVER) && newBacnetServer(changed),
    formOf(MODBUS_SLAVE) && newModbusSlave(changed, site),
  ].filter(Boolean);
  const ticked = () => servers.filter((it) => it.box.checked);
  const mapped = () => ticked().filter((it) => it.map).sort((a, b) => (b.map.pid === MODBUS_SLAVE) - (a.map.pid === MODBUS_SLAVE));
  const requestFor = (server) => server && trial.id() && { ...server.map, device: connection.device().name, trial: trial.id() };
  const picker = pointPicker(() => requestFor(mapped()[0]));
  const picking = panel("Which points go in the map?", h("p.help", "They are served read-only, already scaled, high word first."), picker.element);
  const caution = note("warn");
  let writable = 0;

  function warn() {
    caution.hidden = writable === 0 || !ticked().some((it) => it.offersAll);
    caution.textContent = `The table lets ${plural(writable, "point")} be written. A BACnet server without a table lets any client write them.`;
  }

  function changed() {
    picking.hidden = mapped().length === 0;
    warn();
    picker.plan();
  }

  function show(state) {
    if (!state) return;
    writable = state.points.filter((it) => it.writable).length;
    warn();
    picker.show(state.points, state.total);
  }

  async function enter() {
    await trial.run({ ...connection.setup(), table: points.table().text }, show);
    changed();
  }

  /** `own` and `file` are what the device itself adds. */
  async function changes(now, own, file) {
    const taken = { server: namesOf(now, "server"), port: [...namesOf(now, "port"), ...own.map((it) => it.name)], table: [...now.tables, file ?? ""] };
    const names = { server: (stem) => freeName(stem, taken.server), port: (stem) => freeName(stem, taken.port), table: (stem) => freeName(stem, taken.table, ".csv") };
    await trial.act("read");
    const all = [];
    for (const server of ticked()) {
      const map = server.map && (await post("map.json", { ...requestFor(server), points: picker.picks() }));
      if (map?.rows?.length === 0) throw new Error("pick at least one point for the map");
      all.push(...server.changes(names, map?.text));
    }
    return all;
  }

  picking.hidden = caution.hidden = true;
  const where = panel("Where do you want its values?", h(".add-servers", servers.map((it) => it.element)), caution, h("p.help", "You can tick none, and add a server later in Setup."));
  return { element: h(".stack", where, picking), enter, check: () => true, changes };
}
