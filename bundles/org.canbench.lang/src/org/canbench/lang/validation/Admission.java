package org.canbench.lang.validation;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.canbench.device.coding.ObjectCodec;
import org.canbench.device.coding.Signal;
import org.canbench.device.formula.Input;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Value;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.FieldDecl;
import org.canbench.lang.ast.Member;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.compile.Benches;
import org.canbench.lang.compile.Codecs;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.model.Devices;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Members;
import org.canbench.lang.model.Memo;
import org.canbench.lang.model.ScpiDevices;
import org.canbench.lang.model.Syntax;
import org.canbench.model.DictionaryEntry;

/** Tries a known value on its target, as the run would before sending it. */
final class Admission {
  /** Sweeps bring the same values to a signal again and again. */
  private static final Memo<SignalDecl, Set<Value>> TRIED =
      new Memo<>(signal -> ConcurrentHashMap.newKeySet(), Set.of());

  private Admission() {}

  /** The node may be a parameter, and the index computed. */
  static DictionaryEntry entryOf(ObjectAccess access, Evaluator evaluator) {
    return Dictionaries.entryOf(access)
        .orElseGet(
            () ->
                Dictionaries.find(
                    Dictionaries.at(access, evaluator).orElseThrow(NotKnownException::new),
                    access.getEntry(),
                    evaluator));
  }

  static void ofAssignment(Expression target, Value value, Evaluator evaluator) {
    if (target instanceof ObjectAccess access) {
      DictionaryEntry entry = entryOf(access, evaluator);
      ObjectCodec.requireWritable(entry);
      ObjectCodec.write(entry, value);
    }
    Syntax.named(target, SignalDecl.class)
        .map(signal -> Members.writable(Devices.memberAt(target, evaluator)))
        .filter(signal -> !TRIED.get(signal).contains(value))
        .ifPresent(
            signal -> {
              Codecs.entryOf(signal)
                  .ifPresent(
                      entry ->
                          Codecs.of(signal)
                              .encode(
                                  value,
                                  entry,
                                  () -> {
                                    throw new NotKnownException();
                                  },
                                  ValueSource.NONE));

              TRIED.get(signal).add(value);
            });
    if (Syntax.named(target).flatMap(ScpiDevices::accessOf).isPresent()
        && Codecs.of(Members.writable(Devices.memberAt(target, evaluator))).origin()
            instanceof Signal.Queried queried) {
      queried
          .codec()
          .write(
              Syntax.named(target).orElseThrow().getName(),
              value,
              input -> settingAt(target, input, evaluator));
    }
  }

  /** A range may depend on a setting, which the bench fixes before the run. */
  private static Value settingAt(Expression target, Input input, Evaluator evaluator) {
    if (!(input instanceof Input.OwnSetting wanted && target instanceof Member member)) {
      throw new NotKnownException();
    }
    String name = evaluator.evaluate(member.getReceiver()).as(Value.Placed.class, "a node").name();
    return Members.nodesBeside(target).stream()
        .filter(node -> name.equals(node.getName()))
        .flatMap(node -> Benches.settingOf(node, wanted.name()).stream())
        .findFirst()
        .orElseThrow(NotKnownException::new);
  }

  static void ofArgument(Named formal, Value value) {
    if (formal instanceof FieldDecl field) {
      Codecs.of(field).admit(value, ValueSource.NONE);
    } else {
      Constants.evaluator().admit((Parameter) formal, value);
    }
  }
}
