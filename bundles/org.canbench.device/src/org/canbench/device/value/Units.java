package org.canbench.device.value;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.canbench.device.value.Dimension.Base;

/** The units that the language knows. Letter case matters: mV is not MV. */
public final class Units {
  private static final Map<String, Unit> BY_SYMBOL = new LinkedHashMap<>();
  private static final Map<Dimension, Unit> COHERENT = new LinkedHashMap<>();
  private static final Map<Dimension, String> QUANTITIES = new HashMap<>();
  private static final Map<Character, Integer> PREFIXES =
      Map.of('n', -9, 'µ', -6, 'm', -3, 'c', -2, 'k', 3, 'M', 6, 'G', 9);

  static {
    Dimension time = Base.SECOND.dimension();
    Dimension length = Base.METRE.dimension();
    Dimension current = Base.AMPERE.dimension();
    Dimension force = Base.KILOGRAM.dimension().times(length).per(time).per(time);
    Dimension energy = force.times(length);
    Dimension power = energy.per(time);
    Dimension voltage = power.per(current);
    Dimension pressure = force.per(length).per(length);
    COHERENT.put(Dimension.NONE, Unit.NONE);
    QUANTITIES.put(Dimension.NONE, "a plain number");
    BY_SYMBOL.put("%", Unit.PERCENT);
    define("V", voltage, "1", "µmk", "a voltage");
    define("A", current, "1", "nµmk", "a current");
    define("s", time, "1", "nµm", "a time");
    define("min", time, "60", "", "a time");
    define("h", time, "3600", "", "a time");
    define("W", power, "1", "µmkM", "a power");
    define("Ω", voltage.per(current), "1", "µmkM", "a resistance");
    define("Hz", Dimension.NONE.per(time), "1", "mkMG", "a frequency");
    define("F", current.times(time).per(voltage), "1", "nµm", "a capacitance");
    define("H", voltage.times(time).per(current), "1", "nµm", "an inductance");
    define("J", energy, "1", "mkM", "an energy or torque");
    define("Nm", energy, "1", "mk", "an energy or torque");
    define("Wh", energy, "3600", "mkM", "an energy or torque");
    define("As", current.times(time), "1", "m", "a charge");
    define("Ah", current.times(time), "3600", "m", "a charge");
    define("°C", Base.CELSIUS.dimension(), "1", "", "a temperature");
    define("m", length, "1", "nµmck", "a length");
    define("kg", Base.KILOGRAM.dimension(), "1", "", "a mass");
    define("g", Base.KILOGRAM.dimension(), "0.001", "m", "a mass");
    define("N", force, "1", "mk", "a force");
    define("Pa", pressure, "1", "kM", "a pressure");
    define("bar", pressure, "100000", "m", "a pressure");
    define("deg", Base.DEGREE.dimension(), "1", "m", "an angle");
    define("rev", Base.DEGREE.dimension(), "360", "", "an angle");
    define("rpm", Base.DEGREE.dimension().per(time), "6", "", "a rotational speed");
    define("dB", Base.DECIBEL.dimension(), "1", "", "a ratio in dB");
    define("dBm", Base.DBM.dimension(), "1", "", "a level in dBm");
    define("bit/s", Base.BIT.dimension().per(time), "1", "kM", "a bit rate");
  }

  public static final Unit SECOND = BY_SYMBOL.get("s");
  public static final Unit BIT_PER_SECOND = BY_SYMBOL.get("bit/s");

  static final Unit DECIBEL = BY_SYMBOL.get("dB");
  static final Unit DBM = BY_SYMBOL.get("dBm");

  private Units() {}

  private static void define(
      String symbol, Dimension dimension, String factor, String prefixes, String quantity) {
    Unit unit = new Unit(symbol, dimension, new BigDecimal(factor));
    BY_SYMBOL.put(symbol, unit);
    QUANTITIES.put(dimension, quantity);
    if (factor.equals("1")) {
      COHERENT.putIfAbsent(dimension, unit);
    }
    for (char prefix : prefixes.toCharArray()) {
      BY_SYMBOL.put(
          prefix + symbol,
          new Unit(
              prefix + symbol, dimension, unit.factor().scaleByPowerOfTen(PREFIXES.get(prefix))));
    }
  }

  /** A symbol, or two joined by {@code per}. Keyboard spellings such as us and kOhm work too. */
  public static Optional<Unit> parse(String text) {
    if (BY_SYMBOL.containsKey(text)) {
      return Optional.of(BY_SYMBOL.get(text));
    }
    String[] words = text.strip().split("\\s+");
    if (words.length == 3 && words[1].equals("per")) {
      return parse(words[0])
          .flatMap(
              top ->
                  parse(words[2])
                      .map(
                          bottom ->
                              new Unit(
                                  top.symbol() + "/" + bottom.symbol(),
                                  top.dimension().per(bottom.dimension()),
                                  top.factor().divide(bottom.factor(), Quantity.PRECISION))));
    }
    String symbol =
        text.strip()
            .replace("Ohm", "Ω")
            .replace("ohm", "Ω")
            .replace('\u2126', 'Ω')
            .replace('\u03BC', 'µ')
            .replace("degC", "°C");
    return Optional.ofNullable(
        BY_SYMBOL.get(symbol.startsWith("u") ? "µ" + symbol.substring(1) : symbol));
  }

  public static Set<String> symbols() {
    return Collections.unmodifiableSet(BY_SYMBOL.keySet());
  }

  static Unit coherent(Dimension dimension) {
    Unit named = COHERENT.get(dimension);
    if (named != null) {
      return named;
    }
    Unit perSecond = COHERENT.get(dimension.times(SECOND.dimension()));
    return new Unit(
        perSecond == null ? dimension.toString() : perSecond.symbol() + "/s",
        dimension,
        BigDecimal.ONE);
  }

  /** What the unit measures, for messages: "a voltage". */
  public static String quantityOf(Unit unit) {
    return unit.equals(Unit.PERCENT)
        ? "a percentage"
        : QUANTITIES.getOrDefault(unit.dimension(), "a value in " + unit.symbol());
  }
}
