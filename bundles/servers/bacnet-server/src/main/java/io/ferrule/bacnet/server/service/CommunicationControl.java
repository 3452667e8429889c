package io.ferrule.bacnet.server.service;

import io.ferrule.api.port.Loop;
import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.server.layout.Layout;
import io.ferrule.bacnet.server.layout.Node;
import io.ferrule.bacnet.server.object.Errors;
import io.ferrule.bacnet.server.store.Fields;
import io.ferrule.bacnet.server.store.StoredFile;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.HashMap;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** DeviceCommunicationControl, for each device by itself. Routing goes on regardless. */
final class CommunicationControl {
  static final int SERVICE = 17;

  private static final Logger LOG = LoggerFactory.getLogger(CommunicationControl.class);
  private static final int ENABLE = 0;
  private static final int DISABLE = 1;
  private static final int DISABLE_INITIATION = 2;
  private static final int UNDEFINED_ENUMERATION = 8;

  private record Ban(int level, Deadline ends) {}

  private final Loop loop;
  private final Network network;
  private final byte[] password;
  private final Map<Integer, Ban> bans = new HashMap<>();
  private volatile String warning = "";

  CommunicationControl(Loop loop, Network network, String password) {
    this.loop = loop;
    this.network = network;
    this.password = password.getBytes(StandardCharsets.UTF_8);
  }

  void execute(Call call) throws Malformed {
    Decoder in = new Decoder(call.body());
    long minutes = in.has(0) ? in.unsigned(0) : 0;
    long level = in.unsigned(1);
    String given = in.has(2) ? in.text(2).orElse("") : "";
    in.end();
    if (minutes > 0xFFFF) {
      throw new Malformed(Malformed.Fault.OUT_OF_RANGE, "too many minutes");
    }
    if (level > DISABLE_INITIATION) {
      call.reject(UNDEFINED_ENUMERATION);
    } else if (password.length > 0
        && !MessageDigest.isEqual(given.getBytes(StandardCharsets.UTF_8), password)) {
      call.fail(Errors.PASSWORD_FAILURE);
    } else {
      int device = call.node().instance();
      if (level != level(call.node())) {
        LOG.info(
            "BACnet client {} told device {} to {}",
            network.show(call.envelope().peer()),
            device,
            level == ENABLE
                ? "communicate again"
                : "be silent "
                    + (minutes == 0 ? "until further notice" : "for " + minutes + " min"));
      }
      bans.put(device, new Ban((int) level, Deadline.after(minutes * 60, loop.now())));
      expire();
      call.succeed();
    }
  }

  boolean mayAnswer(Node node) {
    return level(node) != DISABLE;
  }

  boolean mayInitiate(Node node) {
    return level(node) == ENABLE;
  }

  void expire() {
    bans.values().removeIf(ban -> ban.level == ENABLE || ban.ends.passed(loop.now()));
    warning =
        bans.keySet().stream()
            .findFirst()
            .map(
                device ->
                    "a client has silenced device " + device + " with DeviceCommunicationControl")
            .orElse("");
  }

  /** Called on any thread. */
  String warning() {
    return warning;
  }

  void keepOnly(Layout layout) {
    bans.keySet().removeIf(device -> layout.node(device).isEmpty());
  }

  void read(Fields row) {
    bans.put(row.integer(), new Ban(row.integer(), Deadline.read(row)));
  }

  void write(StoredFile.RowWriter out) {
    bans.forEach(
        (device, ban) -> out.row("silenced", device, ban.level, ban.ends.never(), ban.ends.at()));
  }

  private int level(Node node) {
    Ban ban = bans.get(node.instance());
    return ban == null || ban.ends.passed(loop.now()) ? ENABLE : ban.level;
  }
}
