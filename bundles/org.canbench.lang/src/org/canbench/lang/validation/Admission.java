package org.canbench.lang.validation;

import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.Field;
import org.canbench.lang.ast.Layout;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.ast.Signal;
import org.canbench.lang.coding.LayoutCodec;
import org.canbench.lang.coding.ObjectCodec;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.NotKnownException;
import org.canbench.lang.eval.Spans;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.value.Value;

/** Tries a known value on its target, as the run would before sending it. */
final class Admission {
  private Admission() {}

  static void ofAssignment(Expression target, Value value) {
    if (target instanceof ObjectAccess access) {
      Dictionaries.entryOf(access).ifPresent(entry -> ObjectCodec.write(entry, value));
    }
    Syntax.named(target, Signal.class)
        .ifPresent(
            signal ->
                ObjectCodec.entryOf(signal)
                    .ifPresent(
                        entry ->
                            ObjectCodec.write(
                                signal,
                                entry,
                                value,
                                () -> {
                                  throw new NotKnownException();
                                },
                                Constants.evaluator())));
  }

  static void ofArgument(Named formal, Value value) {
    if (formal instanceof Field field) {
      new LayoutCodec((Layout) field.eContainer(), Constants.evaluator()).admit(field, value);
    } else {
      Spans.admit((Parameter) formal, value, Constants.evaluator());
    }
  }
}
