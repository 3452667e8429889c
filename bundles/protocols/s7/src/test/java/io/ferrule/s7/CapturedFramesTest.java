package io.ferrule.s7;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.s7.Frame.Telegram;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.NeedsOutsideFiles;
import io.ferrule.testkit.OutsideFiles;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

/** Frames that other people's masters and real CPUs sent. */
@NeedsOutsideFiles
class CapturedFramesTest {
  private static final String ASK = "0 to 2: ";
  private static final String TELL = "2 to 0: ";
  private static final Map<String, String> MEANINGS =
      Map.ofEntries(
          entry("short-ack", "acknowledged, or nothing ready"),
          entry("poll-5c", ASK + "poll"),
          entry("poll-7c", ASK + "poll"),
          entry("nak-rr", TELL + "refused; an earlier reply may be uncollected"),
          entry("read-qb0.req", ASK + "read QB0"),
          entry("read-qb0.rsp", TELL + "data 00"),
          entry("read-qw0.req", ASK + "read QW0"),
          entry("read-qw0.rsp", TELL + "data 00 00"),
          entry("read-vb300x12.req", ASK + "read VB300 x12"),
          entry("read-vb300x12.rsp", TELL + "data 43 6C 99 B2 43 15 80 0B 43 33 66 76"),
          entry("read-7items.req", ASK + "read IB0 x2, QB0, MB0, MB10, VB100, VB110, VB200 x4"),
          entry("read-7items.rsp", TELL + "data 00 00, 09, 00, 00, 00, 00, 00 47 00 6E"),
          entry("read-5items.req", ASK + "read MB0 x8, MB17 x4, VB754 x32, VB1500 x17, VB1547 x4"),
          entry("write-vd300.req", ASK + "write VB300 x4 = 45 20 80 00"),
          entry("write-vd300.rsp", TELL + "write done"),
          entry("read-vb100x3.req", ASK + "read VB100 x3"),
          entry("read-3bytes.rsp", TELL + "data 99 34 56"),
          entry("read-2bytes.rsp", TELL + "data 3F 03"),
          entry("read-q0.0.req", ASK + "read Q0.0"),
          entry("read-bit-0.rsp", TELL + "data 00"),
          entry("read-bit-1.rsp", TELL + "data 01"),
          entry("read-t32x3.req", ASK + "read T32 x3"),
          entry("read-t32x3.rsp", TELL + "data 02 00 00 7F FF" + " 00".repeat(10)),
          entry("read-t40x4.req", ASK + "read T40 x4"),
          entry("read-t40x4.rsp", TELL + "data 20 bytes"),
          entry("read-1timer.rsp", TELL + "data 00 00 00 00 B9"),
          entry("read-timer-as-bytes.req", ASK + "read TB40 x4"),
          entry("item-error-03.rsp", TELL + "data access not allowed (item error 03)"),
          entry("read-hc1.req", ASK + "read HC1"),
          entry("write-qb0.req", ASK + "write QB0 = FF"),
          entry("write-vb100.req", ASK + "write VB100 = 12"),
          entry("write-vw100.req", ASK + "write VW100 = 12 34"),
          entry("write-q0.0.req", ASK + "write Q0.0 = 01"),
          entry("write-ok.rsp", TELL + "write done"),
          entry("stop.req", ASK + "request: STOP"),
          entry("stop.rsp", TELL + "reply: STOP"),
          entry("read-m0.1.req", ASK + "read M0.1"),
          entry("read-i0.5.req", ASK + "read I0.5"),
          entry("read-smb34.req", ASK + "read SMB34"),
          entry("read-vb100.req", ASK + "read VB100"),
          entry("read-vw100.req", ASK + "read VW100"),
          entry("read-vd100.req", ASK + "read VD100"),
          entry("token", "2 to 0: token"),
          entry("fdl-status", "2 to 5: status request"),
          entry("setup.req", ASK + "propose PDU size 960"),
          entry("write-v10.3.req", ASK + "write V10.3 = 01"),
          entry("read-aiw0x2.req", ASK + "read AIW0 x2"),
          entry("read-c1.req", ASK + "read C1"));

  private final Map<String, String> rows = new TreeMap<>();

  CapturedFramesTest(OutsideFiles outside) {
    outside.rows("vectors/ppi.tsv").forEach(row -> rows.put(row.get("name"), row.get("hex")));
  }

  @Test
  void everyRowMeansWhatItsSourceSays() {
    Map<String, String> meanings = new TreeMap<>();
    rows.forEach((name, hex) -> meanings.put(name, Words.describe(Hex.bytes(hex))));
    assertThat(meanings).containsAllEntriesOf(MEANINGS).doesNotContainValue("");
  }

  @Test
  void everyRowButStopIsBuiltAgainByteForByte() throws BadPdu {
    for (Map.Entry<String, String> row : rows.entrySet()) {
      Framing.Found found = (Framing.Found) Framing.scan(Hex.bytes(row.getValue()));
      assertThat(found.length()).isEqualTo(Hex.bytes(row.getValue()).length);
      if (found.frame() instanceof Telegram frame && !row.getKey().startsWith("stop")) {
        Bytes pdu = frame.pdu();
        if (pdu.length() > 0) {
          pdu = frame.fromMaster() ? Job.parse(pdu).encode() : Reply.parse(pdu).encode();
        }
        assertThat(Hex.of(new Telegram(frame.to(), frame.from(), frame.control(), pdu).encode()))
            .as(row.getKey())
            .isEqualTo(row.getValue());
      }
    }
  }

  @Test
  void ourRequestsAreThoseOfOtherMasters() {
    Item bit = Item.oneBit(Area.V, 10, 3);
    Map.of(
            "read-vb100x3.req", new Job.Read(0, List.of(Item.run(Area.V, 100, 3))),
            "read-smb34.req", new Job.Read(0, List.of(Item.run(Area.SM, 34, 1))),
            "read-i0.5.req", new Job.Read(0, List.of(Item.oneBit(Area.I, 0, 5))),
            "read-t32x3.req", new Job.Read(0, List.of(Item.run(Area.T, 32, 3))),
            "read-hc1.req", new Job.Read(0, List.of(Item.run(Area.HC, 1, 1))),
            "read-aiw0x2.req", new Job.Read(4, List.of(Item.run(Area.AI, 0, 4))),
            "read-c1.req", new Job.Read(6, List.of(Item.run(Area.C, 1, 1))),
            "setup.req", new Job.Setup(0xFFFF, 960),
            "write-v10.3.req",
                new Job.Write(2, List.of(bit), List.of(ItemData.written(bit, Bytes.of((byte) 1)))))
        .forEach(
            (name, job) ->
                assertThat(Hex.of(Telegram.request(2, 0, job).encode())).isEqualTo(rows.get(name)));
    assertThat(Hex.of(Telegram.poll(2, 0, false).encode())).isEqualTo(rows.get("poll-5c"));
    assertThat(Hex.of(Telegram.poll(2, 0, true).encode())).isEqualTo(rows.get("poll-7c"));
  }

  @Test
  void aReplyAnswersItsOwnRequestAndNoOther() throws BadPdu {
    for (String name : List.of("read-qw0", "read-7items", "read-t40x4", "write-vd300")) {
      Reply reply = Reply.parse(pdu(name + ".rsp"));
      assertThat(reply.answers(Job.parse(pdu(name + ".req")))).as(name).isTrue();
      assertThat(reply.answers(Job.parse(pdu("read-qb0.req")))).as(name).isFalse();
    }
  }

  private Bytes pdu(String name) {
    return ((Telegram) ((Framing.Found) Framing.scan(Hex.bytes(rows.get(name)))).frame()).pdu();
  }
}
