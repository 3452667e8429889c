package io.ferrule.bacnet.server.service;

import io.ferrule.bacnet.server.layout.Layout;
import io.ferrule.bacnet.server.layout.Node;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Which devices there are, and which of them may speak. */
final class Voices {
  private final Presence presence;
  private final CommunicationControl control;
  private @Nullable Layout layout;

  Voices(Presence presence, CommunicationControl control) {
    this.presence = presence;
    this.control = control;
  }

  void follow(Layout next) {
    layout = next;
    presence.follow(next);
    control.keepOnly(next);
  }

  /** Nothing is served before there is one. */
  Layout layout() {
    return Objects.requireNonNull(layout);
  }

  boolean mayAnswer(Node node) {
    return presence.isPresent(node) && control.mayAnswer(node);
  }

  boolean mayInitiate(Node node) {
    return presence.isPresent(node) && control.mayInitiate(node);
  }
}
