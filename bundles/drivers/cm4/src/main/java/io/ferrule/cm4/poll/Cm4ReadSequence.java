package io.ferrule.cm4.poll;

import io.ferrule.api.event.Sample;
import io.ferrule.cm4.packet.Cm4Command;
import io.ferrule.cm4.packet.Cm4Request;
import io.ferrule.cm4.packet.ReplyData;
import io.ferrule.cm4.point.Cm4PointSource;
import io.ferrule.cm4.point.MonitoringState;
import io.ferrule.cm4.point.PointStatusFields;
import io.ferrule.cm4.poll.Cm4Exchange.RequestResult;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Job;
import io.ferrule.polling.Line;
import java.util.List;
import java.util.function.Consumer;

/** The questions that one read takes. Raw points take one; readings need the monitor's word too. */
final class Cm4ReadSequence {
  private static final Cm4Request FLOATING = Cm4Request.of(Cm4Command.FLOATING);

  private final Job.Read<Cm4PointSource> job;
  private final Cm4Exchange exchange;
  private final MonitoringState state;
  private final Line line;

  Cm4ReadSequence(
      Job.Read<Cm4PointSource> job, Cm4Exchange exchange, MonitoringState state, Line line) {
    this.job = job;
    this.exchange = exchange;
    this.state = state;
    this.line = line;
  }

  void start() {
    // What a broken-off read had gathered is too old to publish now.
    state.takeSamples();
    Cm4Request request = job.points().get(0).address().request();
    List<Integer> gasPoints =
        job.points().stream()
            .map(FieldPoint::address)
            .map(Cm4PointSource::gasPoint)
            .filter(point -> point != 0)
            .distinct()
            .toList();
    if (gasPoints.isEmpty()) {
      ask(request, any -> finish());
    } else if (request.equals(FLOATING)) {
      recheck(gasPoints.stream().filter(state::needsRecheck).toList());
    } else {
      state
          .freshFloating(line.now())
          .ifPresentOrElse(
              before -> readBetweenFloatingStatus(request, before),
              () ->
                  ask(
                      FLOATING,
                      before -> readBetweenFloatingStatus(request, before),
                      why -> readWithoutFloatingStatus(request, why)));
    }
  }

  /** Floating status cannot call a point invalid, so only point status can take that back. */
  private void recheck(List<Integer> disputed) {
    if (disputed.isEmpty()) {
      ask(FLOATING, any -> finish());
    } else {
      Runnable next = () -> recheck(disputed.subList(1, disputed.size()));
      ask(Cm4Request.ofPoint(disputed.get(0)), any -> next.run(), why -> next.run());
    }
  }

  /** Point status does not say whether the unit monitors, so that is asked on both sides of it. */
  private void readBetweenFloatingStatus(Cm4Request request, ReplyData before) {
    int point = request.point();
    ask(
        request,
        reply ->
            ask(
                FLOATING,
                after -> {
                  state.add(PointStatusFields.readings(point, before, reply, after));
                  finish();
                },
                why -> faultAsUnknown(point, why)));
  }

  private void readWithoutFloatingStatus(Cm4Request request, String why) {
    ask(request, any -> faultAsUnknown(request.point(), why));
  }

  private void faultAsUnknown(int point, String why) {
    state.faultPointStatus(point, "it is not known whether the unit is monitoring, as " + why);
    finish();
  }

  private void ask(Cm4Request request, Consumer<ReplyData> then) {
    ask(request, then, this::fail);
  }

  private void ask(Cm4Request request, Consumer<ReplyData> then, Consumer<String> otherwise) {
    exchange.ask(
        request,
        outcome -> {
          if (outcome instanceof RequestResult.Answered answered) {
            state.update(request, answered.data(), line.now());
            then.accept(answered.data());
          } else {
            otherwise.accept(((RequestResult.Failed) outcome).why());
          }
        });
  }

  private void fail(String why) {
    List<Sample> gathered = state.takeSamples();
    if (gathered.isEmpty()) {
      job.failed(why);
    } else {
      state.add(gathered);
      state.add(job.points().stream().map(point -> Sample.fault(point.name(), why)).toList());
      finish();
    }
  }

  private void finish() {
    job.answered(state.takeSamples());
  }
}
