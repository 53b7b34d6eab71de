package org.canbench.transport;

/** How a CAN controller stands, by its error counters. */
public enum ErrorState {
  ACTIVE("error active"),
  WARNING("error warning"),
  PASSIVE("error passive"),
  BUS_OFF("bus-off");

  private final String words;

  ErrorState(String words) {
    this.words = words;
  }

  static ErrorState at(int higherCounter) {
    return higherCounter >= 128 ? PASSIVE : higherCounter >= 96 ? WARNING : ACTIVE;
  }

  @Override
  public String toString() {
    return words;
  }
}
