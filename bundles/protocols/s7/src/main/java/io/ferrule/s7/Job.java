package io.ferrule.s7;

import io.ferrule.s7.codec.MalformedPduException;
import io.ferrule.s7.codec.PduReader;
import io.ferrule.s7.codec.PduWriter;
import java.util.List;

/** A master's request. Only these three jobs exist, so Ferrule cannot stop or start a CPU. */
public sealed interface Job {
  /** The PDU size of every S7-200 but some early ones, and the largest that a frame carries. */
  int USUAL_PDU = 240;

  /** The PDU size of early CPUs. */
  int SMALLEST_PDU = 112;

  /** The number that the reply echoes. */
  int reference();

  static Job parse(Bytes pdu) throws BadPdu {
    try {
      return PduReader.job(pdu);
    } catch (MalformedPduException malformed) {
      throw new BadPdu(malformed);
    }
  }

  default Bytes encode() {
    return PduWriter.job(this);
  }

  /** Whether both this job and its reply fit a PDU size. */
  default boolean fits(int pduSize) {
    return encode().length() <= pduSize;
  }

  /** Proposes a PDU size. */
  record Setup(int reference, int pduSize) implements Job {}

  /** Reads items. */
  record Read(int reference, List<Item> items) implements Job {
    public Read {
      items = List.copyOf(items);
    }

    @Override
    public boolean fits(int pduSize) {
      int reply = 14;
      for (Item item : items) {
        reply += reply % 2 + 4 + item.length();
      }
      return 12 + 12 * items.size() <= pduSize && reply <= pduSize;
    }
  }

  /** Writes items; each has its data at the same index. */
  record Write(int reference, List<Item> items, List<ItemData> data) implements Job {
    public Write {
      items = List.copyOf(items);
      data = List.copyOf(data);
    }
  }
}
