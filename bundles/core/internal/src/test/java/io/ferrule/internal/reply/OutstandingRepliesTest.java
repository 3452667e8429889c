package io.ferrule.internal.reply;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class OutstandingRepliesTest {
  private final OutstandingReplies<String> replies = new OutstandingReplies<>(4);

  @BeforeEach
  void sendThreeRequests() {
    replies.add("a1", 100);
    replies.add("b1", 300);
    replies.add("a2", 200);
  }

  @Test
  void eachRequestExpiresAtItsOwnDeadline() {
    replies.expire(99);
    assertThat(shown()).containsExactly("a1@100", "b1@300", "a2@200");
    replies.expire(200);
    assertThat(shown()).containsExactly("b1@300");
  }

  @Test
  void beyondTheLimitTheOldestIsForgotten() {
    replies.add("c1", 400);
    assertThat(shown()).hasSize(4);
    replies.add("c2", 50);
    assertThat(shown()).containsExactly("b1@300", "a2@200", "c1@400", "c2@50");
  }

  @Test
  void theTimeLeftIsThatOfTheLastDeadlineAndNeverNegative() {
    assertThat(replies.timeLeft(120)).isEqualTo(180);
    assertThat(replies.timeLeft(500)).isZero();
  }

  @Test
  void requestsAreFoundOldestFirst() {
    assertThat(replies.matching(request -> request.startsWith("a"))).containsExactly("a1", "a2");
    assertThat(replies.anyMatch("b1"::equals)).isTrue();
    assertThat(replies.anyMatch("c1"::equals)).isFalse();
  }

  @Test
  void oneReplyRemovesOnlyTheOldestRequestThatItFits() {
    replies.removeOldest("c1"::equals);
    replies.removeOldest(request -> request.startsWith("a"));
    assertThat(shown()).containsExactly("b1@300", "a2@200");
  }

  @Test
  void aReplyInOrderAlsoRemovesTheOlderRequests() {
    replies.removeThrough(1);
    assertThat(shown()).containsExactly("a2@200");
  }

  @Test
  void requestsCanBeChangedInPlaceOrRemovedTogether() {
    replies.set(1, "b2", 250);
    replies.replaceAll(request -> request + "!");
    assertThat(shown()).containsExactly("a1!@100", "b2!@250", "a2!@200");
    replies.removeIf(request -> request.startsWith("a"));
    assertThat(shown()).containsExactly("b2!@250");
  }

  @Test
  void shorteningNeverMakesADeadlineLater() {
    replies.shorten(request -> request.startsWith("a"), 150);
    assertThat(shown()).containsExactly("a1@100", "b1@300", "a2@150");
  }

  @Test
  void aDeadlineMayLieBeyondTheWrapOfTheClock() {
    long now = Long.MAX_VALUE - 10;
    OutstandingReplies<String> wrapping = new OutstandingReplies<>(1);
    wrapping.add("a", now + 100);
    wrapping.expire(now);
    assertThat(wrapping.timeLeft(now)).isEqualTo(100);
    wrapping.shorten(any -> true, now + 5);
    assertThat(wrapping.timeLeft(now)).isEqualTo(5);
    wrapping.expire(now + 20);
    assertThat(wrapping.entries()).isEmpty();
  }

  private List<String> shown() {
    return replies.entries().stream()
        .map(entry -> entry.request() + "@" + entry.deadline())
        .toList();
  }
}
