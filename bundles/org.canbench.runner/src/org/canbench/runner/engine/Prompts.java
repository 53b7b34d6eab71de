package org.canbench.runner.engine;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.Call;
import org.canbench.lang.eval.CommandArguments;
import org.canbench.lang.eval.SettingText;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;
import org.canbench.runner.Operator;
import org.canbench.runner.result.Verdict;

/** Puts a sequence's questions to the operator, unless the run was given the answers. */
public final class Prompts {
  private final Map<String, String> answers;
  private final UnitSerial unit;
  private final Operator operator;
  private final Consumer<String> log;

  Prompts(Map<String, String> answers, UnitSerial unit, Operator operator, Consumer<String> log) {
    this.unit = unit;
    this.answers = answers;
    this.operator = operator;
    this.log = log;
  }

  public static String missing(String name) {
    return "nobody answers '" + name + "'; give the answer with --answer " + name + "=VALUE";
  }

  Value ask(Call call, CommandArguments arguments, Execution execution) {
    String name = arguments.at(0).toString();
    String text = arguments.at(1).toString();
    Type type = Types.of(call);
    String answer = answers.get(name);
    if (answer == null) {
      answer =
          awaitAnswer(
              new Operator.Question(
                  name, text, type == Type.Simple.BOOLEAN, typed -> objection(typed, type)),
              missing(name),
              execution);
    }
    Value value = SettingText.parse(answer, type);
    log.accept("Operator: " + text + " " + value);
    return value;
  }

  /** Asks for it only if neither the run nor a device has given it. */
  Value unitSerial(Execution execution) {
    if (unit.get().isEmpty()) {
      unit.set(
          awaitAnswer(
              new Operator.Question("unit", UnitSerial.QUESTION, false, UnitSerial::objection),
              UnitSerial.MISSING,
              execution));
    }
    return new Value.Text(unit.get().orElseThrow());
  }

  Value hasUnitSerial() {
    return new Value.Flag(unit.get().isPresent());
  }

  void setUnitSerial(Value serial) {
    unit.set(serial.as(Value.Text.class, "a text").text());
  }

  private String awaitAnswer(Operator.Question question, String unanswered, Execution execution) {
    CompletableFuture<Optional<String>> reply = operator.ask(question);
    try {
      execution.holdUntil(reply::isDone);
    } finally {
      reply.cancel(false);
    }
    return reply.join().orElseThrow(() -> new TestEnded(Verdict.ERROR, unanswered));
  }

  public static String objection(String answer, Type type) {
    try {
      SettingText.parse(answer, type);
      return "";
    } catch (ValueException e) {
      return e.getMessage();
    }
  }
}
