package io.ferrule.itests;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * How a program ended.
 *
 * @param output stdout and stderr together
 */
public record ProgramResult(int exit, String output) {

  /** Fails the test, showing the output, unless the exit status is 0. */
  public ProgramResult succeeded() {
    return exited(0);
  }

  public ProgramResult exited(int expected) {
    assertThat(exit).as("exit status; the output was:%n%s", output).isEqualTo(expected);
    return this;
  }
}
