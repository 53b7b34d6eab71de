package org.canbench.runner.engine;

import java.util.Optional;
import java.util.function.Supplier;
import org.canbench.connection.InstrumentException;
import org.canbench.connection.InstrumentLink;
import org.canbench.device.DeviceValues;
import org.canbench.device.Node;
import org.canbench.device.coding.ScpiCodec;
import org.canbench.device.coding.Signal;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.model.BenchCommand;
import org.canbench.model.DictionaryEntry;
import org.canbench.transport.scpi.Answer;
import org.canbench.transport.scpi.ScpiText;

/** One task's messages to one instrument, as values, with failures in the user's words. */
final class InstrumentAccess extends SignalAccess {
  private final Node node;
  private final InstrumentLink link;
  private final Execution execution;
  private final DeviceValues values;

  InstrumentAccess(Node node, Execution execution) {
    this.node = node;
    this.execution = execution;
    link = execution.services().connection().instrument(node);
    values = new DeviceValues(node, this);
  }

  @Override
  Node node() {
    return node;
  }

  @Override
  DeviceValues values() {
    return values;
  }

  @Override
  public byte[] object(DictionaryEntry entry) {
    throw new ValueException(node + " has no objects");
  }

  @Override
  public Answer answer(String query, boolean wantsBlock) {
    return exchange(query, wantsBlock).orElseThrow();
  }

  @Override
  public void breathe() {
    execution.pacer().step();
  }

  /** A fixed signal says nothing of the instrument's state, so it is no evidence. */
  @Override
  public Value signal(Signal signal, Supplier<Value> reading) {
    try {
      if (!signal.isFixed()) {
        return reading.get();
      }
      long outer = execution.evidence().begin();
      Value value = link.fixedValue(signal, reading);
      execution.evidence().discard(outer);
      return value;
    } catch (DeviceValues.UnusableAnswerException e) {
      link.distrust();
      throw e;
    }
  }

  @Override
  void write(SignalDecl declared, Value value) {
    Signal signal = writable(declared);
    exchange(((Signal.Queried) signal.origin()).codec().write(signal.name(), value, values), false);
  }

  /** {@code scpiWrite}, {@code scpiRead} or {@code scpiNumber}. */
  Optional<Value> call(BenchCommand command, String message) {
    Optional<Answer> answer = exchange(message, false);
    try {
      return answer
          .map(ScpiCodec::lineOf)
          .map(
              text ->
                  command == BenchCommand.SCPI_NUMBER
                      ? ScpiCodec.numberOf(text)
                      : new Value.Text(ScpiText.unquoted(text)));
    } catch (ValueException e) {
      link.distrust();
      throw TestEnded.commandFailed(
          node
              + " gave an unusable answer to '"
              + ScpiText.shown(message)
              + "': "
              + e.getMessage());
    }
  }

  private Optional<Answer> exchange(String message, boolean wantsBlock) {
    if (execution.tap().isPresent()) {
      throw new ValueException(node + " sends nothing by itself; poll it, as with 'every 100 ms'");
    }
    Pacer pacer = execution.pacer();
    pacer.waited();
    try {
      Optional<Answer> answer =
          link.exchange(
              message,
              wantsBlock,
              new InstrumentLink.Caller(
                  pacer::isOver,
                  execution.cleanup().isPresent(),
                  () -> execution.services().changes().add(node)));
      pacer.waited();
      // The answers of *IDN? and *OPC? say nothing of a hazard.
      if (answer.isPresent()
          && execution.evidence().concerns(link)
          && ScpiText.queriesIn(message).stream().anyMatch(query -> !query.startsWith("*"))) {
        execution.evidence().use(link.commands());
      }
      return answer;
    } catch (InstrumentException e) {
      pacer.waited();
      String text = node + " " + e.getMessage();
      throw switch (e.kind()) {
        case REFUSED -> TestEnded.abort(text + node.type().refusalHint(), e.code());
        case SILENT -> TestEnded.silence(text);
        case FAILED -> TestEnded.commandFailed(text);
      };
    }
  }
}
