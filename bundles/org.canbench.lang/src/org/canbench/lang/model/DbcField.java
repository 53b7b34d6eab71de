package org.canbench.lang.model;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.canbench.device.dbc.DbcMessage;
import org.canbench.device.dbc.DbcSignal;
import org.canbench.device.value.Units;

/** Writes one signal of a DBC file as the field of a frame. */
final class DbcField {
  /** The words that cannot be names, and the one that identifiers are computed from. */
  private static final Set<String> RESERVED =
      Set.of(
          ("and await check else expect fail false guard if let nmt not object or print receive"
                  + " require return send sweep true var wait while within address")
              .split(" "));

  /** A DBC file's g is an acceleration as often as a mass, and its F a temperature. */
  private static final Map<String, String> SPELLINGS =
      Map.of(
          "g",
          "",
          "f",
          "",
          "rpm",
          "rpm",
          "1/min",
          "rpm",
          "kph",
          "km per h",
          "deg c",
          "°C",
          "degc",
          "°C",
          "℃",
          "°C",
          "°",
          "deg",
          "sec",
          "s");

  private static final BigDecimal LARGEST_LIMIT = new BigDecimal("1e15");

  final String name;
  private final DbcSignal signal;
  private final DbcSignal.Bits bits;
  private final DbcSignal.Scale scale;
  private final boolean j1939;
  private final String unit;
  private final Map<Long, String> choices = new LinkedHashMap<>();
  private String enumeration = "";

  DbcField(DbcSignal signal, String name, DbcMessage message) {
    this.signal = signal;
    this.name = name;
    bits = signal.bits();
    scale = signal.scale();
    j1939 = message.j1939();
    String spelt =
        SPELLINGS.getOrDefault(
            scale.unit().toLowerCase(Locale.ROOT), scale.unit().replace("/", " per "));
    unit =
        spelt.matches("%|[\\p{L}°]+( per [\\p{L}°]+)?") && Units.parse(spelt).isPresent()
            ? spelt
            : "";
  }

  /** A name that the language can spell and {@code taken} lacks. It is added there. */
  static String nameOf(String text, Set<String> taken) {
    String word = text.replaceAll("[^\\wÀ-ÖØ-öø-ɏͰ-ӿ]+", " ").strip().replace(' ', '_');
    String name = word.matches("|\\d.*") ? "_" + word : RESERVED.contains(word) ? word + "_" : word;
    String free = name;
    for (int number = 2; !taken.add(free); number++) {
      free = name + "_" + number;
    }
    return free;
  }

  static Optional<String> objectionTo(DbcSignal signal, DbcMessage message) {
    DbcSignal.Bits bits = signal.bits();
    String reason = null;
    if (!bits.fit(message.length())) {
      reason = "lies beyond its message";
    } else if (bits.encoding() == DbcSignal.Encoding.REAL && bits.first() % 8 != 0) {
      reason = "is a float that begins within a byte";
    } else if (bits.first() % 8 + bits.count() > Long.SIZE) {
      reason = "is spread over nine bytes";
    } else if (signal.scale().factor().signum() == 0) {
      reason = "has the factor 0";
    } else if (signal.selection().filter(selection -> selection.multiplexer() < 0).isPresent()) {
      reason = "has no multiplexer";
    }
    return Optional.ofNullable(reason);
  }

  private boolean isReal() {
    return bits.encoding() == DbcSignal.Encoding.REAL;
  }

  private boolean isBare() {
    return !isReal()
        && scale.unit().isEmpty()
        && scale.factor().compareTo(BigDecimal.ONE) == 0
        && scale.offset().signum() == 0;
  }

  private boolean isFlag() {
    return isBare()
        && bits.count() == 1
        && bits.encoding() == DbcSignal.Encoding.UNSIGNED
        && choices.isEmpty();
  }

  boolean holds(long raw) {
    return holds(BigDecimal.valueOf(raw));
  }

  private boolean holds(BigDecimal raw) {
    BigInteger whole = raw.toBigInteger();
    return isReal()
        || raw.stripTrailingZeros().scale() <= 0
            && (bits.encoding() == DbcSignal.Encoding.SIGNED
                ? whole.bitLength() < bits.count()
                : whole.signum() >= 0 && whole.bitLength() <= bits.count());
  }

  /** Texts for a few special codes, as of a counter, make no enumeration. Then this is empty. */
  String declareChoices(String frame, Set<String> fieldNames, Set<String> members) {
    Map<Long, String> labels = new TreeMap<>(signal.labels());
    double codes =
        scale.hasLimits()
            ? scale.highest().subtract(scale.lowest()).doubleValue() + 1
            : Math.pow(2, bits.count());
    if (!isBare()
        || labels.isEmpty()
        || 2 * labels.size() < codes
            && labels.keySet().stream().filter(code -> code >= 0 && code < 4).count() < 2) {
      return "";
    }
    // A field would hide a choice of its name.
    Set<String> taken = new HashSet<>(fieldNames);
    labels.forEach(
        (code, text) ->
            choices.put(code, nameOf(text.matches(".*[\\wÀ-ӿ].*") ? text : "code" + code, taken)));
    enumeration = nameOf(frame + "_" + name, members);
    return choices.entrySet().stream()
        .map(choice -> choice.getValue() + " = " + bits.numberOf(choice.getKey()))
        .collect(Collectors.joining(", ", "  enum " + enumeration + " { ", " }\n"));
  }

  /** The bytes that it touches are one integer, of which it is some bits. */
  private String place(boolean flag) {
    int start = bits.first() / 8;
    int size = (bits.first() + bits.count() + 7) / 8 - start;
    int lowest =
        bits.bigEndian() ? 8 * (start + size) - bits.first() - bits.count() : bits.first() % 8;
    String type = isReal() ? "real" : bits.encoding() == DbcSignal.Encoding.SIGNED ? "int" : "uint";
    return "field %s = %s%d at %d".formatted(name, type, 8 * size, start)
        + (flag
            ? " bit " + lowest
            : bits.count() == 8 * size
                ? ""
                : " bits " + lowest + " .. " + (lowest + bits.count() - 1))
        + (bits.bigEndian() && size > 1 ? " bigEndian" : "");
  }

  /** For a multiplexer. */
  String fixedAt(long code) {
    return place(false) + " is " + code;
  }

  String declaration() {
    StringBuilder text = new StringBuilder(place(isFlag()));
    if (!choices.isEmpty()) {
      text.append(" as ").append(enumeration);
    } else if (!isFlag()) {
      appendScale(text);
    }
    fallback().ifPresent(value -> text.append(" default ").append(value));
    return text.toString();
  }

  private void appendScale(StringBuilder text) {
    if (scale.factor().compareTo(BigDecimal.ONE) != 0 || scale.offset().signum() != 0) {
      text.append(" scale ").append(number(scale.factor()));
    }
    if (scale.offset().signum() != 0) {
      text.append(" offset ").append(number(scale.offset()));
    }
    if (!unit.isEmpty()) {
      text.append(" in ").append(unit);
    }
    if (isLimited()) {
      text.append(" range ")
          .append(quantity(scale.lowest()))
          .append(" .. ")
          .append(quantity(scale.highest()));
    }
    if (signal.hasJ1939Codes()) {
      long step = 1L << bits.count() - 8;
      text.append(
          " invalid 0x%X .. 0x%X \"error\" invalid 0x%X .. 0x%X \"not available\""
              .formatted(0xFE * step, 0xFF * step - 1, 0xFF * step, 0x100 * step - 1));
    }
  }

  /** Huge limits only restate those of the type, and often rounded. */
  private boolean isLimited() {
    return scale.hasLimits()
        && scale.highest().max(scale.lowest().negate()).compareTo(LARGEST_LIMIT) < 0;
  }

  /**
   * The start value, if it is a valid one. In J1939 a zero may be a command, so it must be meant.
   */
  private Optional<String> fallback() {
    BigDecimal raw = signal.initialRaw().orElse(BigDecimal.ZERO);
    if (!holds(raw)
        || j1939 && (raw.signum() == 0 || Double.isNaN(signal.value(raw.longValue())))) {
      return Optional.empty();
    } else if (!choices.isEmpty()) {
      return Optional.ofNullable(choices.get(raw.longValue()));
    } else if (isFlag()) {
      return Optional.of(Boolean.toString(raw.signum() != 0));
    }
    return Optional.of(scale.valueOf(raw))
        .filter(
            value ->
                !isLimited()
                    || value.compareTo(scale.lowest()) >= 0
                        && value.compareTo(scale.highest()) <= 0)
        .map(this::quantity);
  }

  private String quantity(BigDecimal amount) {
    return (number(amount) + " " + unit).strip();
  }

  private static String number(BigDecimal amount) {
    return amount.stripTrailingZeros().toPlainString();
  }
}
