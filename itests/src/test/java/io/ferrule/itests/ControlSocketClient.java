package io.ferrule.itests;

import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** Sends what {@code ferrule update} sends, without starting a JVM for each of many swaps. */
public final class ControlSocketClient {

  private ControlSocketClient() {}

  public static ProgramResult send(Path home, Path jar) throws IOException {
    return call(home, Files.readAllBytes(jar), "update", jar.toString());
  }

  /** Sends any other command, with the arguments that the launcher would send. */
  public static ProgramResult command(Path home, String... words) throws IOException {
    return call(home, new byte[0], words);
  }

  private static ProgramResult call(Path home, byte[] attachment, String... words)
      throws IOException {
    var address = UnixDomainSocketAddress.of(home.resolve("data/run/control"));
    try (SocketChannel socket = SocketChannel.open(address)) {
      DataOutputStream out = new DataOutputStream(Channels.newOutputStream(socket));
      frame(out, 'Q', String.join("\0", words).getBytes(StandardCharsets.UTF_8));
      frame(out, 'A', attachment);

      DataInputStream in = new DataInputStream(Channels.newInputStream(socket));
      ByteArrayOutputStream said = new ByteArrayOutputStream();
      while (true) {
        byte tag = in.readByte();
        byte[] content = in.readNBytes(in.readInt());
        if (tag == 'X') {
          return new ProgramResult(content[0], said.toString(StandardCharsets.UTF_8));
        }
        said.writeBytes(content);
      }
    }
  }

  private static void frame(DataOutputStream out, char tag, byte[] content) throws IOException {
    out.writeByte(tag);
    out.writeInt(content.length);
    out.write(content);
  }
}
