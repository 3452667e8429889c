// Which keys apply, given the others. Metatype cannot say so. A key with no rule always applies.

const mediumOf = (device = "") => device.match(/^(\w+):\/\//)?.[1].toLowerCase() ?? "serial";

/** `value(key)` is what the form holds, or the default. `medium` is that of the port; null if none is chosen. */
const RULES = {
  "io.ferrule.port": (value) => {
    const medium = mediumOf(value("device"));
    return [
      [/^(format|rs485)$/, medium === "serial"],
      [/^rs485\./, medium === "serial" && value("rs485") !== "off"],
      [/^connect(\.|$)/, medium === "tcp"],
      [/^(greeting|clients\.)/, medium === "listen"],
    ];
  },
  "io.ferrule.modbus.master": (value, medium) => {
    const tcp = value("framing") === "auto" ? medium && medium !== "serial" : value("framing") === "tcp";
    return [
      [/^header$/, tcp !== false],
      [/^(baud|format)$/, !medium || medium === "serial"],
    ];
  },
  "io.ferrule.bacnet.server": (value) => [
    [/^(bind|bbmd)$/, !value("port")],
    [/^bbmd\./, Boolean(value("bbmd"))],
    [/^port$/, !value("bind")],
    [/^(mac|max\.master|max\.frames|usage\.timeout|reply\.delay)$/, Boolean(value("port"))],
    [/^virtual\./, value("mode") === "virtual"],
    [/^(unlisted|default\.device)$/, Boolean(value("table"))],
  ],
};

/** Gives a function that says whether a key applies. */
export function applicableKeys(pid, value, site) {
  const port = site.instances.find((it) => it.role === "port" && it.name === value("port"));
  const rules = RULES[pid]?.(value, port ? mediumOf(port.keys.device) : null) ?? [];
  return (key) => rules.every(([pattern, applies]) => applies || !pattern.test(key));
}
