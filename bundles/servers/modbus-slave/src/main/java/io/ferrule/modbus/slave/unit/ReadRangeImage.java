package io.ferrule.modbus.slave.unit;

import io.ferrule.api.point.Points;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.Selection;
import io.ferrule.api.point.Value;
import io.ferrule.mapping.BadInput;
import io.ferrule.mapping.Parsers;
import io.ferrule.mapping.ServerRow;
import io.ferrule.modbus.Address;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Refusal;
import io.ferrule.modbus.pdu.request.ReadRequest;
import io.ferrule.modbus.slave.ModbusSlavePlan;
import io.ferrule.modbus.slave.table.AreaRowIndex;
import io.ferrule.modbus.slave.table.RowAddresses;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The encoded values of one range that masters read. Every reply is made from the current readings.
 * A reading that is the same object as last time is not encoded again.
 */
final class ReadRangeImage {
  private final ModbusSlavePlan plan;
  private final ReadRequest range;
  private final List<ServerRow<Address>> rows;
  private final Selection points;
  private final @Nullable Reading[] encoded;
  private @Nullable List<Reading> allEncoded;

  /** Two bytes for each register, one for each bit. A value partly in the range is held whole. */
  private final byte[] image;

  private final int imageStart;
  private final int cell;

  /** The data of the response. For registers it is a view of the image. */
  private final ByteBuffer data;

  /** The encoded response, until a reading changes. The array itself is never changed. */
  private byte @Nullable [] responsePdu;

  ReadRangeImage(ModbusSlavePlan plan, ReadRequest range, Points database) throws Refusal {
    this.plan = plan;
    this.range = range;
    rows = plan.map().readable(range.area()).overlapping(range.address(), range.quantity());
    OptionalInt unmapped = AreaRowIndex.firstUnmapped(rows, range.address(), range.quantity());
    if (unmapped.isPresent() && plan.unmapped() == ModbusSlavePlan.UnmappedPolicy.EXCEPTION) {
      throw new Refusal(
          ExceptionCode.ILLEGAL_DATA_ADDRESS,
          "the table has nothing to read at "
              + plan.map().address(range.area(), unmapped.getAsInt()));
    }
    String[] names = new String[rows.size()];
    int start = range.address();
    int end = start + range.quantity();
    for (int i = 0; i < names.length; i++) {
      names[i] = rows.get(i).point();
      start = Math.min(start, RowAddresses.start(rows.get(i)));
      end = Math.max(end, RowAddresses.end(rows.get(i)));
    }
    points = database.select(List.of(names));
    encoded = new Reading[names.length];
    cell = range.area().bytesFor(1);
    imageStart = start;
    image = new byte[(end - start) * cell];
    data =
        range.area().bits()
            ? ByteBuffer.allocate(range.byteCount())
            : ByteBuffer.wrap(image).slice((range.address() - start) * cell, range.byteCount());
  }

  /** The refusal for a point that is not good. */
  static Refusal notGood(String rowName, Reading reading) {
    return new Refusal(
        reading.quality() == Quality.FAULT
            ? ExceptionCode.DEVICE_FAILURE
            : ExceptionCode.GATEWAY_TARGET_FAILED_TO_RESPOND,
        rowName + " is " + Parsers.word(reading.quality()) + ": " + reading.reason());
  }

  Selection points() {
    return points;
  }

  /** The encoded response to the read of this range. Refused if a reading cannot be served. */
  byte[] responsePdu(List<Reading> readings) throws Refusal {
    ByteBuffer current = data(readings);
    if (responsePdu == null) {
      responsePdu = range.response(current).encode();
    }
    return responsePdu;
  }

  /** The data of the response, valid until the next call. Refused if a reading cannot be served. */
  @SuppressWarnings("ReferenceEquality") // Readings are immutable, and comparing them costs more.
  ByteBuffer data(List<Reading> readings) throws Refusal {
    if (readings != allEncoded) {
      allEncoded = null;
      responsePdu = null;
      for (int i = 0; i < encoded.length; i++) {
        Reading reading = readings.get(i);
        if (reading != encoded[i]) {
          encode(rows.get(i), reading);
          encoded[i] = reading;
        }
      }
      if (range.area().bits()) {
        packBits();
      }
      allEncoded = readings;
    }
    return data;
  }

  private void packBits() {
    byte[] packed = data.array();
    Arrays.fill(packed, (byte) 0);
    int from = range.address() - imageStart;
    for (int i = 0; i < range.quantity(); i++) {
      packed[i / Byte.SIZE] |= (byte) (image[from + i] << (i % Byte.SIZE));
    }
  }

  /** Leaves the image as it was if it throws. */
  private void encode(ServerRow<Address> row, Reading reading) throws Refusal {
    int at = (RowAddresses.start(row) - imageStart) * cell;
    Value value = reading.value();
    try {
      if (reading.good() && value != null) {
        encodeGood(row, value, at);
      } else if (row.fallback().isPresent()) {
        row.conversion().encode(row.fallback().get(), image, at);
      } else if (plan.bad() != ModbusSlavePlan.BadPointPolicy.LAST) {
        throw notGood(plan.map().describe(row), reading);
      } else if (value != null) {
        row.conversion().encode(value, image, at);
      } else {
        for (int i = 0; i < row.conversion().size(); i++) {
          image[at + i] &= (byte) ~RowAddresses.mask(row, i);
        }
      }
    } catch (BadInput misfit) {
      throw new Refusal(
          ExceptionCode.DEVICE_FAILURE, plan.map().describe(row) + ": " + misfit.getMessage());
    }
  }

  private void encodeGood(ServerRow<Address> row, Value value, int at) throws BadInput {
    try {
      row.conversion().encode(value, image, at);
    } catch (BadInput misfit) {
      row.conversion().encode(row.fallback().orElseThrow(() -> misfit), image, at);
    }
  }
}
