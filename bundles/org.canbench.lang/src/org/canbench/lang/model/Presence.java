package org.canbench.lang.model;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.Predicate;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Value;
import org.canbench.lang.ast.Argument;
import org.canbench.lang.ast.Binary;
import org.canbench.lang.ast.Body;
import org.canbench.lang.ast.Builtin;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.Constant;
import org.canbench.lang.ast.EntryName;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.Fail;
import org.canbench.lang.ast.Group;
import org.canbench.lang.ast.If;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.Return;
import org.canbench.lang.ast.Unary;
import org.canbench.lang.ast.While;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.Evaluator;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.ObjectDictionary;
import org.eclipse.emf.ecore.EObject;

/** The built-in questions about what a device's EDS has. They send nothing. */
public enum Presence {
  HAS("has", entry -> true),
  CAN_READ("canRead", DictionaryEntry::isReadable),
  CAN_WRITE("canWrite", DictionaryEntry::isWritable);

  private final String word;
  private final Predicate<DictionaryEntry> allows;

  Presence(String word, Predicate<DictionaryEntry> allows) {
    this.word = word;
    this.allows = allows;
  }

  public static Optional<Presence> of(EObject expression) {
    return expression instanceof Call call
        ? Syntax.named(call.getCallee(), Builtin.class)
            .flatMap(
                builtin ->
                    Arrays.stream(values())
                        .filter(question -> question.word.equals(builtin.getName()))
                        .findFirst())
        : Optional.empty();
  }

  /** Whether the expression is only asked about, and so is not read. */
  public static boolean asksAbout(EObject expression) {
    return expression.eContainer() instanceof Argument argument
        && of(argument.eContainer()).isPresent();
  }

  /** Throws a NotKnownException where the evaluator lacks the node or the index. */
  public static Value answer(Call call, Evaluator evaluator) {
    if (call.getArguments().size() != 1) {
      throw new NotKnownException();
    }
    Presence question = of(call).orElseThrow();
    Expression subject = call.getArguments().get(0).getValue();
    return new Value.Flag(
        subject instanceof ObjectAccess access
            ? question.holdsFor(access, evaluator)
            : question.holdsFor(Devices.memberAt(subject, evaluator)));
  }

  private boolean holdsFor(ObjectAccess access, Evaluator evaluator) {
    if (access.getNode() == null && Dictionaries.isOpenAt(access)) {
      return true;
    }
    Optional<ObjectDictionary> dictionary = Dictionaries.at(access, evaluator);
    EntryName name = access.getEntry();
    return dictionary
        .flatMap(
            known ->
                name.getText() == null
                    ? known.entry(Dictionaries.addressOf(name, evaluator))
                    : known.named(name.getText()).stream().findFirst())
        .filter(allows)
        .isPresent();
  }

  private boolean holdsFor(Named member) {
    return Missing.of(member).isEmpty()
        && Missing.objectOf(member)
            .map(access -> Dictionaries.entryOf(access).map(allows::test).orElse(true))
            .orElse(this != CAN_WRITE);
  }

  /** What a condition gives whatever the device does, by these questions alone. */
  static Optional<Boolean> decide(Expression condition) {
    if (condition instanceof Group group) {
      return decide(group.getInner());
    } else if (condition instanceof Unary unary && unary.getOperator().equals("not")) {
      return decide(unary.getOperand()).map(holds -> !holds);
    } else if (condition instanceof Binary binary && decisiveValueOf(binary).isPresent()) {
      Optional<Boolean> decisive = decisiveValueOf(binary);
      Optional<Boolean> left = decide(binary.getLeft());
      Optional<Boolean> right = decide(binary.getRight());
      return left.equals(decisive) || right.equals(decisive)
          ? decisive
          : left.flatMap(any -> right);
    } else if (of(condition).isPresent()) {
      return NotKnownException.attempt(
          () -> answer((Call) condition, Constants.evaluator()).isTrue());
    }
    return Syntax.named(condition, Constant.class)
        .flatMap(constant -> Constants.of(constant.getValue()))
        .filter(Value.Flag.class::isInstance)
        .map(Value::isTrue);
  }

  /** The value of the left side at which the right side is skipped. */
  private static Optional<Boolean> decisiveValueOf(Binary binary) {
    return Optional.of(binary.getOperator())
        .filter(operator -> operator.equals("and") || operator.equals("or"))
        .map("or"::equals);
  }

  /** Whether these questions keep every run from coming to the place. */
  public static boolean rulesOut(EObject place) {
    for (EObject child = place; child.eContainer() != null; child = child.eContainer()) {
      if (skips(child.eContainer(), child)) {
        return true;
      }
    }
    return false;
  }

  private static boolean skips(EObject parent, EObject child) {
    if (parent instanceof If choice && child != choice.getCondition()) {
      return decide(choice.getCondition()).equals(Optional.of(child != choice.getThen()));
    } else if (parent instanceof While loop && child == loop.getBody()) {
      return decide(loop.getCondition()).equals(Optional.of(false));
    } else if (parent instanceof Binary binary && child == binary.getRight()) {
      return decisiveValueOf(binary).isPresent()
          && decisiveValueOf(binary).equals(decide(binary.getLeft()));
    }
    return parent instanceof Body body
        && body.getStatements().stream()
            .takeWhile(statement -> statement != child)
            .anyMatch(statement -> statement instanceof If && leaves(statement));
  }

  private static boolean leaves(EObject node) {
    if (node instanceof If choice) {
      return decide(choice.getCondition())
          .map(taken -> leaves(taken ? choice.getThen() : choice.getOtherwise()))
          .orElse(false);
    }
    return node instanceof Return
        || node instanceof Fail
        || node instanceof Body body && body.getStatements().stream().anyMatch(Presence::leaves);
  }

  @Override
  public String toString() {
    return word;
  }
}
