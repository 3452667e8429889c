package io.ferrule.web;

import static io.ferrule.internal.user.UserRole.ADMIN;
import static io.ferrule.internal.user.UserRole.OPERATOR;
import static io.ferrule.internal.user.UserRole.VIEWER;
import static io.ferrule.web.LoginThrottle.LoginResult.RIGHT;
import static io.ferrule.web.LoginThrottle.LoginResult.WAIT;
import static io.ferrule.web.LoginThrottle.LoginResult.WRONG;
import static io.ferrule.web.PasswordHashTest.PASSWD;
import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.web.LoginThrottle.LoginResult;
import io.ferrule.web.PasswordCheck.CheckedLogin;
import io.ferrule.web.UserRoutes.RequestUser;
import io.ferrule.web.UserRoutes.RouteAnswer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The users' file, the check of a login, and the routes that change users. */
class UsersTest {
  private static final RequestUser BOSS = new RequestUser("admin", ADMIN, "10.0.0.1");
  private static final RequestUser MARIA = new RequestUser("maria", OPERATOR, "10.0.0.2");

  private final List<String> warnings = new ArrayList<>();
  private Path file;
  private Path adminFile;
  private PasswordCheck passwords;
  private UserRoutes routes;
  private int hashes;

  @BeforeEach
  void start(@TempDir Path etc) throws IOException {
    adminFile = Files.writeString(etc.resolve("console.password"), "first one\n");
    file = Files.writeString(etc.resolve("console.users"), "maria:operator:" + PASSWD + "\n");
    UserStore store = new UserStore(new PasswordFile(adminFile), warnings::add);
    passwords =
        new PasswordCheck(
            store,
            (hash, password) -> {
              hashes++;
              return !hash.equals(PasswordHash.NOBODY) && hash.matches(password);
            },
            () -> 0);
    routes = new UserRoutes(store, passwords);
  }

  private LoginResult login(String name, String password) throws InvalidSettingException {
    return passwords.check(name, password, "10.0.0.9").result();
  }

  private RouteAnswer post(String route, Map<String, String> fields, RequestUser user) {
    return routes.answer("POST " + route + ".json", fields, user);
  }

  @Test
  void aScrapeCostsOneHashWithARightOrAnOldPassword() throws Exception {
    for (int scrape = 0; scrape < 50; scrape++) {
      assertThat(login("maria", "passwd")).isEqualTo(RIGHT);
      assertThat(login("maria", "an old one")).isEqualTo(WRONG);
    }
    assertThat(hashes).isEqualTo(2);
  }

  @Test
  void aClientThatMustWaitCostsNoHash() throws Exception {
    for (int guess = 0; guess < 50; guess++) {
      assertThat(login(guess % 2 == 0 ? "maria" : "nobody", "guess" + guess))
          .isEqualTo(guess < 10 ? WRONG : WAIT);
    }
    assertThat(hashes).isEqualTo(10);
    assertThat(passwords.check("maria", "passwd", "10.0.0.8").result()).isEqualTo(RIGHT);
  }

  @Test
  void aNewRoleAndADeletionReachAUserWhoIsLoggedIn() throws Exception {
    assertThat(passwords.check("maria", "passwd", "a"))
        .isEqualTo(new CheckedLogin(RIGHT, OPERATOR));
    post("edit", Map.of("name", "maria", "role", "viewer"), BOSS);
    assertThat(passwords.check("maria", "passwd", "a")).isEqualTo(new CheckedLogin(RIGHT, VIEWER));
    post("delete", Map.of("name", "maria"), BOSS);
    assertThat(login("maria", "passwd")).isEqualTo(WRONG);
  }

  @Test
  void aUserChangesTheirOwnPasswordOnlyWithTheCurrentOne() throws Exception {
    assertThat(post("password", Map.of("current", "other", "password", "größer:als"), MARIA))
        .isEqualTo(RouteAnswer.error(422, "the current password is wrong; nothing was changed"));
    assertThat(login("maria", "passwd")).isEqualTo(RIGHT);

    post("password", Map.of("current", "passwd", "password", "größer:als"), MARIA);

    assertThat(login("maria", "passwd")).isEqualTo(WRONG);
    assertThat(login("maria", "größer:als")).isEqualTo(RIGHT);
    assertThat(file).content().matches("maria:operator:pbkdf2-sha256:100000:\\w{32}:\\w{64}\n");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
  }

  @Test
  void adminsFileHoldsAHashAfterAChangeAndStillTakesAPlainPassword() throws Exception {
    assertThat(login("admin", "first one")).isEqualTo(RIGHT);
    post("password", Map.of("current", "first one", "password", "second one"), BOSS);
    String stored = Files.readString(adminFile).strip();

    assertThat(stored).startsWith("pbkdf2-sha256:");
    assertThat(List.of(login("admin", "first one"), login("admin", stored))).containsOnly(WRONG);
    assertThat(login("admin", "second one")).isEqualTo(RIGHT);

    Files.writeString(adminFile, "forgot it\n");
    assertThat(login("admin", "second one")).isEqualTo(WRONG);
    assertThat(login("admin", "forgot it")).isEqualTo(RIGHT);
  }

  @Test
  void aFaultyLineIsNamedOnceAndKeptAndShutsOutNobodyElse() throws Exception {
    Files.writeString(
        file,
        "\uFEFF# night shift\r\nli:root:%s\r\nadmin:viewer:%<s\r\nmaria:viewer:%<s\r\n"
            .formatted(PASSWD));

    assertThat(List.of(login("li", "passwd"), login("admin", "passwd"), login("maria", "passwd")))
        .containsExactly(WRONG, WRONG, RIGHT);
    assertThat(warnings)
        .map(warning -> warning.substring(0, warning.indexOf(';')))
        .containsExactly(file + ":2: ignored", file + ":3: ignored");
    post("delete", Map.of("name", "maria"), BOSS);
    assertThat(file).content().contains("# night shift", "li:root:").doesNotContain("maria");
  }

  @ParameterizedTest
  @CsvSource({
    "add, Maria, viewer, long enough, already a user",
    "add, ADMIN, viewer, long enough, already a user",
    "add, a:admin, viewer, long enough, name: expected",
    "add, li, root, long enough, role: expected",
    "add, li, viewer, short, password: expected 8 to 128",
    "edit, maria, admin, long enough, either role or password",
    "delete, maria, admin, long enough, not known"
  })
  void aBadRequestChangesNothing(
      String route, String name, String role, String password, String message) {
    RouteAnswer answer =
        post(route, Map.of("name", name, "role", role, "password", password), BOSS);

    assertThat(answer.status()).isEqualTo(422);
    assertThat(answer.body().toString()).contains(message);
    assertThat(file).hasContent("maria:operator:" + PASSWD);
  }

  @Test
  void adminStaysAndTheNumberOfUsersIsLimited() throws IOException {
    assertThat(post("delete", Map.of("name", "admin"), BOSS).status()).isEqualTo(422);
    assertThat(post("edit", Map.of("name", "admin", "role", "viewer"), BOSS).status())
        .isEqualTo(422);

    Files.write(
        file, IntStream.range(0, 100).mapToObj(i -> "u" + i + ":viewer:" + PASSWD).toList());
    assertThat(post("add", Map.of("name", "li", "role", "viewer", "password", "12345678"), BOSS))
        .isEqualTo(RouteAnswer.error(422, "there are 100 users, which is the limit"));
  }

  @Test
  void onlyAnAdminManagesUsers() {
    for (String route : List.of("GET list", "POST add", "POST edit", "POST delete")) {
      assertThat(routes.answer(route + ".json", Map.of("name", "maria", "role", "admin"), MARIA))
          .isEqualTo(
              RouteAnswer.error(403, "this needs the role admin, and maria has the role operator"));
    }
  }
}
