package io.ferrule.modbus.master.scan;

import static java.util.Objects.requireNonNull;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Channel.Medium;
import io.ferrule.api.port.Lease;
import io.ferrule.api.port.Loop.Timer;
import io.ferrule.api.port.Receiver;
import io.ferrule.modbus.ExceptionCode;
import io.ferrule.modbus.Frame;
import io.ferrule.modbus.Framing;
import io.ferrule.modbus.link.MasterFrames;
import io.ferrule.modbus.link.OpenRequests;
import io.ferrule.modbus.link.ResponseScanner;
import io.ferrule.modbus.master.link.ExceptionCategory;
import io.ferrule.modbus.master.link.ModbusPortState;
import io.ferrule.modbus.master.link.PreparedRequest;
import io.ferrule.modbus.master.link.ResponseMatcher;
import io.ferrule.modbus.pdu.response.ExceptionResponse;
import io.ferrule.modbus.pdu.response.ReadResponse;
import io.ferrule.modbus.pdu.response.ResponsePdu;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Reads one address from one unit at a time, taking turns with the other users of the line. */
final class UnitProber implements Receiver {
  /** Covers an adapter's delay between the pieces of a reply. */
  private static final Duration BETWEEN_PIECES = Duration.ofMillis(50);

  private static final Duration LATE = Duration.ofSeconds(3);

  private final Lease lease;
  private final ModbusPortState portState;
  private final OpenRequests openRequests;
  private final UnitScanPlan plan;
  private final CompletableFuture<Medium> medium = new CompletableFuture<>();
  private @Nullable UnitProbe probe;

  /**
   * The result for one unit.
   *
   * @param answer the unit's decoded reply; empty if it gave none
   * @param noise unreadable bytes came
   */
  record ProbeResult(String answer, boolean noise) {}

  UnitProber(Lease lease, ModbusPortState portState, UnitScanPlan plan) {
    this.lease = lease;
    this.portState = portState;
    this.openRequests = new OpenRequests(lease, OpenRequests.Sender.DRIVER);
    this.plan = plan;
  }

  /** Completes once the port is open. */
  CompletableFuture<Medium> medium() {
    return medium;
  }

  /** Called on any thread, once the last probe has ended. It waits while the port is closed. */
  CompletableFuture<ProbeResult> ask(UnitScanPlan.LineSetting setting, int unit) {
    UnitProbe next = new UnitProbe(setting, unit);
    lease.execute(
        () -> {
          probe = next;
          lease.requestTurn(false);
        });
    return next.result;
  }

  @Override
  public void opened(Channel channel) {
    medium.complete(channel.medium());
  }

  @Override
  public void turn(Channel channel) {
    requireNonNull(probe).begin(channel);
  }

  @Override
  public void received(Channel channel) {
    requireNonNull(probe).scanInput(channel, false);
  }

  @Override
  public void closed(Channel channel, String why) {
    if (probe != null && channel.equals(probe.asking)) {
      probe.end(""); // some TCP devices hang up on a unit that is not theirs
    }
  }

  @Override
  public String describe(boolean sent, byte[] frame) {
    return MasterFrames.describe(sent, frame);
  }

  private final class UnitProbe {
    private final UnitScanPlan.LineSetting setting;
    private final int unit;
    private final PreparedRequest prepared = plan.query();
    private final CompletableFuture<ProbeResult> result = new CompletableFuture<>();
    private @Nullable Channel asking;
    private @Nullable ResponseScanner scanner;
    private Timer timer = Timer.NONE;
    private int transaction;
    private boolean noise;

    UnitProbe(UnitScanPlan.LineSetting setting, int unit) {
      this.setting = setting;
      this.unit = unit;
    }

    void begin(Channel channel) {
      asking = channel;
      setting.tuning().apply(lease);
      timer = afterIdle(channel, MasterFrames.gap(channel.characterTime()), () -> send(channel));
    }

    private void send(Channel channel) {
      if (channel.available() > 0) {
        channel.drop(channel.available(), "no request was waiting for these bytes");
      }
      transaction = portState.nextTransaction();
      byte[] request = prepared.frame(setting.framing(), transaction, unit);
      // The unit may be polled too, and a late reply to the scan must not become a point's value.
      // That holds for Modbus TCP too, if the device has header = lenient.
      matcher().sent(prepared, lease.now(), plan.timeout().plus(LATE));
      openRequests.sent(
          unit, prepared.responseHead(), lease.now() + plan.timeout().plus(LATE).toNanos());
      scanner = new ResponseScanner(channel, setting.framing(), prepared, request);
      channel.send(request);
      timer = afterIdle(channel, plan.timeout(), () -> timedOut(channel));
    }

    private void timedOut(Channel channel) {
      long reply = channel.characterTime() * prepared.replyLength(setting.framing());
      Duration rest = channel.available() > 0 ? BETWEEN_PIECES.plusNanos(reply) : Duration.ZERO;
      timer =
          lease.schedule(
              rest,
              () -> {
                scanInput(channel, true);
                noise |= channel.available() > 0;
                end("");
              });
    }

    void scanInput(Channel channel, boolean ended) {
      while (scanner != null) {
        ResponseScanner.ScanResult found =
            scanner.next(portState.adapter().on(channel, setting.framing()), ended);
        if (found instanceof ResponseScanner.ValidFrame valid) {
          frameReceived(valid.frame());
        } else if (found instanceof ResponseScanner.InvalidBytes invalid) {
          noise = true;
          channel.drop(invalid.length(), "not a frame");
        } else if (found instanceof ResponseScanner.NeedMoreBytes) {
          return;
        }
      }
    }

    private void frameReceived(Frame frame) {
      if (openRequests
          .replied(frame.unit(), frame.pdu())
          .equals(Optional.of(OpenRequests.Sender.BRIDGE))) {
        return;
      }
      boolean ours =
          setting.framing() == Framing.TCP
              ? frame.transaction() == transaction && prepared.answeredBy(frame.pdu())
              : frame.unit() == unit && matcher().match(frame) == ResponseMatcher.MatchResult.OURS;
      if (ours) {
        if (setting.framing() == Framing.TCP) {
          matcher().match(frame);
        }
        ResponsePdu response = ResponsePdu.decode(frame.pdu()).orElseThrow();
        end(
            response instanceof ExceptionResponse exception
                ? refusal(exception.exceptionCode())
                : value((ReadResponse) response));
      }
    }

    /** An exception also shows that a device is there, unless it is a gateway's exception. */
    private String refusal(int code) {
      ExceptionCategory kind = ExceptionCategory.of(code);
      return kind == ExceptionCategory.NO_PATH || kind == ExceptionCategory.NO_ANSWER
          ? ""
          : plan.address().print(0) + " gives " + ExceptionCode.describe(code);
    }

    private String value(ReadResponse response) {
      int value = plan.address().area().bits() ? (response.bit(0) ? 1 : 0) : response.register(0);
      return plan.address().print(0) + " = " + value;
    }

    private ResponseMatcher matcher() {
      return portState.matcherForScan(unit, setting.framing(), setting.tuning().baud());
    }

    private Timer afterIdle(Channel channel, Duration time, Runnable task) {
      return lease.schedule(time.plusNanos(Math.max(0, channel.idleAt() - lease.now())), task);
    }

    void end(String answer) {
      if (asking != null) {
        asking = null;
        scanner = null;
        timer.cancel();
        lease.endTurn(Duration.ZERO);
        result.complete(new ProbeResult(answer, noise));
      }
    }
  }
}
