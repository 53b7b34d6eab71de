package org.canbench.device.coding;

import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.canbench.device.formula.Input;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Unit;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.device.value.ValueType;
import org.canbench.transport.scpi.Answer;
import org.canbench.transport.scpi.ScpiText;

/**
 * Turns an instrument's answers into the values of a signal, and values into its commands.
 *
 * @param command has {@code {}} where the value goes
 * @param item how each number of a list lies in a block; empty where the numbers are text
 * @param words the instrument's word for each choice, by its name; none for numbered choices
 */
public record ScpiCodec(
    Optional<String> query,
    Optional<String> command,
    Form form,
    Optional<Storage> item,
    boolean bigEndian,
    Map<String, String> words,
    Coding coding) {
  public static final String PLACE = "{}";

  /** A little below SCPI's 9.9E37, which a real32 cannot hold exactly. */
  private static final BigDecimal OVERLOAD = new BigDecimal("9.899E37");

  private static final BigDecimal NOT_A_NUMBER = new BigDecimal("9.91E37");
  private static final Pattern OVERLOAD_WORD =
      Pattern.compile("(?i)[-+]?(N?INF(INITY)?|OVLD|O\\.?L|OVER(LOAD|FLOW| ?RANGE)?)");
  private static final MathContext SENT_DIGITS = new MathContext(15);
  private static final int MOST_REMEMBERED = 1 << 16;

  /** What the answer is. */
  public enum Form {
    NUMBER,
    BOOLEAN,
    TEXT,
    LIST
  }

  /** A plain number, or an invalid value for the ways in which instruments say "no reading". */
  public static Value numberOf(String text) {
    if (OVERLOAD_WORD.matcher(text).matches()) {
      return new Value.Invalid("overload");
    } else if (text.matches("(?i)[-+]?NAN")) {
      return new Value.Invalid("not a number");
    }
    return readingOf(
        ScpiText.number(text)
            .orElseThrow(() -> new ValueException("'" + ScpiText.shown(text) + "' is no number")));
  }

  private static Value readingOf(BigDecimal number) {
    if (number.abs().compareTo(OVERLOAD) < 0) {
      return Quantity.of(number);
    }
    return new Value.Invalid(
        number.round(new MathContext(4)).compareTo(NOT_A_NUMBER) == 0
            ? "not a number"
            : "overload");
  }

  public static String lineOf(Answer answer) {
    if (answer instanceof Answer.Line line) {
      return line.text();
    }
    throw new ValueException("expected a line, but got " + answer);
  }

  /** {@code breathe} is called for each item of a list, so that other tasks can go on. */
  public Value read(Answer answer, ValueSource source, Runnable breathe) {
    if (form == Form.LIST) {
      return readList(answer, source, breathe);
    }
    String text = lineOf(answer);
    if (form == Form.TEXT) {
      return new Value.Text(ScpiText.unquoted(text));
    } else if (form == Form.BOOLEAN) {
      return ScpiText.flag(text).<Value>map(Value.Flag::new).orElseGet(() -> noFlag(text));
    }
    return itemOf(text, source);
  }

  private static Value noFlag(String text) {
    if (ScpiText.number(text).isPresent() && numberOf(text) instanceof Value.Invalid invalid) {
      return invalid;
    }
    throw new ValueException("'" + ScpiText.shown(text) + "' is none of 0, 1, OFF and ON");
  }

  private Value itemOf(String text, ValueSource source) {
    if (words.isEmpty() || !(coding.type() instanceof ValueType.Enumeration enumeration)) {
      return coding.decode(numberOf(text), source);
    }
    return enumeration.choices().stream()
        .filter(choice -> ScpiText.isFormOf(words.get(choice.name()), ScpiText.unquoted(text)))
        .<Value>map(choice -> choice)
        .findFirst()
        .orElse(new Value.Invalid(ScpiText.shown(text) + " is no " + enumeration.name()));
  }

  private Value readList(Answer answer, ValueSource device, Runnable breathe) {
    // A scale that is itself a signal is asked for once, and not for each item.
    Map<Input, Value> asked = new HashMap<>();
    ValueSource source = input -> asked.computeIfAbsent(input, device::valueOf);
    List<Value> values = new ArrayList<>();
    if (item.isEmpty()) {
      String text =
          answer instanceof Answer.Block block
              ? new String(block.bytes(), StandardCharsets.ISO_8859_1).strip()
              : lineOf(answer);
      requireRoom(text.chars().filter(letter -> letter == ',').count());
      for (String part : text.isEmpty() ? new String[0] : text.split(",")) {
        values.add(itemOf(part.strip(), source));
        breathe.run();
      }
      return new Value.Items(values);
    }
    int size = item.get().size();
    if (!(answer instanceof Answer.Block block) || block.bytes().length % size != 0) {
      throw new ValueException("expected a block of " + item.get().type() + ", but got " + answer);
    }
    requireRoom(block.bytes().length / size);
    Map<Value, Value> known = new HashMap<>();
    byte[] bytes = new byte[size];
    for (int start = 0; start < block.bytes().length; start += size) {
      for (int i = 0; i < size; i++) {
        bytes[i] = block.bytes()[start + (bigEndian ? size - 1 - i : i)];
      }
      if (known.size() == MOST_REMEMBERED) {
        known.clear();
      }
      values.add(
          known.computeIfAbsent(
              item.get().read(bytes),
              raw ->
                  coding.decode(
                      raw instanceof Quantity number ? readingOf(number.amount()) : raw, source)));
      breathe.run();
    }
    return new Value.Items(values);
  }

  private static void requireRoom(long items) {
    if (items > Value.Items.LONGEST) {
      throw new ValueException(
          "it has " + items + " values, and a list may have a million at most");
    }
  }

  /** Checks the range, and gives the command. */
  public String write(String name, Value value, ValueSource source) {
    String message =
        command
            .orElseThrow(
                () -> new ValueException(name + " has no command, so it cannot be written"))
            .replace(PLACE, textOf(name, value, source));
    try {
      ScpiText.requireMessage(message);
      return message;
    } catch (IllegalArgumentException e) {
      throw new ValueException("cannot write " + name + ": " + e.getMessage());
    }
  }

  /** A text is quoted, so that nothing in it can become a command. */
  public String textOf(String name, Value value, ValueSource source) {
    if (value instanceof Value.Chosen chosen && !words.isEmpty()) {
      return words.get(chosen.name());
    }
    Value raw = coding.encode(name, value, false, source);
    if (form == Form.TEXT) {
      return ScpiText.quoted(raw.as(Value.Text.class, "a text").text());
    } else if (form == Form.BOOLEAN) {
      return raw.isTrue() ? "ON" : "OFF";
    }
    BigDecimal number =
        raw.quantity().in(Unit.NONE).amount().round(SENT_DIGITS).stripTrailingZeros();
    return Math.abs(number.scale()) > 15 ? number.toString() : number.toPlainString();
  }
}
