package io.ferrule.itests.swap;

import io.ferrule.testkit.Hex;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;

/** A Modbus RTU device that knows one read and one write, and lives as long as its cable. */
final class ScriptedRtuMeter {
  private static final byte[] READING = Hex.bytes("01 04 04 12 34 56 78 80 B0");
  private static final byte[] WRITTEN = Hex.bytes("01 10 00 0A 00 02 61 CA");

  private final Queue<Integer> taken = new ConcurrentLinkedQueue<>();

  ScriptedRtuMeter(String device) {
    Thread thread = new Thread(() -> serve(device), "meter");
    thread.setDaemon(true);
    thread.start();
  }

  Stream<Integer> taken() {
    return taken.stream();
  }

  private void serve(String device) {
    byte[] request = new byte[13];
    try (RandomAccessFile line = new RandomAccessFile(device, "rw")) {
      while (true) {
        line.readFully(request, 0, 8);
        if (request[1] == 0x10) {
          line.readFully(request, 8, 5);
          taken.add(ByteBuffer.wrap(request).getInt(7));
        }
        line.write(request[1] == 0x10 ? WRITTEN : READING);
      }
    } catch (IOException e) {
      System.out.println("The meter's cable is gone: " + e);
    }
  }
}
