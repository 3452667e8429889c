package io.ferrule.itests.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.ferrule.itests.model.sequence.Sequence;
import org.junit.jupiter.api.Test;

/** Short sequences for known faults. They stay the same when the generator changes. */
class FoundSequencesTest {

  @Test
  void onePassingRefusalDoesNotTearACounter() {
    keepsEveryPromise(
        """
        plant modbus-rtu modbus-tcp
        +3120 fault a refuse read
        +60 read panel a/word2 4
        """);
  }

  @Test
  void aCommandInProgressDoesNotHideThatAnOutputDiffers() {
    keepsEveryPromise(
        """
        plant modbus-rtu modbus-rtu
        +1 command a/out 8 103
        +320 change a/out 1140
        +4856 command a/out 16 106
        +0 read bms a/out 1
        """);
  }

  @Test
  void aReadWaitsForAnAcceptedWriteThatIsQueuedBehindARamp() {
    keepsEveryPromise(
        """
        plant ptp modbus-tcp
        +3805 write rtu a/ramp 102 100
        +150 retry rtu
        +150 write accepted a/held 100 104
        +1 read accepted a/held 1
        """);
  }

  @Test
  void aCommandThatTimedOutFillsNoSlot() {
    keepsEveryPromise(
        """
        plant ptp-tcp ptp
        +0 dead a 2000
        +20 command a/out 8 100
        +5000 command a/out 16 101
        """);
  }

  @Test
  void theRetryOfALostReleaseIsSent() {
    keepsEveryPromise(
        """
        plant ptp ppi
        +0 command a/out 8 100
        +600 fault a lose-request write
        +0 release a/out 8
        +2500 retry bms
        """);
  }

  @Test
  void overlappingQueriesDoNotTearACounter() {
    keepsEveryPromise(
        """
        plant ppi ppi
        +500 read tcp a/word0 2
        +300 change a/word0 1000
        +0 read tcp a/word1 2
        """);
  }

  @Test
  void theSameValueTooSoonIsNotConfirmedUnsent() {
    keepsEveryPromise(
        """
        plant modbus-tcp ppi
        +0 write tcp a/pulse 5
        +200 write tcp a/pulse 5
        """);
  }

  @Test
  void aNewBoxGetsNoWriteAndNoValueOfTheOldOne() {
    keepsEveryPromise(
        """
        plant modbus-tcp ppi
        +0 write tcp a/held 105
        +1100 edit a port
        +5 read tcp a/temp 1
        """);
  }

  private static void keepsEveryPromise(String sequence) {
    assertThat(Run.play(Sequence.parse(sequence)).violations()).isEmpty();
  }
}
