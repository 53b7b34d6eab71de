package org.canbench.connection;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.canbench.device.value.Quantity;
import org.canbench.transport.TaskLoop;
import org.canbench.transport.scpi.Answer;
import org.canbench.transport.scpi.AnswerReader;
import org.canbench.transport.scpi.InstrumentMessage;
import org.canbench.transport.scpi.InstrumentPort;
import org.canbench.transport.scpi.InstrumentWay;
import org.canbench.transport.scpi.ScpiText;

/**
 * The connection to one instrument. It gives each query its own answer or none, however late the
 * answers to earlier ones are. One task uses it at a time.
 */
final class InstrumentLine {
  private static final Duration RECONNECT_PERIOD = Duration.ofMillis(200);

  /** How long a new TCP connection is given to greet, before the first message is sent. */
  private static final Duration GREETING_TIME = Duration.ofMillis(50);

  private static final int MOST_ECHOES_AWAITED = 100;

  /** The rest of a block that was given up may look like thousands of lines. */
  private static final int MOST_TRACED_STRAYS = 5;

  /** How long a step may take, and when it is called off. */
  record Patience(Duration time, BooleanSupplier givenUp) {}

  private final String name;
  private final InstrumentWay way;
  private final TaskLoop loop;
  private final InstrumentLink.Observer observer;
  private final OwedAnswers owed = new OwedAnswers();
  private final AnswerReader reader = new AnswerReader(this::take);
  private Optional<Attempt> current = Optional.empty();
  private CompletableFuture<Void> closing = CompletableFuture.completedFuture(null);
  private Optional<String> fault = Optional.empty();
  private Optional<String> asking = Optional.empty();
  private Optional<Answer> reply = Optional.empty();
  private String lastLoss = "";
  private boolean hasMarkers = true;
  private boolean commandUnderWay;
  private long doubts;
  private int strays;

  /** What was sent since the last answer. Some instruments send each message back. */
  private final Deque<String> mayEcho = new ArrayDeque<>();

  /** Whether answers were taken since the last marker, and nothing would explain a further line. */
  private boolean unproven;

  private boolean pieceHadAnswer;
  private Optional<String> surplus = Optional.empty();

  /** One port from its opening on. What it says after it has been replaced does not count. */
  private final class Attempt implements InstrumentPort.Listener {
    private final InstrumentPort port = way.opener().open(this);
    private boolean open;
    private boolean spokenTo;

    private boolean counts() {
      return current.orElse(null) == this;
    }

    @Override
    public void opened() {
      if (counts()) {
        open = true;
        fault = Optional.empty();
        doubts++;
        unproven = false;
        reader.reset();
        if (way.kind() == InstrumentWay.Kind.SERIAL) {
          distrust();
        } else if (!hasMarkers) {
          owed.clear();
        }
      }
    }

    @Override
    public void received(byte[] bytes) {
      if (counts()) {
        pieceHadAnswer = false;
        reader.add(bytes);
      }
    }

    @Override
    public void lost(String reason) {
      if (counts()) {
        lastLoss = reason;
        hangUp();
        if (open) {
          observer.warning("the connection to " + name + " was lost: " + reason);
        }
      }
    }
  }

  InstrumentLine(String name, InstrumentWay way, TaskLoop loop, InstrumentLink.Observer observer) {
    this.name = name;
    this.way = way;
    this.loop = loop;
    this.observer = observer;
  }

  /** Without markers, only a late answer itself, or a new connection, ends the wait for it. */
  void useMarkers(boolean usable) {
    hasMarkers = usable;
  }

  Optional<String> identity() {
    return owed.identity();
  }

  Optional<String> fault() {
    return fault;
  }

  /** Grows whenever something has happened that may have left entries in the error queue. */
  long doubts() {
    return doubts;
  }

  boolean isOpen() {
    return current.filter(attempt -> attempt.open).isPresent();
  }

  /** The old port is closed first, since an instrument may take only one. */
  void beginToOpen() {
    if (current.isEmpty() && closing.isDone()) {
      current = Optional.of(new Attempt());
    }
  }

  /** An instrument may need a moment before it takes the next client, so this tries again. */
  void open(Patience patience) throws InstrumentException {
    boolean first = doubts == 0;
    // Loading a serial driver takes its time, however fast the instrument answers.
    Duration time =
        first ? Collections.max(List.of(patience.time, ScpiText.USUAL_TIMEOUT)) : patience.time;
    Duration end = loop.now().plus(time);
    lastLoss = isOpen() ? lastLoss : "no connection within " + Quantity.of(time);
    while (!isOpen()) {
      beginToOpen();
      Duration left = end.minus(loop.now());
      boolean begun = current.isPresent();
      await(() -> begun ? isOpen() || current.isEmpty() : closing.isDone(), left, patience);
      if (isOpen() && way.kind() == InstrumentWay.Kind.TCP) {
        await(() -> !isOpen(), GREETING_TIME, patience);
      }
      if (!isOpen() && (first && begun || loop.now().plus(RECONNECT_PERIOD).compareTo(end) >= 0)) {
        throw broken("cannot be reached: " + lastLoss);
      } else if (!isOpen() && begun) {
        await(() -> false, RECONNECT_PERIOD, patience);
      }
    }
  }

  private InstrumentException broken(String what) {
    fault = Optional.of(name + " " + what);
    return new InstrumentException(InstrumentException.Cause.FAILED, what);
  }

  CompletableFuture<Void> hangUp() {
    current.ifPresent(attempt -> closing = attempt.port.close());
    current = Optional.empty();
    commandUnderWay = false;
    return closing;
  }

  void send(String message) throws InstrumentException {
    Attempt attempt = current.filter(any -> isOpen()).orElseThrow(() -> lostAt(message));
    if (!attempt.spokenTo) {
      attempt.spokenTo = true;
      if (way.needsRemote()) {
        send("SYST:REM");
      }
    }
    commandUnderWay |= ScpiText.commands(message);
    strays = 0;
    mayEcho.add(message.strip());
    if (mayEcho.size() > MOST_ECHOES_AWAITED) {
      mayEcho.remove();
    }
    observer.message(new InstrumentMessage(loop.now(), name, true, ScpiText.shown(message)));
    attempt.port.send((message + way.lineEnd()).getBytes(StandardCharsets.US_ASCII));
  }

  private InstrumentException lostAt(String message) {
    return broken("lost its connection at '" + ScpiText.shown(message) + "': " + lastLoss);
  }

  /** The time begins anew while the bytes of a block keep coming. */
  Answer ask(String query, AnswerReader.Blocks blocks, Patience patience)
      throws InstrumentException {
    catchUp(patience);
    reader.expect(blocks);
    send(query);
    asking = Optional.of(query);
    reply = Optional.empty();
    try {
      long before;
      do {
        before = reader.blockBytes();
        await(() -> reply.isPresent() || !isOpen(), patience.time, patience);
      } while (reply.isEmpty() && isOpen() && reader.blockBytes() != before);
    } finally {
      if (asking.isPresent()) {
        asking = Optional.empty();
        unproven = false;
        owe(OwedAnswers.Kind.of(query));
      }
    }
    if (reply.isEmpty()) {
      throw isOpen()
          ? new InstrumentException(
              InstrumentException.Cause.SILENT,
              "did not answer '" + ScpiText.shown(query) + "' within " + Quantity.of(patience.time))
          : lostAt(query);
    }
    return reply.get();
  }

  private void owe(OwedAnswers.Kind kind) {
    owed.add(kind);
    doubts++;
    if (hasMarkers) {
      reader.expect(AnswerReader.Blocks.NOWHERE);
    }
  }

  /** More may be coming than was asked for. */
  void distrust() {
    unproven = false;
    requireMarker();
  }

  private void requireMarker() {
    if (hasMarkers && owed.isEmpty()) {
      owe(OwedAnswers.Kind.UNKNOWN);
    }
  }

  /**
   * One line too many makes each later query get the answer to the one before it. The last answer
   * is then left over, and a marker brings it to light.
   */
  void lookForSurplus(Patience patience) throws InstrumentException {
    if (unproven && isOpen() && way.kind() != InstrumentWay.Kind.SIMULATED) {
      requireMarker();
      catchUp(patience);
    }
  }

  /** The first line since the last call that no query explains. */
  Optional<String> takeSurplus() {
    Optional<String> found = surplus;
    surplus = Optional.empty();
    return found;
  }

  private void take(Answer answer) {
    if (answer instanceof Answer.Line line && mayEcho.remove(line.text())) {
      return;
    }
    boolean asksIdentity =
        asking.map(OwedAnswers.Kind::of).equals(Optional.of(OwedAnswers.Kind.IDENTITY));
    // A converter to a serial line hands an earlier program's reading to the next connection.
    if (asking.isPresent()
        && !(asksIdentity
            && answer instanceof Answer.Line line
            && ScpiText.number(line.text()).isPresent())) {
      trace(answer.toString());
      accept(answer, asksIdentity);
    } else if (hasMarkers && answer instanceof Answer.Line line && owed.take(line.text())) {
      unproven = false;
      trace(answer.toString());
    } else {
      if (++strays <= MOST_TRACED_STRAYS) {
        trace(answer + " (not used: late, or not asked for)");
      }
      // What comes in one piece with an answer has not passed for another.
      if (unproven && !pieceHadAnswer) {
        surplus = surplus.or(() -> Optional.of(answer.toString()));
      }
      unproven = false;
      if (!hasMarkers) {
        owed.clear();
      } else if (asking.isEmpty()) {
        distrust();
      }
    }
  }

  private void accept(Answer answer, boolean isIdentity) {
    // Some instruments answer each of several queries on a line of its own.
    boolean mayGoOn = ScpiText.queriesIn(asking.orElseThrow()).size() > 1;
    reply = Optional.of(answer);
    asking = Optional.empty();
    commandUnderWay = false;
    mayEcho.clear();
    pieceHadAnswer = true;
    unproven = !isIdentity && !(answer instanceof Answer.Faulty);
    if (answer instanceof Answer.Faulty) {
      owe(OwedAnswers.Kind.UNKNOWN);
    } else if (mayGoOn) {
      distrust();
    } else if (isIdentity && answer instanceof Answer.Line line) {
      owed.identify(Optional.of(line.text()));
    }
  }

  private void trace(String text) {
    observer.message(new InstrumentMessage(loop.eventTime(), name, false, text));
  }

  /** Returns once no earlier answer can come any more. */
  private void catchUp(Patience patience) throws InstrumentException {
    // What has come already must not be taken for the answer to a query that is still to be sent.
    loop.runFor(Duration.ZERO);
    if (reader.isInAnswer()) {
      requireMarker();
    }
    Duration end = loop.now().plus(patience.time);
    while (!owed.isEmpty()) {
      OwedAnswers.Kind marker = owed.nextMarker();
      long heard = owed.heard(marker);
      if (hasMarkers) {
        send(marker.query);
        owed.add(marker);
      }
      BooleanSupplier answered = () -> owed.isEmpty() || owed.heard(marker) > heard;
      await(() -> answered.getAsBoolean() || !isOpen(), end.minus(loop.now()), patience);
      if (!isOpen()) {
        throw lostAt(marker.query);
      } else if (!answered.getAsBoolean()) {
        throw new InstrumentException(InstrumentException.Cause.SILENT, behind(marker, patience));
      }
      commandUnderWay &= !hasMarkers || !owed.isEmpty();
    }
    if (!hasMarkers) {
      reader.reset();
    }
  }

  private String behind(OwedAnswers.Kind marker, Patience patience) {
    if (!hasMarkers) {
      return "still owes an earlier answer, which could pass for the next one";
    }
    return "did not answer '"
        + marker.query
        + "' within "
        + Quantity.of(patience.time)
        + (identity().isPresent()
            ? ", which was to show that no earlier answer is still coming"
            : ". Check its line settings; if it lacks that query, say so with noIdentity");
  }

  /**
   * Catches up, if need be on a new connection, since the old one may be dead. That is not tried
   * while a command is under way: it could take effect after those on the new connection.
   */
  void recover(Patience patience) throws InstrumentException {
    try {
      catchUp(patience);
    } catch (InstrumentException e) {
      if (e.kind() != InstrumentException.Cause.SILENT
          || way.kind() == InstrumentWay.Kind.SERIAL
          || commandUnderWay) {
        throw e;
      }
      hangUp();
      open(patience);
      catchUp(patience);
    }
  }

  private void await(BooleanSupplier condition, Duration time, Patience patience)
      throws InstrumentException {
    loop.runUntil(() -> condition.getAsBoolean() || patience.givenUp.getAsBoolean(), time);
    if (!condition.getAsBoolean() && patience.givenUp.getAsBoolean()) {
      throw new InstrumentException(InstrumentException.Cause.FAILED, "was not waited for");
    }
  }
}
