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
  private final Operator operator;
  private final Consumer<String> log;

  Prompts(Map<String, String> answers, Operator operator, Consumer<String> log) {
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
      CompletableFuture<Optional<String>> reply =
          operator.ask(
              new Operator.Question(
                  name, text, type == Type.Simple.BOOLEAN, typed -> objection(typed, type)));
      try {
        execution.holdUntil(reply::isDone);
      } finally {
        reply.cancel(false);
      }
      answer = reply.join().orElseThrow(() -> new TestEnded(Verdict.ERROR, missing(name)));
    }
    Value value = SettingText.parse(answer, type);
    log.accept("Operator: " + text + " " + value);
    return value;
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
