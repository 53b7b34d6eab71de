package org.canbench.simulation.scpi;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.canbench.device.SimulatedDevice;
import org.canbench.transport.Scheduler;
import org.canbench.transport.scpi.InstrumentPort;
import org.canbench.transport.scpi.InstrumentWay;
import org.canbench.transport.scpi.ScpiError;
import org.canbench.transport.scpi.ScpiText;

/**
 * What all simulated SCPI instruments do: parse messages, work through them in their order, keep an
 * error queue, and know the common commands. A behaviour adds its own commands.
 */
public final class SimulatedInstrument {
  public static final double OVERLOAD = 9.9e37;
  public static final double NOT_A_NUMBER = 9.91e37;

  private static final Duration MESSAGE_TIME = Duration.ofMillis(1);
  private static final int MOST_ERRORS = 20;
  private static final int MOST_WAITING = 1000;

  private record Handler(Pattern header, Function<Request, Optional<String>> work) {}

  /** One command or query, with its header in full. */
  private record Step(String header, List<String> parameters) {}

  private record Message(String text, Consumer<byte[]> client) {}

  private final Scheduler scheduler;
  private final List<Handler> handlers = new ArrayList<>();
  private final List<Runnable> resets = new ArrayList<>();
  private final Deque<ScpiError> errors = new ArrayDeque<>();
  private final Deque<Message> waiting = new ArrayDeque<>();
  private final DescribedSignals described;
  private final boolean hasModel;
  private boolean busy;

  /** The standard event status register. */
  private int events;

  /** {@code device} is one whose node is an instrument. */
  public SimulatedInstrument(SimulatedDevice device, Scheduler scheduler) {
    this.scheduler = scheduler;
    described = new DescribedSignals(device);
    hasModel = device.model().isPresent();
    String identity =
        ("Canbench,Simulated "
                + device.node().orElseThrow().description().name()
                + ","
                + device.name()
                + ",1.0")
            .replaceAll("[^ -~]", "_");
    answer("*IDN?", request -> identity);
    answer("*OPC?", request -> "1");
    answer("*TST?", request -> "0");
    answer("*STB?", request -> errors.isEmpty() ? "0" : "4");
    answer("SYSTem:VERSion?", request -> "1999.0");
    answer(
        "SYSTem:ERRor[:NEXT]?",
        request -> (errors.isEmpty() ? ScpiError.NONE : errors.remove()).toString());
    answer("*ESR?", request -> Integer.toString(takeEvents()));
    on("*OPC", request -> events |= 1);
    on(
        "*CLS",
        request -> {
          errors.clear();
          takeEvents();
        });
    on("*RST", request -> resets.forEach(Runnable::run));
    Stream.of("*WAI", "SYSTem:REMote", "SYSTem:LOCal").forEach(header -> on(header, request -> {}));
    onReset(described::reset);
  }

  /** A header is written as in manuals: {@code [SOURce:]VOLTage}. {@code #} stands for a number. */
  public void on(String header, Consumer<Request> command) {
    handlers.add(
        new Handler(
            patternOf(header),
            request -> {
              command.accept(request);
              return Optional.empty();
            }));
  }

  /** The answer has one character for each byte. */
  public void answer(String header, Function<Request, String> query) {
    handlers.add(new Handler(patternOf(header), query.andThen(Optional::of)));
  }

  /** Those that no handler serves. */
  public DescribedSignals signals() {
    return described;
  }

  /** Runs now, and at each {@code *RST}. */
  public void onReset(Runnable reset) {
    resets.add(reset);
    reset.run();
  }

  public static String textOf(double number) {
    return String.format(Locale.ROOT, "%+.8E", number);
  }

  public static String blockOf(byte[] bytes) {
    return String.format(Locale.ROOT, "#8%08d", bytes.length)
        + new String(bytes, StandardCharsets.ISO_8859_1);
  }

  private static Pattern patternOf(String header) {
    return Pattern.compile(
        header
            .replaceAll("[*?]", "\\\\$0")
            .replace("[", "(?:")
            .replace("]", ")?")
            .replaceAll("[a-z]+", "(?:$0)?")
            .replace("#", "(\\d{0,3})"),
        Pattern.CASE_INSENSITIVE);
  }

  /** The way for a run in the same process. */
  public InstrumentWay way() {
    InstrumentPort.Opener opener =
        listener -> {
          scheduler.after(Duration.ZERO, listener::opened);
          Consumer<byte[]> input = connect(listener::received);
          return new InstrumentPort() {
            @Override
            public void send(byte[] bytes) {
              input.accept(bytes);
            }

            @Override
            public CompletableFuture<Void> close() {
              return CompletableFuture.completedFuture(null);
            }
          };
        };
    return new InstrumentWay(InstrumentWay.Kind.SIMULATED, opener, "\n", false);
  }

  /** For one client, who gets the answers. The result takes its bytes, in any pieces. */
  public Consumer<byte[]> connect(Consumer<byte[]> client) {
    StringBuilder line = new StringBuilder();
    return bytes -> {
      for (byte letter : bytes) {
        if (letter == '\n' || letter == '\r') {
          take(new Message(line.toString(), client));
          line.setLength(0);
        } else if (line.length() <= ScpiText.LONGEST_MESSAGE) {
          line.append((char) (letter & 0xFF));
        }
      }
    };
  }

  private void take(Message message) {
    if (message.text.length() > ScpiText.LONGEST_MESSAGE || waiting.size() == MOST_WAITING) {
      report(new ScpiError(-363, "Input buffer overrun"));
    } else if (!message.text.isBlank()) {
      waiting.add(message);
      if (!busy) {
        busy = true;
        scheduler.after(MESSAGE_TIME, this::begin);
      }
    }
  }

  private void begin() {
    Message message = waiting.remove();
    Deque<Step> steps = stepsOf(message.text);
    List<String> answers = new ArrayList<>();
    if (!steps.stream().allMatch(step -> handlerOf(step).isPresent())
        && (described.take(message.text.strip(), answers::add)
            || !hasModel && ScpiText.queriesIn(message.text).isEmpty())) {
      steps.clear();
    }
    work(steps, answers, message.client);
  }

  /** A header without a colon in front goes on from the path of the one before. */
  private static Deque<Step> stepsOf(String message) {
    Deque<Step> steps = new ArrayDeque<>();
    String path = "";
    for (String unit : ScpiText.split(message, ';')) {
      String[] words = unit.split("\\s+", 2);
      String header = words[0];
      if (!header.startsWith("*")) {
        header = header.startsWith(":") ? header.substring(1) : path + header;
        path = header.substring(0, header.lastIndexOf(':') + 1);
      }
      if (!unit.isEmpty()) {
        steps.add(new Step(header, words.length == 1 ? List.of() : ScpiText.split(words[1], ',')));
      }
    }
    return steps;
  }

  private Optional<Handler> handlerOf(Step step) {
    return handlers.stream()
        .filter(handler -> handler.header.matcher(step.header).matches())
        .findFirst();
  }

  /** An error ends the message. */
  private void work(Deque<Step> steps, List<String> answers, Consumer<byte[]> client) {
    try {
      while (!steps.isEmpty()) {
        Duration time = carryOut(steps.remove(), answers);
        if (!time.isZero()) {
          scheduler.after(time, () -> work(steps, answers, client));
          return;
        }
      }
    } catch (Refusal refusal) {
      report(refusal.entry());
    }
    if (!answers.isEmpty()) {
      client.accept((String.join(";", answers) + "\n").getBytes(StandardCharsets.ISO_8859_1));
    }
    busy = !waiting.isEmpty();
    if (busy) {
      scheduler.after(MESSAGE_TIME, this::begin);
    }
  }

  private Duration carryOut(Step step, List<String> answers) {
    Handler handler = handlerOf(step).orElseThrow(() -> new Refusal(-113, "Undefined header"));
    MatchResult header = handler.header.matcher(step.header).results().findFirst().orElseThrow();
    Request request = new Request(header.groupCount() == 0 ? "" : header.group(1), step.parameters);
    Optional<String> answer = handler.work.apply(request);
    if (request.hasMore()) {
      throw new Refusal(-108, "Parameter not allowed");
    }
    answer.ifPresent(answers::add);
    return request.time();
  }

  private int takeEvents() {
    int taken = events;
    events = 0;
    return taken;
  }

  private void report(ScpiError error) {
    events |=
        switch (error.code() / 100) {
          case -1 -> 32;
          case -2 -> 16;
          default -> 8;
        };
    if (errors.size() == MOST_ERRORS) {
      errors.removeLast();
      errors.add(new ScpiError(-350, "Queue overflow"));
    } else {
      errors.add(error);
    }
  }
}
