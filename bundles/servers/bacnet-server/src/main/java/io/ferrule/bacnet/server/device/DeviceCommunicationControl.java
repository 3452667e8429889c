package io.ferrule.bacnet.server.device;

import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.server.layout.ServedDevice;
import io.ferrule.bacnet.server.layout.ServerLayout;
import io.ferrule.bacnet.server.network.NpduSender;
import io.ferrule.bacnet.server.object.ServerErrorCodes;
import io.ferrule.bacnet.server.store.StoredCsvFile;
import io.ferrule.bacnet.server.store.StoredRow;
import io.ferrule.bacnet.server.transaction.ServerTransaction;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The DeviceCommunicationControl service. Each device is disabled separately, and routing is never
 * disabled.
 */
public final class DeviceCommunicationControl {
  public static final int SERVICE = 17;

  private static final Logger LOG = LoggerFactory.getLogger(DeviceCommunicationControl.class);
  private static final int ENABLE = 0;
  private static final int DISABLE = 1;
  private static final int DISABLE_INITIATION = 2;
  private static final int UNDEFINED_ENUMERATION = 8;

  private record DisabledState(int level, ExpiryTime ends) {}

  private final Loop loop;
  private final NpduSender network;
  private final byte[] password;
  private final Map<Integer, DisabledState> disabled = new HashMap<>();
  private volatile String warning = "";

  public DeviceCommunicationControl(Loop loop, NpduSender network, String password) {
    this.loop = loop;
    this.network = network;
    this.password = password.getBytes(StandardCharsets.UTF_8);
  }

  public void execute(ServerTransaction transaction) throws Malformed {
    Decoder in = new Decoder(transaction.body());
    long minutes = in.has(0) ? in.unsigned(0) : 0;
    long level = in.unsigned(1);
    String given = in.has(2) ? in.text(2).orElse("") : "";
    in.end();
    if (minutes > 0xFFFF) {
      throw new Malformed(Malformed.Fault.OUT_OF_RANGE, "too many minutes");
    }
    if (level > DISABLE_INITIATION) {
      transaction.reject(UNDEFINED_ENUMERATION);
    } else if (password.length > 0
        && !MessageDigest.isEqual(given.getBytes(StandardCharsets.UTF_8), password)) {
      transaction.fail(ServerErrorCodes.PASSWORD_FAILURE);
    } else {
      int device = transaction.device().instance();
      if (level != level(transaction.device())) {
        LOG.info(
            "BACnet client {} told device {} to {}",
            network.show(transaction.origin().peer()),
            device,
            level == ENABLE
                ? "communicate again"
                : "be silent "
                    + (minutes == 0 ? "until further notice" : "for " + minutes + " min"));
      }
      disabled.put(
          device, new DisabledState((int) level, ExpiryTime.after(minutes * 60, loop.now())));
      expire();
      transaction.succeed();
    }
  }

  public boolean mayAnswer(ServedDevice servedDevice) {
    return level(servedDevice) != DISABLE;
  }

  boolean mayInitiate(ServedDevice servedDevice) {
    return level(servedDevice) == ENABLE;
  }

  public void expire() {
    disabled.values().removeIf(entry -> entry.level == ENABLE || entry.ends.passed(loop.now()));
    warning =
        disabled.keySet().stream()
            .findFirst()
            .map(
                device ->
                    "a client has silenced device " + device + " with DeviceCommunicationControl")
            .orElse("");
  }

  /** Called on any thread. */
  public String warning() {
    return warning;
  }

  void keepOnly(ServerLayout layout) {
    disabled.keySet().removeIf(device -> layout.device(device).isEmpty());
  }

  public void read(StoredRow row) {
    disabled.put(row.integer(), new DisabledState(row.integer(), ExpiryTime.read(row)));
  }

  public void write(StoredCsvFile.RowWriter out) {
    disabled.forEach(
        (device, entry) ->
            out.row("silenced", device, entry.level, entry.ends.never(), entry.ends.at()));
  }

  private int level(ServedDevice servedDevice) {
    DisabledState entry = disabled.get(servedDevice.instance());
    return entry == null || entry.ends.passed(loop.now()) ? ENABLE : entry.level;
  }
}
