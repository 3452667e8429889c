package io.ferrule.bacnet.server.mstp;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The MS/TP Master Node state machine. Every state waits for a length of silence on the line: the
 * caller calls {@link #silenceElapsed} once that has passed, and {@link #frameReceived} for each
 * frame before it. So the node never sends into traffic, and of a backlog of frames only the last
 * can make it send.
 *
 * <p>A node that stops keeps the token for the node that replaces it. No other master may send
 * until it declares the token lost, so no request goes unanswered and this address stays in the
 * ring.
 */
final class MasterNode {
  /** Tno_token and Tslot. */
  private static final long NO_TOKEN = Duration.ofMillis(500).toNanos();

  private static final long SLOT = Duration.ofMillis(10).toNanos();

  /** How long a kept token is valid: Tno_token, less the delay that an adapter may add. */
  static final long KEPT_TOKEN = Duration.ofMillis(450).toNanos();

  /** Treply_timeout at its longest, and Treply_delay. */
  private static final long REPLY_TIMEOUT = Duration.ofMillis(300).toNanos();

  private static final long REPLY_DELAY_LIMIT = Duration.ofMillis(250).toNanos();

  /** Tturnaround is 40 bit times. */
  private static final int TURNAROUND_CHARACTERS = 4;

  /** Sends the node's frames, and is told of its events. */
  interface NodeListener {
    void transmit(MstpFrame frame);

    /** Another master has passed the token. */
    void tokenReceived();

    /** The others pass the token without this node, or there are no others. */
    void leftOut();

    void count(String statistic);
  }

  private enum NodeState {
    /** Another node has the token, or it is lost. */
    IDLE,
    /** Has the token, and waits for Tturnaround. */
    HOLDING,
    /** Has sent a request. */
    AWAITING_REPLY,
    /** Has sent the token, and waits for it to be used. */
    PASSING,
    /** Has sent Poll For Master. */
    POLLING,
    /** Keeps the token for the next node, and has polled its successor to show that it has it. */
    KEEPING,
    /** Has received a request, and waits for the server's reply. */
    ANSWERING,
    /** Has an answer ready, and waits for Tturnaround. */
    RESPONDING
  }

  private final MstpSettings settings;
  private final int mac;
  private final MstpSendQueue sendQueue;
  private final NodeListener listener;
  private NodeState state = NodeState.IDLE;
  private int maxMaster;
  private int next;
  private int polled;
  private int tokens;
  private int frames;
  private boolean repeated;
  private boolean soleMaster;
  private boolean leaving;
  private boolean tokenWaitOver;

  /** What goes out at the end of ANSWERING or RESPONDING. */
  private @Nullable MstpFrame answer;

  /** The server's reply, while that is the answer. */
  private MstpSendQueue.@Nullable QueuedFrame reply;

  MasterNode(
      MstpSettings settings, TokenRingState ring, MstpSendQueue sendQueue, NodeListener listener) {
    this.settings = settings;
    this.mac = settings.mac();
    this.sendQueue = sendQueue;
    this.listener = listener;
    maxMaster = settings.maxMaster();
    next = ring.next();
    polled = ring.polled();
    tokens = ring.tokens();
  }

  TokenRingState ring() {
    return new TokenRingState(next, polled, tokens);
  }

  void setMaxMaster(int address) {
    maxMaster = address;
  }

  /** Whether it has polled every address and no master has answered. */
  boolean soleMaster() {
    return soleMaster;
  }

  /** Whether it is idle, and only watches for a lost token. */
  boolean watching() {
    return state == NodeState.IDLE;
  }

  /** The silence, in nanoseconds, after which {@link #silenceElapsed} is due. */
  long silenceTimeout(long characterTime) {
    long wait =
        switch (state) {
          case IDLE -> NO_TOKEN + mac * SLOT;
          case HOLDING, RESPONDING -> 0;
          case AWAITING_REPLY -> REPLY_TIMEOUT;
          case PASSING, POLLING, KEEPING -> settings.usageTimeout().toNanos();
          case ANSWERING -> settings.replyDelay().toNanos();
        };
    return Math.max(wait, TURNAROUND_CHARACTERS * characterTime);
  }

  /** Takes a valid frame from another node, which ended {@code age} nanoseconds ago. */
  void frameReceived(MstpFrame frame, long age) {
    boolean mine = frame.destination() == mac;
    boolean answersPoll = mine && frame.type() == MstpFrame.REPLY_TO_POLL;
    if (answersPoll && state == NodeState.KEEPING) {
      hold(0);
    } else if (answersPoll && state == NodeState.POLLING && frame.source() <= maxMaster) {
      next = frame.source();
      polled = mac;
      tokens = 0;
      soleMaster = false;
      hold(settings.maxInfoFrames());
    } else if (mine
        && state == NodeState.AWAITING_REPLY
        && (frame.type() == MstpFrame.DATA || frame.type() == MstpFrame.REPLY_POSTPONED)) {
      hold(frames);
    } else {
      // If there are two tokens, the node that hears the other one gives up its own.
      idle();
      soleMaster = false;
      if (mine) {
        addressed(frame, age);
      }
    }
  }

  /** Too many invalid bytes for a glitch have arrived, so another node is sending. */
  void noiseReceived() {
    if (state != NodeState.POLLING && state != NodeState.AWAITING_REPLY) {
      idle();
    }
  }

  /** Takes the server's reply to the latest request. */
  void reply(MstpSendQueue.QueuedFrame given) {
    if (state != NodeState.ANSWERING) {
      sendQueue.add(given);
      return;
    }
    state = NodeState.RESPONDING;
    if (given.frame().expectsReply()) {
      sendQueue.add(given);
    } else {
      answer = given.frame();
      reply = given;
    }
  }

  void silenceElapsed(long silence) {
    switch (state) {
      case IDLE -> {
        listener.count("tokens-made");
        seekSuccessor(after(mac));
      }
      case HOLDING, KEEPING -> useToken();
      case AWAITING_REPLY -> doneWithToken();
      case PASSING -> tokenUnused();
      case POLLING -> pollUnanswered();
      case ANSWERING, RESPONDING -> respond(silence);
    }
  }

  /** Continues with the token that the previous node kept. */
  void inheritToken() {
    listener.tokenReceived();
    state = NodeState.KEEPING;
  }

  boolean keepsToken() {
    return state == NodeState.KEEPING;
  }

  /** Begins to stop: postpones every reply, and waits for the token in order to keep it. */
  void leave() {
    leaving = true;
    if (state == NodeState.ANSWERING) {
      state = NodeState.RESPONDING;
    }
  }

  /** Allows it to stop without the token. */
  void stopWaitingForToken() {
    tokenWaitOver = true;
  }

  /** Whether it can stop at once without losing the token or an answer. */
  boolean canStop() {
    return state == NodeState.KEEPING
        || (tokenWaitOver && (state == NodeState.IDLE || state == NodeState.PASSING))
        || (next == mac && state != NodeState.RESPONDING);
  }

  private void addressed(MstpFrame frame, long age) {
    boolean fresh = age < settings.usageTimeout().toNanos();
    if (frame.type() == MstpFrame.TOKEN && fresh) {
      listener.tokenReceived();
      hold(0);
    } else if (frame.type() == MstpFrame.POLL_FOR_MASTER && fresh) {
      listener.leftOut();
      prepare(NodeState.RESPONDING, new MstpFrame(MstpFrame.REPLY_TO_POLL, frame.source(), mac));
    } else if (frame.type() == MstpFrame.TEST_REQUEST) {
      prepare(
          NodeState.RESPONDING,
          new MstpFrame(MstpFrame.TEST_RESPONSE, frame.source(), mac, frame.data()));
    } else if (frame.expectsReply() && frame.carriesNpdu()) {
      prepare(
          leaving ? NodeState.RESPONDING : NodeState.ANSWERING,
          new MstpFrame(MstpFrame.REPLY_POSTPONED, frame.source(), mac));
    }
  }

  private void prepare(NodeState then, MstpFrame frame) {
    state = then;
    answer = frame;
  }

  private void respond(long silence) {
    MstpFrame frame = requireNonNull(answer);
    if (silence < REPLY_DELAY_LIMIT) {
      reply = null;
      listener.transmit(frame);
      if (frame.type() == MstpFrame.REPLY_POSTPONED) {
        listener.count("postponed");
      }
    }
    idle();
  }

  /** Goes idle. A reply that was not sent in time is queued until the node has the token. */
  private void idle() {
    state = NodeState.IDLE;
    if (reply != null) {
      sendQueue.add(reply);
    }
    reply = null;
    answer = null;
  }

  private void hold(int framesSent) {
    state = NodeState.HOLDING;
    frames = framesSent;
  }

  private void useToken() {
    MstpFrame frame = leaving || frames >= settings.maxInfoFrames() ? null : sendQueue.poll();
    if (frame == null) {
      doneWithToken();
    } else {
      frames++;
      send(frame, frame.expectsReply() ? NodeState.AWAITING_REPLY : NodeState.HOLDING);
    }
  }

  private void doneWithToken() {
    if (soleMaster) {
      poll(after(polled) == mac ? after(mac) : after(polled));
    } else if (next == mac || next > maxMaster) {
      seekSuccessor(after(mac));
    } else if (leaving) {
      send(new MstpFrame(MstpFrame.POLL_FOR_MASTER, next, mac), NodeState.KEEPING);
    } else if (++tokens < TokenRingState.TOKENS_BETWEEN_POLLS) {
      passToken();
    } else if (after(polled) == next) {
      polled = mac;
      tokens = 0;
      passToken();
    } else {
      // With each token, poll one address between this node and its successor, until all have been
      // polled.
      tokens = TokenRingState.TOKENS_BETWEEN_POLLS;
      poll(after(polled));
    }
  }

  private void tokenUnused() {
    if (repeated) {
      listener.count("successors-lost");
      seekSuccessor(after(next) == mac ? after(mac) : after(next));
    } else {
      listener.count("tokens-repeated");
      passToken();
      repeated = true;
    }
  }

  private void pollUnanswered() {
    if (next != mac) {
      passToken();
    } else if (!soleMaster && after(polled) != mac) {
      poll(after(polled));
    } else {
      soleMaster = true;
      listener.leftOut();
      hold(0);
      useToken();
    }
  }

  private void seekSuccessor(int from) {
    next = mac;
    poll(from);
  }

  private void poll(int address) {
    polled = address;
    send(new MstpFrame(MstpFrame.POLL_FOR_MASTER, address, mac), NodeState.POLLING);
  }

  private void passToken() {
    repeated = false;
    send(new MstpFrame(MstpFrame.TOKEN, next, mac), NodeState.PASSING);
  }

  private void send(MstpFrame frame, NodeState then) {
    state = then;
    listener.transmit(frame);
  }

  private int after(int address) {
    return address >= maxMaster ? 0 : address + 1;
  }
}
