package io.ferrule.runtime.control;

import io.ferrule.runtime.host.GatewayHome;
import io.ferrule.runtime.host.HostFiles;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;

/** A home's Unix-domain socket, in a folder that only the gateway's user and root can enter. */
final class ControlSocket {
  private static final String NAME = "control";

  /** Systems allow a socket's path 104 to 108 bytes. */
  private static final int MAX_PATH = 100;

  private ControlSocket() {}

  static Path path(GatewayHome home) {
    return home.socketFolder().resolve(NAME);
  }

  /** Call it with the home locked. An existing socket file is then left over from a crash. */
  static ServerSocketChannel listen(GatewayHome home) throws IOException {
    HostFiles.privateFolder(home.socketFolder());
    Files.deleteIfExists(path(home));
    return open(home, ServerSocketChannel.open(StandardProtocolFamily.UNIX)::bind);
  }

  static SocketChannel connect(GatewayHome home) throws IOException {
    return open(home, SocketChannel::open);
  }

  /** If the path is too long for a socket, a short temporary link to its folder is used. */
  private static <T> T open(GatewayHome home, SocketOpener<T> opener) throws IOException {
    Path path = path(home);
    if (!HostFiles.POSIX || path.toString().getBytes(StandardCharsets.UTF_8).length <= MAX_PATH) {
      return opener.open(UnixDomainSocketAddress.of(path));
    }
    Path near = Files.createTempDirectory(Path.of("/tmp"), "ferrule-");
    try {
      Path link = Files.createSymbolicLink(near.resolve("run"), home.socketFolder());
      return opener.open(UnixDomainSocketAddress.of(link.resolve(NAME)));
    } finally {
      HostFiles.delete(near);
    }
  }

  private interface SocketOpener<T> {
    T open(UnixDomainSocketAddress address) throws IOException;
  }
}
