package org.canbench.runner.tests;

import static org.canbench.testing.TextAssertions.assertContains;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.canbench.connection.InstrumentException;
import org.canbench.connection.InstrumentLink;
import org.canbench.transport.TaskLoop;
import org.canbench.transport.VirtualClock;
import org.canbench.transport.scpi.Answer;
import org.canbench.transport.scpi.InstrumentMessage;
import org.canbench.transport.scpi.InstrumentPort;
import org.canbench.transport.scpi.InstrumentWay;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The link against instruments with bad habits, on the virtual clock. */
class InstrumentLinkTest implements InstrumentLink.Observer {
  private static final String IDENTITY = "ACME,Mock 1,0042,1.0";
  private static final InstrumentLink.Caller PATIENT = new InstrumentLink.Caller(() -> false);

  private final TaskLoop loop = new TaskLoop(new VirtualClock());
  private final List<String> sent = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final Deque<String> errors = new ArrayDeque<>();
  private final Map<String, Runnable> habits = new HashMap<>();
  private Consumer<String> others = this::usually;
  private InstrumentPort.Listener client;
  private Duration busyUntil = Duration.ZERO;
  private int connections;
  private InstrumentLink link = linkBy(InstrumentWay.Kind.TCP);

  /** Like a converter to a serial line, it hands late answers to whoever is connected then. */
  private InstrumentLink linkBy(InstrumentWay.Kind kind) {
    InstrumentPort port =
        new InstrumentPort() {
          @Override
          public void send(byte[] bytes) {
            String message = new String(bytes, StandardCharsets.US_ASCII).strip();
            sent.add(message);
            habits.getOrDefault(message, () -> others.accept(message)).run();
          }

          @Override
          public CompletableFuture<Void> close() {
            return CompletableFuture.completedFuture(null);
          }
        };
    InstrumentPort.Opener opener =
        listener -> {
          client = listener;
          connections++;
          loop.after(Duration.ZERO, listener::opened);
          return port;
        };
    return new InstrumentLink("meter", new InstrumentWay(kind, opener, "\n", false), loop, this);
  }

  private void usually(String message) {
    switch (message) {
      case "*IDN?" -> say(1, IDENTITY + "\n");
      case "*OPC?" -> say(1, "1\n");
      case "SYST:ERR?" -> say(1, (errors.isEmpty() ? "+0,\"No error\"" : errors.remove()) + "\n");
      case "NEXT?" -> say(1, "2.5\n");
      default -> {}
    }
  }

  /** After all that it has said before. */
  private void say(long millis, String text) {
    busyUntil = Collections.max(List.of(busyUntil, loop.now())).plusMillis(millis);
    loop.after(
        busyUntil.minus(loop.now()),
        () -> client.received(text.getBytes(StandardCharsets.ISO_8859_1)));
  }

  @Override
  public void message(InstrumentMessage message) {
    assertFalse(message.text().contains("\n"));
  }

  @Override
  public void warning(String text) {
    warnings.add(text);
  }

  private String ask(String query) throws InstrumentException {
    return link.exchange(query, false, PATIENT).orElseThrow().toString();
  }

  private String failureOf(String message) {
    return assertThrows(InstrumentException.class, () -> link.exchange(message, false, PATIENT))
        .getMessage();
  }

  @ParameterizedTest
  @ValueSource(strings = {"+1.5E+00\n", "+1.5E+00\r\n", "+1.5E+00\r", "\n +1.5E+00 \n"})
  void anAnswerMayComeByteByByte(String answer) throws Exception {
    habits.put("V?", () -> answer.chars().forEach(letter -> say(100, Character.toString(letter))));
    assertEquals("+1.5E+00", ask("V?"));
    assertEquals("2.5", ask("NEXT?"));
    assertEquals(List.of("V?", "NEXT?"), sent);
  }

  @Test
  void aBlockIsCountedAndMayOutlastTheTimeout() throws Exception {
    habits.put(
        "D?",
        () ->
            Stream.of(":CURV #", "20", "6a\n", "\r#1", "\0", "\n")
                .forEach(piece -> say(1500, piece)));
    Answer answer = link.exchange("D?", true, PATIENT).orElseThrow();
    assertArrayEquals(new byte[] {'a', '\n', '\r', '#', '1', 0}, ((Answer.Block) answer).bytes());
    assertEquals("2.5", ask("NEXT?"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "\"#9999999999\"|a block of 999999999 bytes, and the limit is 16 MiB",
        "\"#0\"|a block without a length",
        "\"#12abc\"|a block that goes on after its 2 bytes",
        "\"#3x\"|whose length is no number",
        "\"#3100\"|did not answer 'D?' within 5 s"
      })
  void theRestOfAFaultyBlockIsNoAnswer(String start, String complaint) throws Exception {
    habits.put("D?", () -> Stream.of(start, "7\n", "#15\n1\n8").forEach(piece -> say(1, piece)));
    link.identify(() -> false);
    assertContains(failureOf("D?"), complaint);
    assertEquals("2.5", ask("NEXT?"));
  }

  @ParameterizedTest
  @ValueSource(ints = {5001, 5200, 7000, 12_000})
  void aLateAnswerNeverPassesForTheNext(int millis) throws Exception {
    habits.put("SLOW?", () -> say(millis, "1\n"));
    assertEquals("did not answer 'SLOW?' within 5 s", failureOf("SLOW?"));
    assertEquals("2.5", ask("NEXT?"));
    assertEquals(1, Collections.frequency(sent, "SLOW?"));
  }

  @Test
  void whateverIsLateOrLostEachAnswerIsTheRightOne() {
    Random random = new Random(19);
    others =
        message -> {
          int luck = random.nextInt(10);
          if (luck > 0) {
            say(luck == 1 ? random.nextInt(12_000) : 1, "");
            if (message.startsWith("ECHO? ")) {
              say(1, message.substring(6) + "\n");
            } else {
              usually(message);
            }
          }
        };
    for (InstrumentWay.Kind kind : List.of(InstrumentWay.Kind.TCP, InstrumentWay.Kind.SERIAL)) {
      link = linkBy(kind);
      int answered = 0;
      for (int i = 0; i < 3000; i++) {
        // Among them are the very answers that the markers get.
        String wanted = i % 7 == 0 ? IDENTITY : i % 3 == 0 ? "1" : Integer.toString(i);
        try {
          assertEquals(wanted, ask(i % 7 == 0 ? "*IDN?" : "ECHO? " + wanted));
          answered++;
        } catch (InstrumentException e) {
          assertEquals(InstrumentException.Cause.SILENT, e.kind());
        }
      }
      assertTrue(answered > 2000 && answered < 2900, "answered: " + answered);
    }
  }

  @Test
  void aQueryThatWasGivenUpLeavesNoAnswerAndNoError() throws Exception {
    habits.put("SLOW?", () -> say(900, "7\n"));
    AtomicBoolean over = new AtomicBoolean();
    loop.after(Duration.ofMillis(100), () -> over.set(true));
    assertThrows(
        InstrumentException.class,
        () -> link.exchange("SLOW?", false, new InstrumentLink.Caller(over::get)));
    errors.add("-410,\"Query INTERRUPTED\"");
    link.exchange("VOLT 1", false, PATIENT);
    assertEquals("2.5", ask("NEXT?"));
    assertEquals(List.of(), warnings);
  }

  @Test
  void anAnswerLeftOnASerialLineIsSkipped() throws Exception {
    link = linkBy(InstrumentWay.Kind.SERIAL);
    say(300, "9.9\n");
    assertEquals("2.5", ask("NEXT?"));
  }

  @Test
  void answersOnLinesOfTheirOwnAreNotLeftForTheNextQuery() throws Exception {
    habits.put("A?;B?", () -> Stream.of("3\n", "4\n").forEach(line -> say(50, line)));
    assertEquals("3", ask("A?;B?"));
    assertEquals("2.5", ask("NEXT?"));
  }

  @Test
  void aLineTooManyIsFoundOut() throws Exception {
    habits.put("TWO?", () -> Stream.of("3\n", "4\n").forEach(line -> say(50, line)));
    habits.put("BOTH?", () -> say(1, "3\n4\n"));
    assertEquals("3", ask("BOTH?"));
    assertEquals("2.5", ask("NEXT?"));
    link.lookForSurplus(() -> false);
    assertEquals(Optional.empty(), link.takeSurplus());
    ask("TWO?");
    ask("NEXT?");
    link.lookForSurplus(() -> false);
    assertContains(link.takeSurplus().orElseThrow(), "another query. Left over was: 2.5");
    assertEquals("2.5", ask("NEXT?"));
    assertEquals(Optional.empty(), link.takeSurplus());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "SCPI> ", "SCPI>", "dmm-1> ", "=>\r\n"})
  void greetingEchoAndPromptAreNoAnswers(String prompt) throws Exception {
    others =
        message -> {
          say(1, message + "\r\n");
          switch (message) {
            case "D?" -> say(1, "#12\n>\n");
            case "R?" -> say(1, ">100\n");
            case "VOLT 99" -> errors.add("-222,Too high");
            default -> usually(message);
          }
          prompt.chars().forEach(letter -> say(1, Character.toString(letter)));
        };
    say(20, "Welcome, this is ACME, port 5024\r\n" + prompt);
    assertEquals("2.5", ask("NEXT?"));
    link.exchange("VOLT 1", false, PATIENT);
    assertEquals("refused 'VOLT 99': -222,\"Too high\"", failureOf("VOLT 99"));
    assertEquals("a block of 2 bytes", ask("D?"));
    assertEquals(">100", ask("R?"));
    link.lookForSurplus(() -> false);
    assertEquals(Optional.empty(), link.takeSurplus());
    assertEquals(IDENTITY, ask("*IDN?"));
  }

  @Test
  void aMissingErrorQueueIsNamed() {
    habits.put("SYST:ERR?", () -> {});
    assertContains(failureOf("VOLT 1"), "say so with noErrorQueue");
  }

  @Test
  void aCommandFailsWithItsOwnErrorsOnly() {
    errors.add("-350,\"Queue overflow\"");
    habits.put(
        "VOLT 99", () -> errors.addAll(List.of("-222,\"Data out of range\"", "521, Too hot")));
    assertEquals(
        "refused 'VOLT 99': -222,\"Data out of range\"; 521,\"Too hot\"", failureOf("VOLT 99"));
    assertEquals(
        List.of("meter had earlier errors in its queue: -350,\"Queue overflow\""), warnings);
    assertEquals(1, Collections.frequency(sent, "VOLT 99"));
  }

  @Test
  void anUnknownQueryIsExplainedByTheQueue() {
    habits.put("WHAT?", () -> errors.add("-113,\"Undefined header\""));
    assertEquals(
        "did not answer 'WHAT?' within 5 s; it reports -113,\"Undefined header\"",
        failureOf("WHAT?"));
  }

  @Test
  void aQueueThatNeverEmptiesEndsTheCommand() {
    habits.put("SYST:ERR?", () -> say(1, "-300,\"Device error\"\n"));
    assertContains(failureOf("VOLT 1"), "errors without end: -300");
  }

  @Test
  void anUrgentCommandGoesOutAtOnceAndBehindTheOneUnderWay() throws Exception {
    link.exchange("VOLT 1", false, PATIENT);
    others = message -> {};
    assertContains(failureOf("OUTP ON"), "may or may not have taken 'OUTP ON'");
    failureOf("VOLT 2");
    Duration start = loop.now();
    List<Duration> delays = new ArrayList<>();
    assertThrows(
        InstrumentException.class,
        () ->
            link.exchange(
                "OUTP OFF",
                false,
                new InstrumentLink.Caller(
                    () -> false, true, () -> delays.add(loop.now().minus(start)))));
    assertEquals(List.of(Duration.ofMillis(250)), delays);
    assertEquals(
        List.of("VOLT 1", "OUTP ON", "OUTP OFF"),
        sent.stream().filter(message -> !message.endsWith("?")).toList());
    assertEquals(1, connections);
  }

  @Test
  void aConnectionThatHasDiedSilentlyIsReplaced() throws Exception {
    others =
        message -> Optional.of(message).filter(any -> connections > 1).ifPresent(this::usually);
    failureOf("NEXT?");
    assertEquals("2.5", ask("NEXT?"));
  }

  @Test
  void withoutAnIdentityTheLateAnswerItselfIsWaitedFor() throws Exception {
    link = linkBy(InstrumentWay.Kind.SERIAL);
    link.describe(new InstrumentLink.Habits(Duration.ofSeconds(1), false, false));
    habits.put("SLOW?", () -> say(2500, "7\n"));
    failureOf("SLOW?");
    assertContains(failureOf("NEXT?"), "still owes an earlier answer");
    assertEquals("2.5", ask("NEXT?"));
    link.exchange("VOLT 1", false, PATIENT);
    assertEquals(List.of("SLOW?", "NEXT?", "VOLT 1"), sent);
  }
}
