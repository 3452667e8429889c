package io.ferrule.cm4.point;

import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.cm4.packet.Cm4Command;
import io.ferrule.cm4.packet.Cm4Request;
import io.ferrule.cm4.packet.ReplyData;
import java.util.List;
import java.util.Locale;

/** The points of command 0x30. */
final class SystemInformationFields {
  private static final int NO_SUFFIX = 0xFFFF;

  private SystemInformationFields() {}

  static List<ReplyField> fields() {
    ReplyFieldBuilder fields = new ReplyFieldBuilder(Cm4Request.of(Cm4Command.SYSTEM));
    ReplyFieldBuilder known =
        fields.unless(reply -> reply.u8(14) != 0, "the monitor could not read this");
    known.number("serial", 4, 2, "", "Serial number, without the product code 851");
    known.add(
        "software",
        6,
        4,
        ValueType.TEXT,
        "",
        "Software revision",
        SystemInformationFields::revision);

    ReplyFieldBuilder raw = fields.named("raw.system.");
    raw.timeParts(0, "the reply");
    raw.number("serial", 4, 2, "", "Serial number");
    raw.number("major", 6, 1, "", "Software revision, major");
    raw.number("minor", 7, 1, "", "Software revision, minor");
    raw.number("vip", 8, 2, "", "Revision suffix; 65535 is none");
    raw.number("prom-msb", 10, 2, "", "Checksum of the MSB PROM");
    raw.number("prom-lsb", 12, 2, "", "Checksum of the LSB PROM");
    raw.number("status", 14, 1, "", "0 good, 255 read failed");
    return fields.list();
  }

  private static Value revision(ReplyData field) {
    String suffix = field.u16(2) == NO_SUFFIX ? "" : "-" + field.u16(2);
    return Value.of(String.format(Locale.ROOT, "%d.%02d%s", field.u8(0), field.u8(1), suffix));
  }
}
