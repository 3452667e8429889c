package io.ferrule.cm4;

import io.ferrule.api.event.Sample;
import io.ferrule.cm4.Conversation.Outcome;
import io.ferrule.polling.FieldPoint;
import io.ferrule.polling.Job;
import io.ferrule.polling.Line;
import java.util.List;
import java.util.function.Consumer;

/** The questions that one read takes. Raw points take one; readings need the monitor's word too. */
final class Inquiry {
  private static final Request FLOATING = Request.of(Command.FLOATING);

  private final Job.Read<Source> job;
  private final Conversation conversation;
  private final Evidence evidence;
  private final Line line;

  Inquiry(Job.Read<Source> job, Conversation conversation, Evidence evidence, Line line) {
    this.job = job;
    this.conversation = conversation;
    this.evidence = evidence;
    this.line = line;
  }

  void start() {
    // What a broken-off read had gathered is too old to publish now.
    evidence.takeSamples();
    Request request = job.points().get(0).address().request();
    List<Integer> gasPoints =
        job.points().stream()
            .map(FieldPoint::address)
            .map(Source::gasPoint)
            .filter(point -> point != 0)
            .distinct()
            .toList();
    if (gasPoints.isEmpty()) {
      ask(request, any -> finish());
    } else if (request.equals(FLOATING)) {
      recheck(gasPoints.stream().filter(evidence::disputed).toList());
    } else {
      evidence
          .freshFloating(line.now())
          .ifPresentOrElse(
              before -> bracket(request, before),
              () -> ask(FLOATING, before -> bracket(request, before), why -> alone(request, why)));
    }
  }

  /** Floating status cannot call a point invalid, so only point status can take that back. */
  private void recheck(List<Integer> disputed) {
    if (disputed.isEmpty()) {
      ask(FLOATING, any -> finish());
    } else {
      Runnable next = () -> recheck(disputed.subList(1, disputed.size()));
      ask(Request.ofPoint(disputed.get(0)), any -> next.run(), why -> next.run());
    }
  }

  /** Point status does not say whether the unit monitors, so that is asked on both sides of it. */
  private void bracket(Request request, Data before) {
    int point = request.point();
    ask(
        request,
        reply ->
            ask(
                FLOATING,
                after -> {
                  evidence.add(PointStatus.readings(point, before, reply, after));
                  finish();
                },
                why -> unproven(point, why)));
  }

  private void alone(Request request, String why) {
    ask(request, any -> unproven(request.point(), why));
  }

  private void unproven(int point, String why) {
    evidence.faultPointStatus(point, "it is not known whether the unit is monitoring, as " + why);
    finish();
  }

  private void ask(Request request, Consumer<Data> then) {
    ask(request, then, this::fail);
  }

  private void ask(Request request, Consumer<Data> then, Consumer<String> otherwise) {
    conversation.ask(
        request,
        outcome -> {
          if (outcome instanceof Outcome.Answered answered) {
            evidence.heard(request, answered.data(), line.now());
            then.accept(answered.data());
          } else {
            otherwise.accept(((Outcome.Failed) outcome).why());
          }
        });
  }

  private void fail(String why) {
    List<Sample> gathered = evidence.takeSamples();
    if (gathered.isEmpty()) {
      job.failed(why);
    } else {
      evidence.add(gathered);
      evidence.add(job.points().stream().map(point -> Sample.fault(point.name(), why)).toList());
      finish();
    }
  }

  private void finish() {
    job.answered(evidence.takeSamples());
  }
}
