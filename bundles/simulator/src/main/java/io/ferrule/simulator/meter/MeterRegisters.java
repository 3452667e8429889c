package io.ferrule.simulator.meter;

import io.ferrule.modbus.Area;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.pdu.request.ReadRequest;
import io.ferrule.modbus.pdu.request.WriteRequest;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The registers of a three-phase meter whose load rises and falls once a minute.
 *
 * <pre>
 * input 0, 2, 4, 6, 8   volts, amperes, kW, power factor, hertz: float32, low word first
 * input 10              kWh x 100: uint32, high word first
 * holding 0             the load's limit in percent x 10, 0 to 1000, writable
 * holding 1             an alarm level in watts, which is only kept: uint32, writable
 * </pre>
 */
final class MeterRegisters {
  private static final Logger LOG = LoggerFactory.getLogger(MeterRegisters.class);
  private static final int INPUTS = 12;
  private static final int FULL_LOAD = 1000;
  private static final double POWER_FACTOR = 0.95;
  private static final double NANOS_IN_A_MINUTE = 60e9;

  private int limit = FULL_LOAD;
  private int alarmLevel = 120_000;
  private double kilowattHours = 18_250;
  private long countedTo;

  MeterRegisters(long now) {
    countedTo = now;
  }

  byte[] read(ReadRequest read, long now) throws Refusal {
    ByteBuffer all =
        switch (read.area()) {
          case INPUT -> measure(now);
          case HOLDING -> ByteBuffer.allocate(6).putShort((short) limit).putInt(alarmLevel);
          default -> ByteBuffer.allocate(0);
        };
    int end = 2 * (read.address() + read.quantity());
    if (end > all.capacity()) {
      throw new Refusal(ExceptionCode.ILLEGAL_DATA_ADDRESS, "no such register");
    }
    return Arrays.copyOfRange(all.array(), 2 * read.address(), end);
  }

  void write(WriteRequest write) throws Refusal {
    boolean holding = write.area() == Area.HOLDING;
    if (holding && write.address() == 0 && write.quantity() == 1) {
      int wanted = write.data().getChar(0);
      if (wanted > FULL_LOAD) {
        throw new Refusal(ExceptionCode.ILLEGAL_DATA_VALUE, "the limit is 0 to 1000");
      }
      limit = wanted;
      LOG.info("simulated meter took limit = {}", limit);
    } else if (holding && write.address() == 1 && write.quantity() == 2) {
      alarmLevel = write.data().getInt(0);
      LOG.info("simulated meter took alarm level = {}", Integer.toUnsignedString(alarmLevel));
    } else {
      throw new Refusal(ExceptionCode.ILLEGAL_DATA_ADDRESS, "not one whole setting");
    }
  }

  private ByteBuffer measure(long now) {
    double wave = Math.sin(2 * Math.PI * now / NANOS_IN_A_MINUTE);
    double volts = 400 - 3 * wave;
    double amperes = Math.min(150 + 40 * wave, 200.0 * limit / FULL_LOAD);
    double kilowatts = Math.sqrt(3) * volts * amperes * POWER_FACTOR / 1000;
    kilowattHours += kilowatts * (now - countedTo) / NANOS_IN_A_MINUTE / 60;
    countedTo = now;
    ByteBuffer out = ByteBuffer.allocate(2 * INPUTS);
    for (double value : new double[] {volts, amperes, kilowatts, POWER_FACTOR, 50 - wave / 50}) {
      out.putInt(Integer.rotateLeft(Float.floatToIntBits(Math.round(100 * value) / 100f), 16));
    }
    return out.putInt((int) (long) (100 * kilowattHours));
  }
}
