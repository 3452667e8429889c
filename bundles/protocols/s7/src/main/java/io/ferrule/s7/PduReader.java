package io.ferrule.s7;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/** Takes PDUs apart, and trusts none of their lengths. */
final class PduReader {
  private static final int RUN = 0x28;
  private static final int STOP = 0x29;
  private static final int JOB_HEADER = 10;

  private final Bytes bytes;
  private int position;

  private PduReader(Bytes bytes) {
    this.bytes = bytes;
  }

  /** The reference of anything with an S7 header, so that it can be refused by name. */
  static OptionalInt reference(Bytes pdu) {
    return pdu.length() >= JOB_HEADER && pdu.at(0) == PduWriter.PROTOCOL
        ? OptionalInt.of(pdu.at(4) << 8 | pdu.at(5))
        : OptionalInt.empty();
  }

  static Job job(Bytes pdu) throws BadPdu {
    Parts parts = parts(pdu, true);
    PduReader parameters = parts.parameters();
    int function = parameters.number(1);
    Job job =
        switch (function) {
          case PduWriter.SETUP -> new Job.Setup(parts.reference(), parameters.pduSize());
          case PduWriter.READ -> new Job.Read(parts.reference(), parameters.items());
          case PduWriter.WRITE -> {
            List<Item> items = parameters.items();
            yield new Job.Write(parts.reference(), items, parts.data().values(items.size(), true));
          }
          default -> throw unsupported(function);
        };
    parts.end();
    return job;
  }

  static Reply reply(Bytes pdu) throws BadPdu {
    Parts parts = parts(pdu, false);
    if (parts.error() != 0) {
      return new Reply.Refusal(parts.reference(), parts.error());
    }
    PduReader parameters = parts.parameters();
    int function = parameters.number(1);
    Reply reply =
        switch (function) {
          case PduWriter.SETUP -> new Reply.Setup(parts.reference(), parameters.pduSize());
          case PduWriter.READ ->
              new Reply.Read(parts.reference(), parts.data().values(parameters.number(1), false));
          case PduWriter.WRITE ->
              new Reply.Write(parts.reference(), parts.data().codes(parameters.number(1)));
          default -> throw unsupported(function);
        };
    parts.end();
    return reply;
  }

  private static Parts parts(Bytes pdu, boolean job) throws BadPdu {
    int reference = reference(pdu).orElseThrow(() -> new BadPdu("not an S7 PDU"));
    int type = pdu.at(1);
    if (job ? type != PduWriter.JOB : type != PduWriter.ACK && type != PduWriter.ACK_DATA) {
      throw new BadPdu("a PDU of type " + type);
    }
    PduReader in = new PduReader(pdu);
    in.take(6);
    int parameterLength = in.number(2);
    int dataLength = in.number(2);
    int error = job ? 0 : in.number(2);
    PduReader parameters = new PduReader(in.take(parameterLength));
    PduReader data = new PduReader(in.take(dataLength));
    in.end(0);
    return new Parts(reference, error, parameters, data);
  }

  private static BadPdu unsupported(int function) {
    return new BadPdu(
        switch (function) {
          case RUN -> "RUN";
          case STOP -> "STOP";
          default -> "function %02X".formatted(function);
        });
  }

  private int pduSize() throws BadPdu {
    take(5);
    return number(2);
  }

  private List<Item> items() throws BadPdu {
    int count = number(1);
    if (count == 0) {
      throw new BadPdu("a job without items");
    }
    List<Item> items = new ArrayList<>();
    while (items.size() < count) {
      if (number(3) != PduWriter.ITEM_START) {
        throw new BadPdu("an item of an unknown form");
      }
      items.add(new Item(number(1), number(2), number(2), number(1), number(3)));
    }
    return items;
  }

  private List<ItemData> values(int count, boolean written) throws BadPdu {
    List<ItemData> values = new ArrayList<>();
    while (values.size() < count) {
      take(position % 2);
      int code = number(1);
      int type = number(1);
      int length = number(2);
      if (!written && code != Codes.OK) {
        values.add(ItemData.failed(code)); // no data follows, whatever the length says
      } else if (type == ItemData.BITS || type == ItemData.INTEGER) {
        values.add(new ItemData(code, type, take((length + 7) / 8)));
      } else {
        values.add(new ItemData(code, type, take(length)));
      }
    }
    return values;
  }

  private List<Integer> codes(int count) throws BadPdu {
    List<Integer> codes = new ArrayList<>();
    while (codes.size() < count) {
      codes.add(number(1));
    }
    return codes;
  }

  private int number(int size) throws BadPdu {
    Bytes field = take(size);
    int value = 0;
    for (int i = 0; i < size; i++) {
      value = value << 8 | field.at(i);
    }
    return value;
  }

  private Bytes take(int length) throws BadPdu {
    if (length > bytes.length() - position) {
      throw new BadPdu("a PDU that is shorter than it says");
    }
    position += length;
    return bytes.slice(position - length, length);
  }

  private void end(int spare) throws BadPdu {
    if (bytes.length() - position > spare) {
      throw new BadPdu("a PDU that is longer than it says");
    }
  }

  private record Parts(int reference, int error, PduReader parameters, PduReader data) {
    void end() throws BadPdu {
      parameters.end(0);
      data.end(data.position % 2); // some stations pad the last item too
    }
  }
}
