package io.ferrule.itests.bacnet;

import io.ferrule.itests.Program;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Debian's tshark, reading frames from a capture file. It never listens on an interface. */
public final class Tshark {
  private static final int MSTP = 165;
  private static final int RAW_IPV4 = 228;
  private static final short BACNET_PORT = (short) 47808;

  private final Path capture;

  private Tshark(Path folder, int linkType, List<byte[]> packets) {
    ByteBuffer out =
        ByteBuffer.allocate(24 + packets.stream().mapToInt(packet -> 16 + packet.length).sum());
    out.putInt(0xA1B2C3D4)
        .putShort((short) 2)
        .putShort((short) 4)
        .putLong(0)
        .putInt(0xFFFF)
        .putInt(linkType);
    packets.forEach(
        packet -> out.putLong(0).putInt(packet.length).putInt(packet.length).put(packet));
    try {
      capture = Files.write(Files.createTempFile(folder, "frames", ".pcap"), out.array());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Whole MS/TP frames, with preamble and checksums. */
  public static Tshark ofMstp(Path folder, List<byte[]> frames) {
    return new Tshark(folder, MSTP, frames);
  }

  /** tshark has no dissector for PTP, so each NPDU is wrapped in a BACnet/IP packet. */
  public static Tshark ofNpdus(Path folder, List<byte[]> npdus) {
    return ofDatagrams(folder, npdus.stream().map(Tshark::inBvlc).toList());
  }

  /** Whole BACnet/IP messages. */
  public static Tshark ofDatagrams(Path folder, List<byte[]> datagrams) {
    return new Tshark(folder, RAW_IPV4, datagrams.stream().map(Tshark::overIp).toList());
  }

  /** The one-line summary of each packet that passes a display filter. */
  public List<String> summaries(String filter) {
    return Program.run(
            "tshark",
            "-n",
            "-r",
            capture.toString(),
            "-Y",
            filter,
            "-T",
            "fields",
            "-e",
            "frame.number",
            "-e",
            "_ws.col.Info")
        .succeeded()
        .output()
        .lines()
        .filter(line -> line.matches("\\d+\t.*"))
        .map(line -> line.substring(line.indexOf('\t') + 1).replaceAll("\\s+", " ").strip())
        .toList();
  }

  /** Packets that are malformed, have a bad checksum, or draw any other warning. */
  public List<String> warnings() {
    return summaries("_ws.malformed || _ws.expert.severity >= \"Warning\"");
  }

  private static byte[] inBvlc(byte[] npdu) {
    ByteBuffer out = ByteBuffer.allocate(4 + npdu.length);
    return out.putShort((short) 0x810A).putShort((short) out.capacity()).put(npdu).array();
  }

  private static byte[] overIp(byte[] datagram) {
    ByteBuffer out = ByteBuffer.allocate(28 + datagram.length);
    out.putShort((short) 0x4500).putShort((short) out.capacity()).putInt(0).putInt(0x40110000);
    out.putInt(0x7F000001).putInt(0x7F000001).putShort(BACNET_PORT).putShort(BACNET_PORT);
    return out.putShort((short) (8 + datagram.length)).putShort((short) 0).put(datagram).array();
  }
}
