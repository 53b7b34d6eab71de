package org.canbench.simulation.scpi;

import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.transport.scpi.ScpiText;

/** One command or query as a simulated instrument gets it. A wrong parameter is a Refusal. */
public final class Request {
  private final String suffix;
  private final List<String> parameters;
  private Duration time = Duration.ZERO;
  private int used;

  Request(String suffix, List<String> parameters) {
    this.suffix = suffix;
    this.parameters = parameters;
  }

  /** The number in a header such as CHAN2. It is 1 if it was left out. */
  public int suffix(int highest) {
    int number = suffix.isEmpty() ? 1 : Integer.parseInt(suffix);
    if (number < 1 || number > highest) {
      throw new Refusal(-114, "Header suffix out of range");
    }
    return number;
  }

  public boolean hasMore() {
    return used < parameters.size();
  }

  /** Each of these methods takes the next parameter. */
  public String text() {
    if (!hasMore()) {
      throw new Refusal(-109, "Missing parameter");
    }
    return parameters.get(used++);
  }

  /** MIN and MAX stand for the limits. */
  public double number(double least, double most) {
    String text = text();
    if (ScpiText.isFormOf("MINimum", text) || ScpiText.isFormOf("MAXimum", text)) {
      return ScpiText.isFormOf("MINimum", text) ? least : most;
    }
    double number =
        ScpiText.number(text).orElseThrow(() -> new Refusal(-104, "Data type error")).doubleValue();
    if (number < least || number > most) {
      throw Refusal.outOfRange();
    }
    return number;
  }

  /** Takes the next parameter only if it is one of these words. */
  public boolean skips(String... words) {
    boolean fits =
        hasMore()
            && Stream.of(words).anyMatch(word -> ScpiText.isFormOf(word, parameters.get(used)));
    used += fits ? 1 : 0;
    return fits;
  }

  public boolean flag() {
    return ScpiText.flag(text()).orElseThrow(Request::illegal);
  }

  /** The position of the parameter among the words. */
  public int choice(String... words) {
    String text = text();
    return IntStream.range(0, words.length)
        .filter(i -> ScpiText.isFormOf(words[i], text))
        .findFirst()
        .orElseThrow(Request::illegal);
  }

  private static Refusal illegal() {
    return new Refusal(-224, "Illegal parameter value");
  }

  /** The instrument is busy for so long before it answers, or takes the next command. */
  public void takes(Duration busy) {
    time = busy;
  }

  Duration time() {
    return time;
  }
}
