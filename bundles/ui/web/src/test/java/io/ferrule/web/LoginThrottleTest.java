package io.ferrule.web;

import static io.ferrule.web.LoginThrottle.LoginResult.RIGHT;
import static io.ferrule.web.LoginThrottle.LoginResult.WAIT;
import static io.ferrule.web.LoginThrottle.LoginResult.WRONG;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.web.LoginThrottle.LoginResult;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LoginThrottleTest {
  private final LoginThrottle throttle = new LoginThrottle();
  private int guesses;

  private LoginResult logIn(String client, String password, long millis) {
    return throttle.check(
        client, password, password.equals("right"), TimeUnit.MILLISECONDS.toNanos(millis));
  }

  private List<LoginResult> guess(String client, int times, long millis) {
    return IntStream.range(0, times).mapToObj(i -> logIn(client, "g" + guesses++, millis)).toList();
  }

  @Test
  void afterTenGuessesOneIsAnsweredInFiveSeconds() {
    assertThat(guess("a", 10, 0)).containsOnly(WRONG);
    assertThat(guess("a", 100, 4999)).containsOnly(WAIT);
    assertThat(guess("a", 2, 5000)).containsExactly(WRONG, WAIT);
    assertThat(guess("a", 2, 10_000)).containsExactly(WRONG, WAIT);
  }

  @Test
  void theRightPasswordWaitsTooButNoLongerThanFiveSeconds() {
    guess("a", 1000, 0);
    assertThat(logIn("a", "right", 4999)).isEqualTo(WAIT);
    assertThat(logIn("a", "right", 5000)).isEqualTo(RIGHT);
    assertThat(logIn("a", "right", 5000)).isEqualTo(RIGHT);
  }

  @Test
  void aLoginBuysNoGuessesForOthersAtTheSameAddress() {
    guess("a", 9, 0);
    assertThat(logIn("a", "right", 0)).isEqualTo(RIGHT);
    assertThat(guess("a", 2, 0)).containsExactly(WRONG, WAIT);
  }

  @Test
  void anotherAddressIsNotHeldUp() {
    guess("a", 1000, 0);
    assertThat(logIn("b", "right", 0)).isEqualTo(RIGHT);
  }

  @Test
  void aPageThatRepeatsAnOldPasswordHoldsNobodyUp() {
    for (int millis = 0; millis < 60_000; millis += 100) {
      assertThat(logIn("a", "old", millis)).isEqualTo(WRONG);
      assertThat(logIn("a", "right", millis)).isEqualTo(RIGHT);
    }
  }

  @Test
  void addressesBeyondTheLimitShareOneAllowanceUntilThereIsRoom() {
    List<LoginResult> verdicts =
        IntStream.range(0, 1000).mapToObj(i -> guess("client" + i, 1, 0).get(0)).toList();
    assertThat(verdicts).filteredOn(WRONG::equals).hasSize(256 + 10);
    assertThat(logIn("late", "right", 5000)).isEqualTo(RIGHT);
  }
}
