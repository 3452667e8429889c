package io.ferrule.itests.master;

import static io.ferrule.itests.master.ScriptedTcpDevice.replying;
import static io.ferrule.itests.master.ScriptedTcpDevice.request;

import io.ferrule.itests.master.ScriptedTcpDevice.Script;
import java.io.IOException;
import java.io.InputStream;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Arrays;

/** The longer scripts of {@link OddConnectionsIT}. */
final class DeviceScripts {
  private DeviceScripts() {}

  static byte[] ppiFrame(InputStream in) throws IOException {
    ByteBuffer frame = ByteBuffer.allocate(300).put(in.readNBytes(1));
    if (frame.get(0) == 0x68) {
      frame.put(in.readNBytes(1)).put(in.readNBytes((frame.get(1) & 0xFF) + 4));
    } else if (frame.get(0) == 0x10) {
      frame.put(in.readNBytes(5));
    } else if (frame.position() == 0) {
      throw new IOException("hung up");
    }
    return Arrays.copyOf(frame.array(), frame.position());
  }

  static Script needsRest(boolean hangsUp, Duration rest) {
    return (device, socket) -> {
      long connectedAt = System.nanoTime();
      byte[] first = request(socket);
      if (System.nanoTime() - connectedAt > rest.toNanos()) {
        socket.getOutputStream().write(device.answer(first));
        replying(reply -> reply).serve(device, socket);
      } else if (!hangsUp) {
        socket.getInputStream().skipNBytes(Long.MAX_VALUE);
      }
    };
  }

  /** Register 1 is answered late: after 1.5 s, or with the id of a request that comes sooner. */
  static Script converter() {
    return (device, socket) -> {
      while (true) {
        byte[] asked = request(socket);
        if (asked[9] == 1) {
          socket.setSoTimeout(1500);
          try {
            byte[] newest = request(socket);
            socket
                .getOutputStream()
                .write(ByteBuffer.wrap(device.answer(asked)).put(newest, 0, 2).array());
            asked = newest;
          } catch (SocketTimeoutException noNewerRequest) {
            // The late reply keeps its own id.
          }
          socket.setSoTimeout(0);
        }
        socket.getOutputStream().write(device.answer(asked));
      }
    };
  }
}
