package io.ferrule.polling.exponent;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Method;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ExponentForwardingTest {
  /** A default method that is not forwarded would silently replace the driver's own. */
  @Test
  void theWrappersImplementEveryMethodThemselves() {
    assertThat(
            Stream.of(ExponentLink.class, ExponentWork.class)
                .flatMap(type -> Stream.of(type.getMethods())))
        .noneMatch(Method::isDefault);
  }
}
