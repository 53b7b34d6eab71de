package org.canbench.commissioning;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.canopen.CobId;
import org.canbench.canopen.pdo.PdoLimits;
import org.canbench.canopen.pdo.PdoMapping;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.canopen.pdo.RemotePdo;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;

/** PDOs in words, with the names of a dictionary. */
public record PdoText(ObjectDictionary dictionary) {
  private static final String ABSENT = "absent";

  public static String id(CobId id) {
    return "0x"
        + id.frame().idText()
        + (id.allowsRemoteRequest() ? "" : ", no RTR")
        + (id.isValid() ? "" : ", off");
  }

  public static String type(int type) {
    return type
        + switch (type) {
          case 0 -> " (at SYNC after a change)";
          case 1 -> " (every SYNC)";
          case PdoSettings.SAMPLED_ON_SYNC -> " (on request, sampled at SYNC)";
          case PdoSettings.ON_REQUEST -> " (on request)";
          case PdoSettings.ON_EVENT, PdoSettings.ON_PROFILE_EVENT -> " (on event)";
          default ->
              type <= PdoSettings.LAST_SYNCHRONOUS ? " (every " + type + " SYNCs)" : " (reserved)";
        };
  }

  public static String inhibit(PdoSettings settings) {
    return text(
        settings.inhibitTime(),
        steps -> BigDecimal.valueOf(steps, 1).stripTrailingZeros().toPlainString() + " ms");
  }

  static String timer(PdoSettings settings) {
    return text(settings.eventTimer(), millis -> millis + " ms");
  }

  static String syncStart(PdoSettings settings) {
    return text(settings.syncStart(), Integer::toString);
  }

  private static String text(OptionalInt number, IntFunction<String> words) {
    return number.isPresent() ? words.apply(number.getAsInt()) : ABSENT;
  }

  public String name(PdoMapping.Item item) {
    return item.isDummy()
        ? "gap"
        : dictionary.entry(item.address()).map(DictionaryEntry::name).orElse("");
  }

  String mapping(PdoMapping mapping) {
    return mapping.items().isEmpty()
        ? "nothing"
        : mapping.items().stream()
            .map(item -> (item.address() + "/" + item.bits() + " " + name(item)).strip())
            .collect(Collectors.joining(", "));
  }

  /** A heading, and a line for each object with its bits. */
  public List<String> lines(Pdo pdo, RemotePdo.Reading reading) {
    PdoSettings settings = reading.settings();
    List<String> lines =
        new ArrayList<>(
            List.of(
                pdo
                    + ": "
                    + id(settings.cobId())
                    + ", type "
                    + type(settings.transmissionType())
                    + (settings.inhibitTime().orElse(0) > 0
                        ? ", inhibit time " + inhibit(settings)
                        : "")
                    + (settings.eventTimer().orElse(0) > 0
                        ? ", event timer " + timer(settings)
                        : "")
                    + (settings.syncStart().orElse(0) > 0
                        ? ", SYNC start " + syncStart(settings)
                        : "")
                    + (new PdoLimits(dictionary, pdo).isFixed() ? ", fixed mapping" : "")));
    int position = 0;
    for (PdoMapping.Item item : settings.mapping().items()) {
      lines.add(
          String.format(
                  "  bits %2d to %2d  %s  %s",
                  position, position + item.bits() - 1, item.address(), name(item))
              .stripTrailing());
      position += item.bits();
    }
    Stream.concat(
            Stream.of("it counts " + reading.count() + " objects, more than it can hold")
                .filter(text -> reading.lacksItems()),
            new PdoLimits(dictionary, pdo).faultsOf(settings.mapping()).stream())
        .forEach(fault -> lines.add("  warning: this mapping cannot be: " + fault));
    reading
        .unanswered()
        .forEach(address -> lines.add("  " + address + " got no answer, not even an abort"));
    return lines;
  }
}
