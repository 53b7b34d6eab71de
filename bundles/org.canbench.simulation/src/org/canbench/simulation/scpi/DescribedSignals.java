package org.canbench.simulation.scpi;

import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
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
import org.canbench.device.value.ValueType;
import org.canbench.transport.scpi.ScpiText;

/**
 * Simulates the signals of a description that no behaviour knows. Each keeps what is written to it.
 * It starts as zero.
 */
public final class DescribedSignals {
  private final Map<ScpiCodec, String> initial = new LinkedHashMap<>();

  /** By query, since several signals may show one setting. */
  private final Map<String, String> answers = new HashMap<>();

  private final Map<ScpiCodec, Runnable> reactions = new IdentityHashMap<>();

  DescribedSignals(SimulatedDevice device) {
    for (Signal signal : device.node().orElseThrow().description().values(Signal.class)) {
      if (signal.origin() instanceof Signal.Queried queried) {
        initial.put(queried.codec(), zeroOf(queried.codec()));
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

  public String answer(String query) {
    return answers.get(keyOf(query));
  }

  /** {@code text} is the value as it stands in a command. */
  public void store(ScpiCodec signal, String text) {
    signal.query().ifPresent(query -> answers.put(keyOf(query), answerOf(signal, text)));
  }

  /** Reactions run in the order in which they were added. */
  public void onCommand(ScpiCodec signal, Runnable reaction) {
    reactions.merge(
        signal,
        reaction,
        (first, second) ->
            () -> {
              first.run();
              second.run();
            });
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
        codec -> {
          store(codec, valueIn(message, codec).orElseThrow());
          reactions.getOrDefault(codec, () -> {}).run();
        });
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
