package io.ferrule.console.access;

import static io.ferrule.internal.user.UserRole.ADMIN;
import static io.ferrule.internal.user.UserRole.OPERATOR;
import static io.ferrule.internal.user.UserRole.VIEWER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.reflect.Proxy;
import java.util.Map;
import javax.servlet.http.HttpServletRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ConsoleUserTest {
  /** The keys are those of attributes and headers, and the names of methods without arguments. */
  private static ConsoleUser user(Map<String, Object> request) {
    return ConsoleUser.of(
        (HttpServletRequest)
            Proxy.newProxyInstance(
                ConsoleUserTest.class.getClassLoader(),
                new Class<?>[] {HttpServletRequest.class},
                (self, method, args) -> request.get(args == null ? method.getName() : args[0])));
  }

  /** These are admin:admin, also without its padding, and boss:admin. */
  @ParameterizedTest
  @ValueSource(
      strings = {"Basic YWRtaW46YWRtaW4=", "basic  YWRtaW46YWRtaW4", "Basic Ym9zczphZG1pbg=="})
  void felixsStockPasswordMayOnlyLook(String header) {
    ConsoleUser user = user(Map.of("getRemoteUser", "admin", "Authorization", header));

    assertThat(user.role()).isEqualTo(VIEWER);
    assertThatThrownBy(() -> user.require(OPERATOR))
        .hasMessageContainingAll("stock password", "OSGi Management Console");
  }

  @Test
  void aHostsOwnPasswordMayDoEverything() {
    assertThat(user(Map.of("getRemoteUser", "admin", "Authorization", "Basic YWRtaW46czNjcmV0")))
        .isEqualTo(new ConsoleUser("admin", ADMIN, false, ""));
  }

  @Test
  void aHostWithoutALoginMayOnlyLook() {
    assertThatThrownBy(() -> user(Map.of()).require(OPERATOR)).hasMessageContaining("no login");
  }

  @Test
  void anUnknownRoleIsAViewersAndAnUndeclaredPostIsAnAdmins() {
    assertThat(user(Map.of("getRemoteUser", "li", "io.ferrule.role", "root")).role())
        .isEqualTo(VIEWER);
    assertThat(RouteRoles.toPost("some-later-route.json")).isEqualTo(ADMIN);
  }
}
