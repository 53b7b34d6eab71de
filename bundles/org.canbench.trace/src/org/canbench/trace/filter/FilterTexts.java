package org.canbench.trace.filter;

import java.util.ArrayList;
import java.util.List;
import org.canbench.trace.Identifier;
import org.canbench.trace.decode.Meaning;

/** Filters for the frames that have something in common with a given one. */
public final class FilterTexts {
  private static final int MOST_OBJECTS = 8;

  /** {@code label} names what the filter chooses, such as "Node supply". */
  public record Offer(String label, String filter) {}

  private FilterTexts() {}

  /**
   * By its node, its identifier and each of its objects. Numbers mean something only on one bus.
   */
  public static List<Offer> like(Meaning meaning, boolean severalBuses) {
    List<Offer> offers = new ArrayList<>();
    Identifier identifier = meaning.identifier();
    String bus = severalBuses ? " bus=" + quoted(identifier.bus()) : "";
    String name = meaning.label().name();
    String node =
        name.isEmpty()
            ? ""
            : "node="
                + (name.matches("node \\d+|\\d.*")
                    ? Integer.toString(meaning.label().number())
                    : quoted(name));
    if (!node.isEmpty()) {
      offers.add(new Offer("Node " + name.replaceFirst("^node ", ""), node + bus));
    }
    if (identifier.id() == Identifier.MESSAGES) {
      return List.of(new Offer("Instrument " + name, node), new Offer("All Instruments", "scpi"));
    }
    offers.add(
        identifier.id() == Identifier.ERRORS
            ? new Offer("Error Frames", "error" + bus)
            : new Offer(
                "Identifier " + identifier.idText(),
                "id="
                    + identifier.idText()
                    + (identifier.extended() ? " type=extended" : "")
                    + bus));
    meaning.subjects().stream()
        .limit(MOST_OBJECTS)
        .map(
            subject ->
                new Offer(
                    "Object " + nameOf(subject),
                    (node + " object=" + subject.address() + bus).strip()))
        .distinct()
        .forEach(offers::add);
    return offers;
  }

  private static String nameOf(Meaning.Subject subject) {
    String address = subject.address().toString();
    return subject.name().startsWith(address) ? subject.name() : address + " " + subject.name();
  }

  private static String quoted(String name) {
    return name.matches("[\\w.-]+") ? name : '"' + name + '"';
  }
}
