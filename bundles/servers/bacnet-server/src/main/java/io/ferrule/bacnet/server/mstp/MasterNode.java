package io.ferrule.bacnet.server.mstp;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The state machine of a master node. Every state waits for a length of silence on the line: its
 * owner calls {@link #silenceElapsed} once that has passed, and {@link #frameReceived} for each
 * frame before it. So the node never sends into traffic, and of a backlog of frames only the last
 * can make it send.
 *
 * <p>A node that leaves keeps the token for the one that replaces it. Until the others call that
 * token lost, none of them may send, so none asks in vain or closes the ring around this address.
 */
final class MasterNode {
  /** Tno_token and Tslot. */
  private static final long NO_TOKEN = Duration.ofMillis(500).toNanos();

  private static final long SLOT = Duration.ofMillis(10).toNanos();

  /** How long a kept token is good: Tno_token, less what an adapter may add. */
  static final long KEPT_TOKEN = Duration.ofMillis(450).toNanos();

  /** Treply_timeout at its longest, and Treply_delay. */
  private static final long REPLY_TIMEOUT = Duration.ofMillis(300).toNanos();

  private static final long REPLY_DELAY_LIMIT = Duration.ofMillis(250).toNanos();

  /** Tturnaround is 40 bit times. */
  private static final int TURNAROUND_CHARACTERS = 4;

  /** What the node does and tells. */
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
    /** Has the token, and lets the line turn around. */
    HOLDING,
    /** Has sent a request. */
    AWAITING_REPLY,
    /** Has sent the token, and waits for it to be used. */
    PASSING,
    /** Has sent Poll For Master. */
    POLLING,
    /** Keeps the token for the next node, and has polled its successor to show that it has it. */
    KEEPING,
    /** Owes a reply, which the server has yet to give. */
    ANSWERING,
    /** Has an answer ready, and lets the line turn around. */
    RESPONDING
  }

  private final MstpSettings settings;
  private final int mac;
  private final MstpSendQueue sendQueue;
  private final NodeListener listener;
  private NodeState state = NodeState.IDLE;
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
    next = ring.next();
    polled = ring.polled();
    tokens = ring.tokens();
  }

  TokenRingState ring() {
    return new TokenRingState(next, polled, tokens);
  }

  /** It has asked every address, and no master has answered. */
  boolean soleMaster() {
    return soleMaster;
  }

  /** It has no part in what is going on, and only watches for a lost token. */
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

  /** A good frame of another node, which ended so long ago. */
  void frameReceived(MstpFrame frame, long age) {
    boolean mine = frame.destination() == mac;
    boolean answersPoll = mine && frame.type() == MstpFrame.REPLY_TO_POLL;
    if (answersPoll && state == NodeState.KEEPING) {
      hold(0);
    } else if (answersPoll
        && state == NodeState.POLLING
        && frame.source() <= settings.maxMaster()) {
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
      // With two tokens about, whoever hears the other gives up its own.
      idle();
      soleMaster = false;
      if (mine) {
        addressed(frame, age);
      }
    }
  }

  /** More than a glitch that is no frame: somebody else is sending. */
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

  /** Goes on with the token that the node before it kept. */
  void inheritToken() {
    listener.tokenReceived();
    state = NodeState.KEEPING;
  }

  boolean keepsToken() {
    return state == NodeState.KEEPING;
  }

  /** From now on it postpones every reply, and waits for the token in order to keep it. */
  void leave() {
    leaving = true;
    if (state == NodeState.ANSWERING) {
      state = NodeState.RESPONDING;
    }
  }

  /** It is to leave without the token, unless it has that. */
  void stopWaitingForToken() {
    tokenWaitOver = true;
  }

  /** Whether it can go now without losing the token or an answer. */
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

  /** A reply that has missed its moment waits for the token. */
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
    } else if (next == mac) {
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
      // One address of the gap before the successor with each token, until all have been asked.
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
    return (address + 1) % (settings.maxMaster() + 1);
  }
}
