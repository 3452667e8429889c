package io.ferrule.modbus.master.sunspec;

import io.ferrule.api.config.Discovery;
import io.ferrule.api.point.Access;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.ValueType;
import io.ferrule.mapping.Conversion;
import io.ferrule.mapping.DataType;
import io.ferrule.modbus.Area;
import io.ferrule.modbus.master.device.PointAddress;
import io.ferrule.polling.DevicePlan;
import io.ferrule.polling.Devices;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Forecast;
import io.ferrule.polling.SingleRead;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/** Starts a SunSpec search on a running device, one at a time for each. Thread-safe. */
public final class SunSpecDiscoveries {
  private final Devices<PointAddress> devices;
  private final Map<String, SunSpecSearch> searches = new HashMap<>();
  private Map<String, DevicePlan<PointAddress>> plans = Map.of();

  public SunSpecDiscoveries(Devices<PointAddress> devices) {
    this.devices = devices;
  }

  /** Call it before the devices change, so that no search mixes the models of two devices. */
  @SuppressWarnings("ReferenceEquality") // Kind.run promises the same object for no change
  public synchronized void willRun(Map<String, DevicePlan<PointAddress>> wanted) {
    searches.forEach(
        (device, search) -> {
          if (wanted.get(device) != plans.get(device)) {
            search.end("the device was stopped or reconfigured; try again");
          }
        });
    searches.values().removeIf(SunSpecSearch::ended);
    plans = Map.copyOf(wanted);
  }

  public synchronized Discovery.Search start(String device) {
    searches.values().removeIf(SunSpecSearch::ended);
    SunSpecSearch search = searches.get(device);
    if (search == null) {
      Optional<Forecast<PointAddress>> forecast =
          Optional.ofNullable(plans.get(device)).flatMap(DevicePlan::forecast);
      search = new SunSpecSearch(new DeviceRegisters(device, forecast));
      if (forecast.isEmpty()) {
        search.end("no Modbus device of that name is running");
      } else {
        searches.put(device, search);
        search.start();
      }
    }
    return search;
  }

  /** A point that is in no table. No row can have the empty name. */
  private static List<FieldPoint<PointAddress>> pointAt(int address, DataType type) {
    PointInfo info =
        new PointInfo("", ValueType.INTEGER, Access.READ, "", "", "", "", null, null, List.of());
    return List.of(
        new FieldPoint<>(
            info, new PointAddress(Area.HOLDING, address, Conversion.of(type), Short.BYTES, 0)));
  }

  private final class DeviceRegisters implements SunSpecSearch.Registers {
    private final String device;
    private final Optional<Forecast<PointAddress>> forecast;

    DeviceRegisters(String device, Optional<Forecast<PointAddress>> forecast) {
      this.device = device;
      this.forecast = forecast;
    }

    @Override
    public CompletionStage<SingleRead> read(int address, DataType type) {
      return devices.readOnce(device, pointAt(address, type));
    }

    /** The forecast knows the device's {@code base}. */
    @Override
    public String describe(int address) {
      return forecast.orElseThrow().request(pointAt(address, DataType.UINT16));
    }
  }
}
