package io.ferrule.runtime.control;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.CharRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

class ControlRequestTest {

  @Test
  void wordsArePartedByNul() {
    assertThat(new ControlRequest("a", List.of("b c", "")).encode())
        .containsExactly('a', 0, 'b', ' ', 'c', 0);
  }

  @Property(seed = "1", tries = 100)
  void anyArgumentsArriveAsGiven(
      @ForAll @Size(max = 5) List<@CharRange(from = 1, to = 0x2FFF) String> args) {
    ControlRequest request = new ControlRequest("trace", args);

    assertThat(ControlRequest.decode(request.encode())).isEqualTo(request);
  }
}
