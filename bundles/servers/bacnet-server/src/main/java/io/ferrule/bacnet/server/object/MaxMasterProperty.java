package io.ferrule.bacnet.server.object;

import io.ferrule.bacnet.application.ErrorCode;
import io.ferrule.bacnet.encoding.Datum;
import io.ferrule.bacnet.encoding.Decoder;
import io.ferrule.bacnet.encoding.Malformed;
import io.ferrule.bacnet.encoding.Octets;
import io.ferrule.bacnet.server.link.DataLink;
import io.ferrule.bacnet.server.link.NetworkPortInfo;
import io.ferrule.bacnet.server.store.StoredCsvFile;
import io.ferrule.bacnet.server.store.StoredRow;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes to an MS/TP node's Max_Master. The value is stored beside that of the key max.master, and
 * holds until the key changes.
 */
public final class MaxMasterProperty {
  public static final int ID = ServerPropertyId.MAX_MASTER;

  private static final Logger LOG = LoggerFactory.getLogger(MaxMasterProperty.class);
  private static final int LAST_MASTER = 127;
  private static final ErrorCode NO_SPACE_TO_WRITE = new ErrorCode(3, 20);

  private final StoredCsvFile file;
  private final DataLink link;
  private int configured;

  public MaxMasterProperty(StoredCsvFile file, DataLink link) {
    this.file = file;
    this.link = link;
  }

  /** Gives the link the stored value. Call it once, before the link starts. */
  public void restore() {
    if (!(link.portInfo() instanceof NetworkPortInfo.MstpPort node)) {
      return;
    }
    configured = node.maxMaster();
    try {
      List<StoredRow> rows = new ArrayList<>();
      file.parse(file.load(), rows::add);
      for (StoredRow row : rows) {
        boolean sameKey = row.integer() == configured;
        int written = row.integer();
        if (sameKey && allows(node, written)) {
          link.setMaxMaster(written);
        } else {
          file.delete();
        }
      }
    } catch (IOException | IllegalArgumentException e) {
      LOG.warn("{} cannot be used, so max.master applies: {}", file.path(), e.toString());
    }
  }

  /** Empty if the value is stored and in use. */
  public Optional<ErrorCode> write(Octets value) {
    try {
      if (Decoder.single(value) instanceof Datum.Unsigned number
          && link.portInfo() instanceof NetworkPortInfo.MstpPort node) {
        return allows(node, number.value())
            ? change(node, (int) number.value())
            : Optional.of(ErrorCode.VALUE_OUT_OF_RANGE);
      }
      return Optional.of(ErrorCode.INVALID_DATA_TYPE);
    } catch (Malformed bad) {
      return Optional.of(ErrorCode.INVALID_DATA_TYPE);
    }
  }

  private Optional<ErrorCode> change(NetworkPortInfo.MstpPort node, int address) {
    if (address != node.maxMaster()) {
      try {
        file.save(file.format(out -> out.row(configured, address)));
      } catch (IOException e) {
        LOG.warn("Max_Master cannot be stored in {}: {}", file.path(), e.toString());
        return Optional.of(NO_SPACE_TO_WRITE);
      }
      link.setMaxMaster(address);
      LOG.info("A BACnet client set Max_Master of MS/TP node {} to {}", node.station(), address);
    }
    return Optional.empty();
  }

  private static boolean allows(NetworkPortInfo.MstpPort node, long address) {
    return address >= Math.max(1, node.station()) && address <= LAST_MASTER;
  }
}
