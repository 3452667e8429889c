package io.ferrule.s7.station;

import io.ferrule.api.port.Channel;
import io.ferrule.api.port.Loop;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Predicate;

/** The sessions on one port, and the note that hands them over to the port's next holder. */
final class MasterSessions {
  /** Each takes about a kilobyte at worst, so this many fit a note. */
  private static final int MAX_SESSIONS = 56;

  private static final String NOTE = "ppi-stations/1";

  private final Map<SessionKey, MasterSession> all = new LinkedHashMap<>(16, 0.75f, true);
  private final Loop loop;
  private final Runnable finished;

  /**
   * Identifies a session. Only an accepted TCP connection has a client name; on other ports a
   * session survives when the channel is reopened.
   */
  record SessionKey(String client, int station, int master) {
    static String client(Channel channel) {
      return channel.medium() == Channel.Medium.ACCEPTED ? channel.label() : "";
    }
  }

  MasterSessions(Loop loop, Runnable finished) {
    this.loop = loop;
    this.finished = finished;
  }

  /** Finds or creates a session. At the limit, the least recently used one is removed. */
  MasterSession of(SessionKey key) {
    if (all.size() == MAX_SESSIONS && !all.containsKey(key)) {
      remove(all.keySet().iterator().next()::equals);
    }
    return all.computeIfAbsent(key, absent -> new MasterSession(loop, finished));
  }

  Optional<MasterSession> find(SessionKey key) {
    return Optional.ofNullable(all.get(key));
  }

  void remove(Predicate<SessionKey> which) {
    forEach(
        (key, session) -> {
          if (which.test(key)) {
            session.abandonWrite();
          }
        });
    all.keySet().removeIf(which);
  }

  void forEach(BiConsumer<SessionKey, MasterSession> action) {
    all.forEach(action);
  }

  boolean writing() {
    return all.values().stream().anyMatch(MasterSession::writing);
  }

  byte[] save() {
    ByteArrayOutputStream note = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(note)) {
      out.writeUTF(NOTE);
      for (Map.Entry<SessionKey, MasterSession> entry : all.entrySet()) {
        out.writeUTF(entry.getKey().client());
        out.writeByte(entry.getKey().station());
        out.writeByte(entry.getKey().master());
        entry.getValue().save(out);
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return note.toByteArray();
  }

  /** Takes over a note; one that another protocol left is ignored. */
  void load(byte[] note) {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(note))) {
      if (in.readUTF().equals(NOTE)) {
        while (in.available() > 0) {
          of(new SessionKey(in.readUTF(), in.readUnsignedByte(), in.readUnsignedByte())).load(in);
        }
      }
    } catch (IOException foreign) {
      all.clear();
    }
  }
}
