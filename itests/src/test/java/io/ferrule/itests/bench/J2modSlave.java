package io.ferrule.itests.bench;

import com.ghgande.j2mod.modbus.Modbus;
import com.ghgande.j2mod.modbus.ModbusException;
import com.ghgande.j2mod.modbus.procimg.SimpleProcessImage;
import com.ghgande.j2mod.modbus.procimg.SimpleRegister;
import com.ghgande.j2mod.modbus.slave.ModbusSlave;
import com.ghgande.j2mod.modbus.slave.ModbusSlaveFactory;
import com.ghgande.j2mod.modbus.util.SerialParameters;
import io.ferrule.itests.Program;
import java.net.InetAddress;
import java.nio.file.Path;

/** The slave of j2mod, in a JVM of its own with default flags. */
public final class J2modSlave {
  /** It needs a thread for each client. */
  private static final int THREADS = 64;

  private J2modSlave() {}

  /** Serves on a serial device, or on the loopback port with this number. */
  public static Program start(String where) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    String classPath = System.getProperty("java.class.path");
    Program slave =
        new Program(new ProcessBuilder(java, "-cp", classPath, J2modSlave.class.getName(), where));
    slave.awaitLine("ready", 1);
    return slave;
  }

  public static void main(String[] args) throws ModbusException, InterruptedException {
    ModbusSlave slave;
    if (args[0].startsWith("/")) {
      SerialParameters line = new SerialParameters();
      line.setPortName(args[0]);
      line.setBaudRate(SlaveSpeedBenchmark.BAUD);
      line.setEncoding(Modbus.SERIAL_ENCODING_RTU);
      slave = ModbusSlaveFactory.createSerialSlave(line);
    } else {
      slave =
          ModbusSlaveFactory.createTCPSlave(
              InetAddress.getLoopbackAddress(), Integer.parseInt(args[0]), THREADS, false);
    }
    SimpleProcessImage image = new SimpleProcessImage(1);
    for (int address = 0; address < SlaveSpeedBenchmark.MOST_REGISTERS; address++) {
      image.addRegister(new SimpleRegister(Libmodbus.register(address)));
    }
    slave.addProcessImage(1, image);
    slave.open();
    System.out.println("ready");
    Thread.currentThread().join();
  }
}
