package org.canbench.lang.eval;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.format.DateTimeParseException;
import org.canbench.canopen.TimeOfDay;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.Call;
import org.canbench.lang.compile.Codecs;
import org.canbench.lang.model.BenchCommand;
import org.canbench.model.Address;
import org.canbench.transport.Frame;
import org.canbench.transport.scpi.ScpiText;

/** Reads the arguments of built-in commands, the same way before and during a run. */
public final class CommandArguments {
  private static final int EXTENDED = 1 << 29;

  private final Call call;
  private final Evaluator evaluator;

  public CommandArguments(Call call, Evaluator evaluator) {
    this.call = call;
    this.evaluator = evaluator;
  }

  /** Refuses what the run would. Does nothing for other calls. */
  public static void admit(Call call, Evaluator evaluator) {
    CommandArguments arguments = new CommandArguments(call, evaluator);
    BenchCommand.of(call)
        .ifPresent(
            command -> {
              if (command.takesAddress()) {
                arguments.address();
              } else if (command.subject() == BenchCommand.Subject.INSTRUMENT) {
                arguments.scpiMessage();
              } else if (command == BenchCommand.SEND_TIME) {
                arguments.time();
              } else if (command == BenchCommand.RAW_FRAME
                  || command == BenchCommand.SEND_FRAME
                  || command == BenchCommand.SEND_FD_FRAME
                  || command == BenchCommand.SEND_REMOTE) {
                arguments.frame();
              }
            });
  }

  /** A path is relative to the file that has the call. */
  public static Path fileBeside(Call call, String name) {
    try {
      return Path.of(call.eResource().getURI().toFileString())
          .resolveSibling(name.replace('\\', '/'));
    } catch (InvalidPathException e) {
      throw new ValueException("'" + name + "' is no valid path");
    }
  }

  public Value at(int position) {
    return evaluator.evaluate(call.getArguments().get(position).getValue());
  }

  public byte[] bytesAt(int position) {
    return at(position).as(Value.Bytes.class, "bytes").toArray();
  }

  public Address address() {
    String text = at(1).toString();
    return Address.parse(text)
        .orElseThrow(
            () ->
                new ValueException("'" + text + "' is no address; write one such as \"0x1018:1\""));
  }

  public String scpiMessage() {
    return scpiMessage(
        at(1).as(Value.Text.class, "a text").text(),
        BenchCommand.of(call).orElseThrow() != BenchCommand.SCPI_WRITE);
  }

  /** Refuses a message whose answer would never come, or would not be read. */
  public static String scpiMessage(String message, boolean isQuery) {
    try {
      ScpiText.requireMessage(message);
    } catch (IllegalArgumentException e) {
      throw new ValueException(e.getMessage());
    }
    if (ScpiText.queriesIn(message).isEmpty() == isQuery) {
      throw new ValueException(
          "'"
              + ScpiText.shown(message)
              + (isQuery
                  ? "' is no query, since no header ends in '?'"
                  : "' has a query, whose answer would not be read"));
    }
    return message;
  }

  public TimeOfDay time() {
    String text = at(1).toString();
    try {
      LocalDateTime time = LocalDateTime.parse(text.replace(' ', 'T'));
      if (time.isBefore(TimeOfDay.EPOCH) || time.isAfter(TimeOfDay.EPOCH.plusDays(0xFFFF))) {
        throw new ValueException("CANopen's time runs from 1984 to 2163");
      }
      return new TimeOfDay(time);
    } catch (DateTimeParseException e) {
      throw new ValueException("'" + text + "' is no time; write one such as \"2026-01-31 12:00\"");
    }
  }

  /** An identifier is extended if it is beyond 11 bits, or has bit 29 as in a COB-ID. */
  public Frame frame() {
    int id = at(1).quantity().toInt("an identifier", 0, EXTENDED | Frame.MAX_EXTENDED_ID);
    BenchCommand command = BenchCommand.of(call).orElseThrow();
    if (command == BenchCommand.SEND_FD_FRAME) {
      byte[] data = bytesAt(2);
      Codecs.fdLength(data.length);
      return Frame.fd(id & Frame.MAX_EXTENDED_ID, id > Frame.MAX_STANDARD_ID, true, false, data);
    }
    byte[] data =
        command == BenchCommand.SEND_FRAME
            ? bytesAt(2)
            : new byte
                [command == BenchCommand.SEND_REMOTE
                    ? at(2).quantity().toInt("the length", 0, Frame.MAX_LENGTH)
                    : 0];
    if (data.length > Frame.MAX_LENGTH) {
      throw new ValueException(
          "a frame holds 8 bytes at most, not " + data.length + "; sendFdFrame takes up to 64");
    }
    return Frame.of(
        id & Frame.MAX_EXTENDED_ID,
        id > Frame.MAX_STANDARD_ID,
        command == BenchCommand.SEND_REMOTE,
        data);
  }
}
