package org.canbench.simulation.scpi;

import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.canbench.device.SimulatedDevice;
import org.canbench.device.coding.ScpiCodec;
import org.canbench.device.coding.Signal;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.device.value.ValueType;
import org.canbench.transport.scpi.ScpiText;

/**
 * Simulates the signals of a description that no behaviour knows. Each keeps what is written to it.
 * It starts as the simulator's setting of its name, or else as zero.
 */
final class DescribedSignals {
  private final Map<ScpiCodec, String> initial = new LinkedHashMap<>();

  /** By query, since several signals may show one setting. */
  private final Map<String, String> answers = new HashMap<>();

  DescribedSignals(SimulatedDevice device) {
    for (Signal signal : device.node().orElseThrow().description().values(Signal.class)) {
      if (signal.origin() instanceof Signal.Queried queried) {
        ScpiCodec codec = queried.codec();
        Optional<Value> setting = Optional.ofNullable(device.settings().get(signal.name()));
        try {
          initial.put(
              codec,
              setting
                  .map(
                      value ->
                          answerOf(codec, codec.textOf(signal.name(), value, ValueSource.NONE)))
                  .orElseGet(() -> zeroOf(codec)));
        } catch (NotKnownException e) {
          throw new ValueException(
              "the scale of " + signal.name() + " is not constant, so it can have no setting");
        }
      }
    }
  }

  private static String zeroOf(ScpiCodec codec) {
    if (!codec.words().isEmpty()
        && codec.coding().type() instanceof ValueType.Enumeration choices) {
      return codec.words().get(choices.choices().get(0).name());
    }
    return codec.form() == ScpiCodec.Form.TEXT
        ? "\"\""
        : codec.item().map(item -> SimulatedInstrument.blockOf(new byte[item.size()])).orElse("0");
  }

  private static String answerOf(ScpiCodec codec, String written) {
    return codec.form() == ScpiCodec.Form.BOOLEAN
        ? ScpiText.flag(written).orElse(false) ? "1" : "0"
        : written;
  }

  void reset() {
    answers.clear();
    initial.forEach(
        (codec, answer) ->
            codec.query().ifPresent(query -> answers.putIfAbsent(keyOf(query), answer)));
  }

  private static String keyOf(String message) {
    return message.strip().toUpperCase(Locale.ROOT);
  }

  /** Returns whether the message is one of the description, spelt as it is there. */
  boolean take(String message, Consumer<String> answer) {
    if (answers.containsKey(keyOf(message))) {
      answer.accept(answers.get(keyOf(message)));
      return true;
    }
    // Of "VOLT {}" and "VOLT 2,{}", the longer one is meant where both fit.
    Optional<ScpiCodec> written =
        initial.keySet().stream()
            .filter(codec -> valueIn(message, codec).isPresent())
            .max(Comparator.comparingInt(codec -> codec.command().orElseThrow().length()));
    written.ifPresent(
        codec ->
            codec
                .query()
                .ifPresent(
                    query ->
                        answers.put(
                            keyOf(query), answerOf(codec, valueIn(message, codec).orElseThrow()))));
    return written.isPresent();
  }

  private static Optional<String> valueIn(String message, ScpiCodec codec) {
    return codec
        .command()
        .map(command -> Pattern.quote(command.strip()).replace(ScpiCodec.PLACE, "\\E(.+)\\Q"))
        .map(form -> Pattern.compile(form, Pattern.CASE_INSENSITIVE).matcher(message))
        .filter(Matcher::matches)
        .map(parts -> parts.group(1));
  }
}
