package org.canbench.connection;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.canbench.device.Dialect;
import org.canbench.device.Node;
import org.canbench.device.coding.Signal;
import org.canbench.device.value.Value;
import org.canbench.transport.TaskLoop;
import org.canbench.transport.scpi.Answer;
import org.canbench.transport.scpi.AnswerReader;
import org.canbench.transport.scpi.InstrumentMessage;
import org.canbench.transport.scpi.InstrumentWay;
import org.canbench.transport.scpi.ScpiError;
import org.canbench.transport.scpi.ScpiText;

/**
 * Our one way to a SCPI instrument. Messages take turns, none is ever repeated, and each command is
 * followed by a look at the error queue.
 */
public final class InstrumentLink implements DeviceLink {
  private static final String NEXT_ERROR = "SYST:ERR?";
  private static final int MOST_ERRORS = 100;
  private static final int ERRORS_SHOWN = 5;

  /** For steps that are only worth a short wait. */
  private static final Duration MOMENT = Duration.ofMillis(250);

  /** Follows an instrument, on the thread of the loop. */
  public interface Observer {
    void message(InstrumentMessage message);

    void warning(String text);
  }

  /** What an instrument can do, and how long it may take for an answer. */
  public record Habits(Duration timeout, boolean hasErrorQueue, boolean hasIdentity) {
    public static final Habits USUAL = new Habits(ScpiText.USUAL_TIMEOUT, true, true);

    static Habits of(Node instrument) {
      return new Habits(
          instrument.line().timeout(),
          !instrument.type().has(Dialect.NO_ERROR_QUEUE),
          !instrument.type().has(Dialect.NO_IDENTITY));
    }
  }

  /**
   * The task that sends a message.
   *
   * @param urgent whether a command must go out even if the instrument has stopped answering, as
   *     one that switches an output off
   * @param beforeChange runs just before a command is sent
   */
  public record Caller(BooleanSupplier givenUp, boolean urgent, Runnable beforeChange) {
    public Caller(BooleanSupplier givenUp) {
      this(givenUp, false, () -> {});
    }
  }

  private final String name;
  private final boolean simulated;
  private final Observer observer;
  private final InstrumentLine line;
  private final Turn turn;
  private final Map<Signal, Value> fixedValues = new HashMap<>();
  private Habits habits = Habits.USUAL;
  private long commands;
  private boolean queueHasAnswered;

  /** The line's count of doubts at which the error queue was last seen empty. */
  private long emptyAt = -1;

  /** Opens nothing yet. */
  public InstrumentLink(String name, InstrumentWay way, TaskLoop loop, Observer observer) {
    this.name = name;
    this.observer = observer;
    simulated = way.kind() == InstrumentWay.Kind.SIMULATED;
    line = new InstrumentLine(name, way, loop, observer);
    turn = new Turn(loop);
  }

  public void describe(Habits described) {
    habits = described;
    line.useMarkers(habits.hasIdentity);
    fixedValues.clear();
  }

  public boolean isSimulated() {
    return simulated;
  }

  @Override
  public long commands() {
    return commands;
  }

  /** Why the last message found no connection, until there is one again. */
  public Optional<String> fault() {
    return line.fault();
  }

  /** Begins to mend a connection that has failed. */
  public void reconnect() {
    if (fault().isPresent()) {
      line.beginToOpen();
    }
  }

  /** Leaves the instrument to other programs. The next message connects again. */
  public CompletableFuture<Void> hangUp() {
    return line.hangUp();
  }

  /** Its answer to {@code *IDN?}, if it has given one. */
  public Optional<String> identity() {
    return line.identity().map(ScpiText::shown);
  }

  /** Connects, and asks the instrument who it is unless that is known or it cannot say. */
  public void identify(BooleanSupplier givenUp) throws InstrumentException {
    line.open(new InstrumentLine.Patience(habits.timeout, givenUp));
    if (habits.hasIdentity && identity().isEmpty()) {
      exchange(OwedAnswers.Kind.IDENTITY.query, false, new Caller(givenUp));
    }
  }

  /** A signal marked {@code fixed} is read once, until the next command. */
  public Value fixedValue(Signal signal, Supplier<Value> reading) {
    Value known = fixedValues.get(signal);
    if (known == null) {
      known = reading.get();
      fixedValues.put(signal, known);
    }
    return known;
  }

  /** To be called after an answer that made no sense, since the right one may follow it. */
  public void distrust() {
    line.distrust();
  }

  /** Finds out whether the answers so far have left a line over; see {@link #takeSurplus}. */
  public void lookForSurplus(BooleanSupplier givenUp) {
    if (turn.take(givenUp)) {
      try {
        line.lookForSurplus(new InstrumentLine.Patience(habits.timeout, givenUp));
      } catch (InstrumentException e) {
        // Then nothing was left over. The silence or the fault is the next message's concern.
      } finally {
        turn.release();
      }
    }
  }

  /** Why the answers since the last call cannot be trusted, if a line too many came among them. */
  public Optional<String> takeSurplus() {
    return line.takeSurplus()
        .map(
            text ->
                "sent more than it was asked for, so a reading may belong to another query."
                    + " Left over was: "
                    + text);
  }

  /**
   * Sends one message. There is an answer if it has a query.
   *
   * @param wantsBlock whether a block may have a header before it
   */
  public Optional<Answer> exchange(String message, boolean wantsBlock, Caller caller)
      throws InstrumentException {
    ScpiText.requireMessage(message);
    if (!turn.take(caller.givenUp)) {
      throw new InstrumentException(InstrumentException.Cause.FAILED, "was not waited for");
    }
    try {
      InstrumentLine.Patience patience =
          new InstrumentLine.Patience(habits.timeout, caller.givenUp);
      line.open(patience);
      if (!ScpiText.commands(message)) {
        line.recover(patience);
        return Optional.of(ask(message, wantsBlock, patience));
      }
      return command(message, wantsBlock, caller, patience);
    } finally {
      turn.release();
    }
  }

  private Optional<Answer> command(
      String message, boolean wantsBlock, Caller caller, InstrumentLine.Patience patience)
      throws InstrumentException {
    boolean asks = !ScpiText.queriesIn(message).isEmpty();
    if (caller.urgent && !asks) {
      tryToClearOldErrors(patience);
    } else if (asks || habits.hasErrorQueue) {
      line.recover(patience);
      clearOldErrors(patience);
    }
    if (caller.givenUp.getAsBoolean()) {
      throw new InstrumentException(InstrumentException.Cause.FAILED, "was not waited for");
    }
    boolean wasEmpty = emptyAt == line.doubts();
    caller.beforeChange.run();
    commands++;
    fixedValues.clear();
    emptyAt = -1;
    Optional<Answer> answer = Optional.empty();
    if (asks) {
      answer = Optional.of(ask(message, wantsBlock, patience));
    } else {
      line.send(message);
    }
    requireTaken(message, wasEmpty, patience);
    return answer;
  }

  private void requireTaken(String message, boolean wasEmpty, InstrumentLine.Patience patience)
      throws InstrumentException {
    String command = "'" + ScpiText.shown(message) + "'";
    List<ScpiError> errors;
    try {
      errors = readErrors(patience);
    } catch (InstrumentException e) {
      throw new InstrumentException(
          e.kind(), "may or may not have taken " + command + ": it " + e.getMessage());
    }
    if (wasEmpty && !errors.isEmpty()) {
      throw new InstrumentException(
          InstrumentException.Cause.REFUSED,
          "refused " + command + ": " + textOf(errors),
          errors.get(0).code());
    } else if (!serious(errors).isEmpty()) {
      throw new InstrumentException(
          InstrumentException.Cause.FAILED,
          "reports errors of " + command + " or of earlier messages: " + textOf(serious(errors)));
    }
  }

  private Answer ask(String query, boolean wantsBlock, InstrumentLine.Patience patience)
      throws InstrumentException {
    Answer answer;
    try {
      answer =
          line.ask(
              query,
              wantsBlock ? AnswerReader.Blocks.ANYWHERE : AnswerReader.Blocks.AT_START,
              patience);
    } catch (InstrumentException e) {
      throw e.kind() == InstrumentException.Cause.SILENT ? explained(e, patience) : e;
    }
    if (answer instanceof Answer.Faulty) {
      throw unusable(query, answer);
    }
    return answer;
  }

  /** A query that an instrument does not know gets no answer, but an entry in the error queue. */
  private InstrumentException explained(
      InstrumentException silence, InstrumentLine.Patience patience) {
    try {
      List<ScpiError> errors = serious(readErrors(briefly(patience)));
      return errors.isEmpty()
          ? silence
          : new InstrumentException(
              silence.kind(), silence.getMessage() + "; it reports " + textOf(errors));
    } catch (InstrumentException e) {
      return silence;
    }
  }

  private static InstrumentLine.Patience briefly(InstrumentLine.Patience patience) {
    return new InstrumentLine.Patience(
        Collections.min(List.of(MOMENT, patience.time())), patience.givenUp());
  }

  /** So that a command is not blamed for them. */
  private void clearOldErrors(InstrumentLine.Patience patience) throws InstrumentException {
    if (emptyAt != line.doubts()) {
      List<ScpiError> errors = serious(readErrors(patience));
      if (!errors.isEmpty()) {
        observer.warning(name + " had earlier errors in its queue: " + textOf(errors));
      }
    }
  }

  private void tryToClearOldErrors(InstrumentLine.Patience patience) throws InstrumentException {
    try {
      clearOldErrors(briefly(patience));
    } catch (InstrumentException e) {
      line.open(patience);
    }
  }

  private List<ScpiError> readErrors(InstrumentLine.Patience patience) throws InstrumentException {
    List<ScpiError> errors = new ArrayList<>();
    while (habits.hasErrorQueue) {
      Answer answer = nextError(patience);
      ScpiError error =
          (answer instanceof Answer.Line text
                  ? ScpiError.parse(text.text())
                  : Optional.<ScpiError>empty())
              .orElseThrow(() -> unusable(NEXT_ERROR, answer));
      if (error.code() == 0) {
        emptyAt = line.doubts();
        break;
      } else if (errors.size() == MOST_ERRORS) {
        throw new InstrumentException(
            InstrumentException.Cause.FAILED, "reports errors without end: " + textOf(errors));
      }
      errors.add(error);
    }
    return errors;
  }

  private Answer nextError(InstrumentLine.Patience patience) throws InstrumentException {
    try {
      Answer answer = line.ask(NEXT_ERROR, AnswerReader.Blocks.AT_START, patience);
      queueHasAnswered = true;
      return answer;
    } catch (InstrumentException e) {
      throw queueHasAnswered || !e.getMessage().startsWith("did not answer '" + NEXT_ERROR)
          ? e
          : new InstrumentException(
              e.kind(), e.getMessage() + ". If it has no error queue, say so with noErrorQueue");
    }
  }

  private InstrumentException unusable(String query, Answer answer) {
    line.distrust();
    return new InstrumentException(
        InstrumentException.Cause.FAILED,
        "gave an unusable answer to '" + ScpiText.shown(query) + "': " + answer);
  }

  private static List<ScpiError> serious(List<ScpiError> errors) {
    return errors.stream().filter(error -> !error.isAboutUnreadAnswer()).toList();
  }

  private static String textOf(List<ScpiError> errors) {
    return errors.stream()
        .limit(ERRORS_SHOWN)
        .map(ScpiError::toString)
        .collect(Collectors.joining("; ", "", errors.size() > ERRORS_SHOWN ? "; and more" : ""));
  }
}
