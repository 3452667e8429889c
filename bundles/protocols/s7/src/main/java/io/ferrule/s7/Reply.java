package io.ferrule.s7;

import io.ferrule.s7.codec.MalformedPduException;
import io.ferrule.s7.codec.PduReader;
import io.ferrule.s7.codec.PduWriter;
import java.util.List;

/** What a station answers to a {@link Job}. */
public sealed interface Reply {
  int reference();

  static Reply parse(Bytes pdu) throws BadPdu {
    try {
      return PduReader.reply(pdu);
    } catch (MalformedPduException malformed) {
      throw new BadPdu(malformed);
    }
  }

  default Bytes encode() {
    return PduWriter.reply(this);
  }

  /** Whether reference, function, item count and every length are what the job asked for. */
  boolean answers(Job job);

  /** Grants a PDU size. */
  record Setup(int reference, int pduSize) implements Reply {
    @Override
    public boolean answers(Job job) {
      return job instanceof Job.Setup && job.reference() == reference;
    }
  }

  /** The data, or the failure, of each item. */
  record Read(int reference, List<ItemData> data) implements Reply {
    public Read {
      data = List.copyOf(data);
    }

    @Override
    public boolean answers(Job job) {
      if (!(job instanceof Job.Read read)
          || read.reference() != reference
          || read.items().size() != data.size()) {
        return false;
      }
      for (int i = 0; i < data.size(); i++) {
        if (data.get(i).code() == Codes.OK && !suits(read.items().get(i), data.get(i).bytes())) {
          return false;
        }
      }
      return true;
    }

    // Some CPUs send a high-speed counter without its status byte.
    private static boolean suits(Item item, Bytes bytes) {
      return bytes.length() == item.length()
          || (item.areaCode() == Area.HC.code() && bytes.length() == 4 * item.count());
    }
  }

  /** The return code of each item. */
  record Write(int reference, List<Integer> codes) implements Reply {
    public Write {
      codes = List.copyOf(codes);
    }

    @Override
    public boolean answers(Job job) {
      return job instanceof Job.Write write
          && write.reference() == reference
          && write.items().size() == codes.size();
    }
  }

  /** The whole job was refused; {@link Codes#header} says why. */
  record Refusal(int reference, int error) implements Reply {
    @Override
    public boolean answers(Job job) {
      return job.reference() == reference;
    }
  }
}
