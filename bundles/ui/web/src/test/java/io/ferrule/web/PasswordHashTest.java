package io.ferrule.web;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PasswordHashTest {
  /** The first test vector of RFC 7914, section 11: "passwd", "salt" and one iteration. */
  static final String PASSWD =
      "pbkdf2-sha256:1:73616c74:55ac046e56e3089fec1691c22544b605f94185216dde0465e68b9d57c20dacbc";

  @Test
  void matchesThePublishedVectorAndNothingElse() {
    PasswordHash hash = PasswordHash.parse(PASSWD).orElseThrow();

    assertThat(hash.matches("passwd")).isTrue();
    assertThat(hash.matches("Passwd")).isFalse();
    assertThat(hash.matches("")).isFalse();
    assertThat(hash.text()).isEqualTo(PASSWD);
  }

  @Test
  void aDamagedHashIsNotRead() {
    for (int length = 0; length < PASSWD.length(); length++) {
      assertThat(PasswordHash.parse(PASSWD.substring(0, length))).isEmpty();
    }
    assertThat(PasswordHash.parse(PASSWD.replace(":1:", ":0:"))).isEmpty();
    assertThat(PasswordHash.parse(PASSWD.replace(":1:", ":999999999:"))).isEmpty();
  }
}
