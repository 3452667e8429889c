package io.ferrule.transport.serial;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.api.port.SerialDevice;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
class SerialDeviceListerTest {
  @TempDir Path root;

  @Test
  void realDevicesAreListedUnderTheirLastingNames() throws IOException {
    file("sys/class/tty/tty1/dev", "4:1");
    file("dev/tty1", "");
    tty("ttyS0", "uart0");
    file("sys/class/tty/ttyS0/type", "4\n");
    tty("ttyS1", "uart1");
    file("sys/class/tty/ttyS1/type", "0\n");
    tty("ttyUSB10", "usb1/1-2/1-2:1.0/ttyUSB10");
    tty("ttyUSB2", "usb1/1-1/1-1:1.0/ttyUSB2");
    file("sys/devices/usb1/1-1/manufacturer", "FTDI\n");
    file("sys/devices/usb1/1-1/product", "FT232R USB UART\n");
    Path link = Files.createDirectories(root.resolve("dev/serial/by-id")).resolve("usb-FTDI");
    Files.createSymbolicLink(link, Path.of("../../ttyUSB2"));
    SerialDeviceLister devices =
        new SerialDeviceLister(
            root,
            new SerialLibraryLoader(root),
            path -> path.endsWith("ttyUSB2") ? Optional.of("field") : Optional.empty());

    assertThat(devices.list())
        .containsExactly(
            new SerialDevice(root + "/dev/ttyS0", "ttyS0", Optional.empty()),
            new SerialDevice(
                link.toString(), "ttyUSB2 (FTDI FT232R USB UART)", Optional.of("field")),
            new SerialDevice(root + "/dev/ttyUSB10", "ttyUSB10", Optional.empty()));
  }

  private void tty(String name, String hardware) throws IOException {
    Files.createSymbolicLink(
        Files.createDirectories(root.resolve("sys/class/tty/" + name)).resolve("device"),
        Files.createDirectories(root.resolve("sys/devices/" + hardware)));
    file("dev/" + name, "");
  }

  private void file(String path, String text) throws IOException {
    Files.createDirectories(root.resolve(path).getParent());
    Files.writeString(root.resolve(path), text);
  }
}
