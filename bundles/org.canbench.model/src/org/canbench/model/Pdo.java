package org.canbench.model;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A PDO, by its place in the dictionary.
 *
 * @param number counted from 0
 */
public record Pdo(boolean transmit, int number) {
  public static final int MOST = 512;

  public static Optional<Pdo> ofCommunication(int index) {
    return Stream.of(new Pdo(false, index - 0x1400), new Pdo(true, index - 0x1800))
        .filter(pdo -> pdo.number >= 0 && pdo.number < MOST)
        .findFirst();
  }

  public static Optional<Pdo> ofMapping(int index) {
    return ofCommunication(index - MOST);
  }

  /** Reads a name such as TPDO1, in any letter case. */
  public static Optional<Pdo> named(String name) {
    return Optional.of(name.toUpperCase(Locale.ROOT))
        .filter(text -> text.matches("[TR]PDO[1-9]\\d{0,2}"))
        .map(text -> new Pdo(text.startsWith("T"), Integer.parseInt(text.substring(4)) - 1))
        .filter(pdo -> pdo.number < MOST);
  }

  public Address communication(int subIndex) {
    return new Address(communicationIndex(), subIndex);
  }

  public Address mapping(int subIndex) {
    return new Address(mappingIndex(), subIndex);
  }

  public int communicationIndex() {
    return (transmit ? 0x1800 : 0x1400) + number;
  }

  public int mappingIndex() {
    return communicationIndex() + MOST;
  }

  /** The COB-ID of the predefined connection set, which has four in each direction. */
  public String defaultCobId() {
    return number < 4 ? String.format("$NODEID+0x%X", defaultBase()) : "0x80000000";
  }

  /** For the first four, to which the node ID is added. */
  public int defaultBase() {
    return (transmit ? 0x180 : 0x200) + number * 0x100;
  }

  @Override
  public String toString() {
    return (transmit ? "TPDO" : "RPDO") + (number + 1);
  }
}
