package io.ferrule.cm4.point;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.cm4.packet.Cm4Command;
import io.ferrule.cm4.packet.Cm4Request;
import java.util.List;

/** The points of command 0x3D. Sending it clears the monitor's new-fault flag. */
final class FaultHistoryFields {
  private static final int COUNT = 4;
  private static final int VOLTAGE_FAULT = 17;
  private static final int RELAY_FAULT = 18;

  private FaultHistoryFields() {}

  static List<ReplyField> fields() {
    ReplyFieldBuilder fields = new ReplyFieldBuilder(Cm4Request.of(Cm4Command.FAULTS));
    fields.number("faults", COUNT, 1, "", "How many faults the history holds, 0 to 4");
    for (int slot = 1; slot <= Cm4Command.MAX_FAULTS; slot++) {
      fault(fields.named("fault" + slot + "."), slot);
    }
    fields.named("raw.faults.").timeParts(0, "the reply");
    fields.number("raw.faults.count", COUNT, 1, "", "How many faults follow");
    for (int slot = 1; slot <= Cm4Command.MAX_FAULTS; slot++) {
      ReplyFieldBuilder raw = fields.named("raw.fault" + slot + ".");
      raw.timeParts(offsetOf(slot), "the fault");
      raw.number("number", offsetOf(slot) + 4, 1, "", "Fault number");
      raw.number("flags", offsetOf(slot) + 5, 1, "", "Fault bits");
    }
    return fields.list();
  }

  private static void fault(ReplyFieldBuilder fields, int slot) {
    int number = offsetOf(slot) + 4;
    int flags = number + 1;
    ReplyFieldBuilder listed =
        fields.unless(reply -> reply.u8(COUNT) < slot, NormalFaults.NO_ENTRY);
    listed.time("time", offsetOf(slot), "When the fault came");
    listed.number("number", number, 1, "", "Fault number, as in the monitor's handbook");
    ReplyFieldBuilder detailed =
        listed.unless(
            reply -> reply.u8(number) == VOLTAGE_FAULT || reply.u8(number) == RELAY_FAULT,
            NormalFaults.NO_DETAILS);
    detailed.part(
        "point",
        flags,
        "The point at fault; 0 is the whole unit",
        field -> (field.u8(0) & 1) != 0 ? 0 : (field.u8(0) >> 1 & 3) + 1);
    detailed.flag("instrument", flags, 0x80, "Monitoring was impaired; else a maintenance fault");
    detailed.add(
        "unread",
        flags,
        1,
        ValueType.BOOL,
        "",
        "No earlier reply has listed the fault",
        field -> Value.of((field.u8(0) & 0x40) == 0));
  }

  private static int offsetOf(int slot) {
    return 5 + Cm4Command.FAULT_SIZE * (slot - 1);
  }
}
