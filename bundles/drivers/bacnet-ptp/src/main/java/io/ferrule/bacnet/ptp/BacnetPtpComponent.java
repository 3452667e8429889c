package io.ferrule.bacnet.ptp;

import io.ferrule.api.config.Discovery;
import io.ferrule.api.config.Kind;
import io.ferrule.api.config.PortUse;
import io.ferrule.api.config.Settings;
import io.ferrule.api.config.Status;
import io.ferrule.api.event.Bus;
import io.ferrule.api.event.WriteGate;
import io.ferrule.api.port.Ports;
import io.ferrule.bacnet.link.PtpLink;
import io.ferrule.bacnet.ptp.client.discovery.ObjectDiscoveries;
import io.ferrule.bacnet.ptp.client.point.RemoteObject;
import io.ferrule.bacnet.ptp.client.point.RemoteObjectSyntax;
import io.ferrule.bacnet.ptp.client.request.DeviceRoute;
import io.ferrule.bacnet.ptp.client.request.RemoteDeviceSettings;
import io.ferrule.bacnet.ptp.link.PtpDeviceLink;
import io.ferrule.bacnet.ptp.link.PtpPortPool;
import io.ferrule.bacnet.ptp.link.PtpPortSettings;
import io.ferrule.mapping.DeviceRow;
import io.ferrule.mapping.DeviceTable;
import io.ferrule.mapping.Keys;
import io.ferrule.polling.DevicePlan;
import io.ferrule.polling.Devices;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Schedule;
import java.util.List;
import java.util.Map;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;

/** Checks and runs the configured BACnet PTP devices. */
@Component(
    service = {Kind.class, Discovery.class},
    immediate = true)
public final class BacnetPtpComponent
    implements Kind<DevicePlan<DeviceRow<RemoteObject>>>, Discovery {
  static final String PID = "io.ferrule.bacnet.ptp";
  static final String TIMEOUT = "3s";

  private final PtpPortPool portPool;
  private final Devices<DeviceRow<RemoteObject>> devices;
  private final ObjectDiscoveries discoveries = new ObjectDiscoveries("BACnet PTP");

  @Activate
  public BacnetPtpComponent(@Reference Ports ports, @Reference Bus bus, @Reference WriteGate gate) {
    this.portPool = new PtpPortPool(ports);
    this.devices = new Devices<>(PID, bus, gate);
  }

  @Override
  public String pid() {
    return PID;
  }

  @Override
  public Role role() {
    return Role.DEVICE;
  }

  @Override
  public DevicePlan<DeviceRow<RemoteObject>> plan(Settings settings) {
    String port = new Keys(settings).port();
    Schedule schedule = Schedule.read(settings, TIMEOUT);
    PtpPortSettings link = PtpPortSettings.read(settings);
    RemoteDeviceSettings device =
        RemoteDeviceSettings.read(settings, schedule.timeout(), PtpLink.MAX_APDU);
    if (device.instance() == link.identity().instance()) {
      settings.error(
          "instance",
          "this is the gateway's own device instance; change instance or local.instance");
    }
    if (device
        .fixedRoute()
        .map(DeviceRoute::address)
        .filter(at -> at.network() == link.network())
        .isPresent()) {
      settings.error(
          "address", "this is the gateway's own network number; change address or local.network");
    }
    List<DeviceRow<RemoteObject>> rows = rows(settings);
    return new DevicePlan<>(
            new PortUse(port, "BACnet PTP", device.identity(), link.sharedKeys()),
            schedule,
            rows.stream().map(FieldPoint::of).toList(),
            true,
            work -> new PtpDeviceLink(portPool.acquire(port), link, device, work, discoveries))
        .withExponents(rows);
  }

  @Override
  public void run(Map<String, DevicePlan<DeviceRow<RemoteObject>>> plans) {
    devices.run(plans);
  }

  @Override
  public Status status(String name) {
    return devices.status(name);
  }

  @Override
  public Search discover(String device) {
    return discoveries.start(device);
  }

  @Deactivate
  void deactivate(BundleContext context) {
    boolean ending =
        context.getProperty("ferrule.stopping") != null
            || context.getBundle(0).getState() == Bundle.STOPPING;
    stop(!ending);
  }

  /**
   * If no new version of the driver follows, the links disconnect, so that their peers accept the
   * next call at once.
   */
  void stop(boolean expectSuccessor) {
    if (expectSuccessor) {
      portPool.expectSuccessor();
    }
    devices.close();
  }

  private static List<DeviceRow<RemoteObject>> rows(Settings settings) {
    if (settings.get("table", "").isEmpty()) {
      settings.warning(
          "table",
          "missing, so the device has no points; name a CSV file in etc/tables, or discover its objects");
      return List.of();
    }
    return DeviceTable.readWithExponents(settings, new RemoteObjectSyntax());
  }
}
