package org.canbench.transport.live;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Names a bus: {@code scheme:place?option=value&flag}.
 *
 * @param place all between the colon and the options, as typed
 */
public record BusUri(String scheme, String place, Map<String, String> options) {
  public static final String LISTEN_ONLY = "listen-only";

  private static final Pattern FORM = Pattern.compile("([A-Za-z][\\w-]+):([^?]+)(?:\\?(.*))?");

  /** Throws an IllegalArgumentException that says what is wrong. */
  public static BusUri parse(String text) {
    Matcher match = FORM.matcher(text.strip());
    if (!match.matches()) {
      throw new IllegalArgumentException(
          "'"
              + text
              + "' is no bus; write one such as socketcan:can0, slcan:COM3, pcan:usb1,"
              + " socketcand://HOST/can0 or sim:FILE");
    }
    Map<String, String> options = new LinkedHashMap<>();
    for (String option : Objects.toString(match.group(3), "").split("&")) {
      String[] parts = option.split("=", 2);
      if (!option.isEmpty()) {
        options.put(parts[0].toLowerCase(Locale.ROOT), parts.length == 2 ? parts[1] : "");
      }
    }
    return new BusUri(
        match.group(1).toLowerCase(Locale.ROOT),
        match.group(2),
        Collections.unmodifiableMap(options));
  }

  public Optional<String> option(String name) {
    return Optional.ofNullable(options.get(name));
  }

  public boolean isListenOnly() {
    return options.containsKey(LISTEN_ONLY);
  }

  /** The same bus, opened so that the adapter neither sends nor acknowledges. */
  public BusUri listeningOnly() {
    return withDefaults(Map.of(LISTEN_ONLY, ""));
  }

  /** Adds those of these options that it does not have. */
  public BusUri withDefaults(Map<String, String> defaults) {
    Map<String, String> more = new LinkedHashMap<>(options);
    defaults.forEach(more::putIfAbsent);
    return new BusUri(scheme, place, Collections.unmodifiableMap(more));
  }

  /** Throws an IllegalArgumentException for any other option. */
  public void allowOptions(String... names) {
    for (String name : options.keySet()) {
      if (!List.of(names).contains(name)) {
        throw new IllegalArgumentException(
            scheme
                + " has no option '"
                + name
                + "'"
                + (names.length == 0 ? "" : "; it has " + String.join(", ", names)));
      }
    }
  }

  @Override
  public String toString() {
    return scheme
        + ":"
        + place
        + (options.isEmpty()
            ? ""
            : options.entrySet().stream()
                .map(
                    option ->
                        option.getKey()
                            + (option.getValue().isEmpty() ? "" : "=" + option.getValue()))
                .collect(Collectors.joining("&", "?", "")));
  }
}
