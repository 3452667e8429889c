package io.ferrule.points.state;

import io.ferrule.api.event.Declaration;
import io.ferrule.api.event.Sample;
import io.ferrule.api.event.Samples;
import io.ferrule.api.point.PointInfo;
import io.ferrule.api.point.Quality;
import io.ferrule.api.point.Reading;
import io.ferrule.api.point.Value;
import io.ferrule.api.point.ValueType;
import io.ferrule.internal.value.ReadBack;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Objects;

/**
 * One point's declaration and last reading. There may be 150,000 points, so it does not store its
 * full name.
 */
public final class PointState {
  private static final Reading UNREAD = new Reading(null, Quality.WAITING, "not read yet", 0, "");
  private static final Reading UNREADABLE =
      new Reading(null, Quality.WAITING, "the point is write-only", 0, "");

  private final DeviceState device;
  private PointInfo info;
  private boolean onDemand;
  private long staleAfter;

  /** The reading as the driver reported it, without the check for a stale value. */
  private Reading reading;

  private long sampledAt;
  private long replyNumber;

  /** A reading that begins before this may show the value from before the last write. */
  private long settledAt;

  private int writeNumber;
  private boolean everWritten;
  private boolean awaitsReadBack;
  private Quality published = Quality.WAITING;
  private boolean queued;

  PointState(DeviceState device, Declaration.Point point) {
    this.device = device;
    info = point.info();
    reading = info.access().readable() ? UNREAD : UNREADABLE;
    redeclare(point);
  }

  public DeviceState device() {
    return device;
  }

  public PointInfo info() {
    return info;
  }

  public String name() {
    return info.name();
  }

  public String fullName() {
    return device.name() + "/" + name();
  }

  public boolean onDemand() {
    return onDemand;
  }

  /**
   * Applies a new declaration if it describes the same value in the device; false if it does not.
   */
  boolean redeclare(Declaration.Point again) {
    PointInfo next = again.info();
    boolean same =
        next.address().equals(info.address())
            && next.encoding().equals(info.encoding())
            && next.type() == info.type()
            && next.access().readable() == info.access().readable();
    if (same) {
      info = next;
      onDemand = again.onDemand();
      staleAfter = again.staleAfter().toNanos();
    }
    return same;
  }

  /** Its device, and all that {@link #redeclare} compares. */
  public String identity() {
    return String.join(
        "\n",
        device.identity(),
        info.address(),
        info.encoding(),
        info.type().name(),
        Boolean.toString(info.access().readable()));
  }

  public Reading read(long now) {
    return reading.good() && now - staleAt() >= 0 ? stale("the value is too old") : reading;
  }

  public Reading lastReading() {
    return reading;
  }

  public Reading stale(String reason) {
    return new Reading(reading.value(), Quality.STALE, reason, reading.readAt(), reading.raw());
  }

  long staleAt() {
    return reading.readAt() + staleAfter;
  }

  /**
   * Takes a sample, unless it was asked for before the last write had settled.
   *
   * @return whether the value changed
   */
  boolean take(Sample sample, Samples reply, long number) {
    Value value = sample.value();
    boolean saysNothing = value == null && sample.quality() == Quality.GOOD;
    if (saysNothing || (everWritten && reply.askedAt() - settledAt < 0)) {
      return false;
    }
    Reading was = reading;
    reading =
        value == null
            ? new Reading(was.value(), sample.quality(), sample.reason(), was.readAt(), was.raw())
            : new Reading(
                value, sample.quality(), sample.reason(), reply.answeredAt(), sample.raw());
    sampledAt = reply.answeredAt();
    replyNumber = number;
    awaitsReadBack = false;
    return !Objects.equals(was.value(), reading.value());
  }

  void goOffline(String reason) {
    reading =
        new Reading(reading.value(), Quality.OFFLINE, reason, reading.readAt(), reading.raw());
  }

  /** A write has begun or ended, and perhaps changed the value. */
  public void written(long now, boolean mayHaveChanged) {
    long settle = mayHaveChanged ? device.writeRules().settle() : 0;
    settledAt = now + Math.max(settle, untilSettled(now));
    everWritten = true;
    if (mayHaveChanged) {
      device.written(this, now);
    }
    awaitsReadBack |= mayHaveChanged && info.access().readable();
  }

  /** The nanoseconds until a reading can show the last write; 0 if it can now. */
  public long untilSettled(long now) {
    return everWritten ? Math.max(0, settledAt - now) : 0;
  }

  /** Counts the writes and commands that were accepted for it. */
  public int writeNumber() {
    return writeNumber;
  }

  public void writeAccepted() {
    writeNumber++;
  }

  long replyNumber() {
    return replyNumber;
  }

  Declaration.Point declared() {
    return new Declaration.Point(info, onDemand, Duration.ofNanos(staleAfter));
  }

  public boolean awaitsReadBack() {
    return awaitsReadBack;
  }

  /** Whether a reading since the last write shows that the device does not hold this value. */
  public boolean readsOtherThan(Value written) {
    Value read = reading.value();
    if (read == null || awaitsReadBack || read.equals(written)) {
      return false;
    }
    return !ReadBack.matches(
        info.encoding(),
        info.type() == ValueType.REAL,
        written.number().map(BigDecimal::doubleValue).orElse(Double.NaN),
        read.number().map(BigDecimal::doubleValue).orElse(Double.NaN));
  }

  boolean sampledSinceWrite() {
    return everWritten && sampledAt - settledAt > 0;
  }

  public boolean sampledAfter(long number) {
    return replyNumber > number;
  }

  public boolean needsRefresh(long now) {
    if (!info().access().readable()) {
      return false;
    }
    if (!onDemand()) {
      return awaitsReadBack && !device.health().offline();
    }
    Quality quality = read(now).quality();
    boolean answered = quality == Quality.GOOD || quality == Quality.FAULT;
    // A write to any point may change this one: both may be the same memory of the device.
    boolean written = awaitsReadBack || !sampledAfter(device.repliesAtLastWrite());
    return !answered || written || now - sampledAt > device.maxAge();
  }

  /** Whether the quality differs from the one that was last published. */
  boolean qualityChanged(long now) {
    return read(now).quality() != published;
  }

  /** Marks the point as queued for a change event; false if it already is. */
  boolean enqueue() {
    boolean fresh = !queued;
    queued = true;
    return fresh;
  }

  Reading publish(long now) {
    Reading current = read(now);
    published = current.quality();
    queued = false;
    return current;
  }
}
