package org.canbench.transport;

/** What the frames and errors that an adapter has seen suggest about its bus. */
public enum Diagnosis {
  NO_ACKNOWLEDGEMENT(
      "The adapter's errors suggest that no device acknowledges its frames. Check that the devices"
          + " have power, that CAN high and CAN low reach them, and that they use this bit rate"),
  WRONG_BIT_RATE(
      "The adapter's errors suggest a wrong bit rate: something is sending, and no frame can be"
          + " read. 'canbench scan --bitrate auto' looks for the rate"),
  NO_TERMINATION(
      "The adapter's errors suggest missing termination or a short circuit: it cannot read back its"
          + " own bits. Without power, there should be 60 ohms between CAN high and CAN low. If"
          + " there are, check the bit rate"),
  DISTURBED(
      "Frames arrive between the errors, so the bit rate is right. Check the termination, and"
          + " whether the bus carries CAN FD"),
  HEARD("Frames of other devices arrive, so the cable and the bit rate are right"),
  ACKNOWLEDGED(
      "The adapter confirms its frames without errors, which suggests that the cable and the bit"
          + " rate are right");

  private final String advice;

  Diagnosis(String advice) {
    this.advice = advice;
  }

  public boolean isFault() {
    return this != HEARD && this != ACKNOWLEDGED;
  }

  /** Sentences, without the last full stop. */
  @Override
  public String toString() {
    return advice;
  }
}
