package io.ferrule.cm4.packet;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.cm4.Cm4TestPackets;
import io.ferrule.cm4.packet.Cm4PacketCodec.ScanResult;
import io.ferrule.cm4.point.Cm4PointCatalog;
import io.ferrule.testkit.Hex;
import io.ferrule.testkit.NeedsOutsideFiles;
import io.ferrule.testkit.OutsideFiles;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class Cm4PacketCodecTest {
  private static final byte[] UNIT_STATUS =
      Hex.bytes(
          "40 00 01 20 31 24 A6 47 31 5E C1 02 00 00 00 00 00 FF FF FF FF 00 B9 00 A5 00 A4 00 CD"
              + " 00 00 40");

  @ParameterizedTest
  @CsvSource({
    "NOP, 0, 40 01 05 28 92, 40 01 00 06 28 91",
    "SYSTEM, 0, 40 01 05 30 8A, 40 01 00 06 30 89",
    "UNIT, 0, 40 01 05 31 89, 40 01 00 06 31 88",
    "POINT, 1, 40 01 06 37 00 82, 40 01 00 07 37 00 81",
    "POINT, 2, 40 01 06 37 01 81, 40 01 00 07 37 01 80",
    "POINT, 3, 40 01 06 37 02 80, 40 01 00 07 37 02 7F",
    "POINT, 4, 40 01 06 37 03 7F, 40 01 00 07 37 03 7E",
    "FAULTS, 0, 40 01 05 3D 7D, 40 01 00 06 3D 7C",
    "FLOATING, 0, 40 01 05 45 75, 40 01 00 06 45 74"
  })
  void encodesEachRequestInBothVersions(Cm4Command command, int point, String one, String two) {
    Cm4Request request = new Cm4Request(command, point);
    assertThat(Hex.of(Cm4PacketCodec.encode(new MonitorAddress(1, 1), request))).isEqualTo(one);
    assertThat(Hex.of(Cm4PacketCodec.encode(new MonitorAddress(1, 2), request))).isEqualTo(two);
  }

  @Test
  void knowsNoControlCommand() {
    assertThat(Cm4Command.values()).extracting(Cm4Command::code).allMatch(code -> code < 0x50);
  }

  @ParameterizedTest
  @CsvSource({
    "true, 40 01 06 37 01 81, ask monitor 1: status of point 2",
    "true, 40 2A 00 06 45 4B, ask monitor 42: floating status",
    "false, 40 00 05 20 9B, a monitor acknowledges",
    "false, 40 00 01 06 20 99, monitor 1 acknowledges",
    "false, 40 00 05 21 9A, (NAK)",
    "false, 40 00 01 06 21 98, (NAK)",
    "false, 40 00 05 66 55, (Bad CMD)",
    "false, 40 00 01 06 66 53, (Bad CMD)",
    "false, 40 00 05 67 54, (Unknown CMD)",
    "false, 40 00 01 06 67 52, (Unknown CMD)"
  })
  void describesPackets(boolean sent, String packet, String words) {
    assertThat(Cm4PacketCodec.describe(sent, Hex.bytes(packet))).contains(words);
  }

  @Test
  @NeedsOutsideFiles
  void takesEveryVendorReplyToItsOwnCommandsAndSkipsTheOthers(OutsideFiles outside) {
    Pattern example = Pattern.compile(".*< ((?:[0-9A-F]{2} ?)+)");
    List<String> meanings = new ArrayList<>();
    for (String line : outside.lines("protocols/cm4.md")) {
      Matcher match = example.matcher(line);
      if (match.matches()) {
        meanings.add(Cm4PacketCodec.describe(false, Hex.bytes(match.group(1))));
      }
    }
    assertThat(meanings)
        .containsExactly(
            "monitor 1 acknowledges",
            "monitor 1 gives unit status",
            "monitor 1 gives point status",
            "monitor 1 gives fault history",
            "monitor 42 gives floating status",
            "",
            "",
            "monitor 1 gives system information",
            "a monitor gives system information",
            "a monitor gives unit status",
            "a monitor gives point status",
            "a monitor gives fault history",
            "a monitor gives floating status");
  }

  @Test
  void rejectsAHistoryWhoseCountAndLengthDisagree() {
    assertThat(replies(Cm4TestPackets.packet(1, 1, "3D 24A6 473A 02 24A6 46E2 09 81"))).isEmpty();
  }

  @Test
  void waitsForTheRestOfAReply() {
    for (int size = 0; size < UNIT_STATUS.length; size++) {
      assertThat(Cm4PacketCodec.scan(Arrays.copyOf(UNIT_STATUS, size)))
          .isEqualTo(new ScanResult.Incomplete());
    }
  }

  @Property(seed = "4001")
  void neverTakesOneVersionForTheOther(
      @ForAll @IntRange(min = 1, max = 255) int address, @ForAll boolean second) {
    for (String body :
        List.of(
            "20",
            "21",
            "66",
            Cm4TestPackets.UNIT,
            Cm4TestPackets.FAULTS,
            Cm4TestPackets.FLOATING)) {
      assertThat(replies(Cm4TestPackets.packet(second ? 2 : 1, address, body)))
          .extracting(Cm4Reply::sender)
          .containsExactly(second ? address : MonitorAddress.UNNAMED);
    }
  }

  @Property(seed = "4002")
  void findsAReplyAfterAnyNoise(@ForAll @Size(max = 60) byte[] noise) {
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    stream.writeBytes(noise);
    stream.writeBytes(UNIT_STATUS);
    assertThat(replies(stream.toByteArray()))
        .containsExactly(
            new Cm4Reply.DataReply(1, Cm4Command.UNIT, new ReplyData(UNIT_STATUS, 5, 31)));
  }

  @Property(seed = "4003")
  void rejectsAReplyWithAnyOneByteChanged(
      @ForAll @IntRange(max = 31) int index, @ForAll @IntRange(min = 1, max = 255) int change) {
    byte[] damaged = UNIT_STATUS.clone();
    damaged[index] ^= (byte) change;
    assertThat(replies(damaged)).isEmpty();
  }

  @Property(seed = "4004")
  void describesAnyBytesWithoutFailing(@ForAll @Size(max = 12) byte[] bytes, @ForAll boolean sent) {
    assertThat(Cm4PacketCodec.describe(sent, bytes)).doesNotContain("null");
  }

  @Property(seed = "4005", tries = 100)
  void givesEveryPointASampleAndEveryRawPointAValueWhateverTheData(@ForAll @Size(33) byte[] bytes) {
    for (Cm4Request request : Cm4PointCatalog.requests()) {
      ReplyData data = new ReplyData(bytes, 0, request.command().replySize(4));
      assertThat(Cm4PointCatalog.samples(request, data))
          .isNotEmpty()
          .allMatch(sample -> sample.value() != null || !sample.point().startsWith("raw."));
    }
  }

  private static List<Cm4Reply> replies(byte[] stream) {
    List<Cm4Reply> replies = new ArrayList<>();
    byte[] rest = stream;
    while (true) {
      ScanResult scan = Cm4PacketCodec.scan(rest);
      if (scan instanceof ScanResult.Found found) {
        replies.add(found.reply());
        rest = Arrays.copyOfRange(rest, found.length(), rest.length);
      } else if (scan instanceof ScanResult.Noise noise) {
        rest = Arrays.copyOfRange(rest, noise.length(), rest.length);
      } else {
        return replies;
      }
    }
  }
}
