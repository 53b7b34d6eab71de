package org.canbench.lang.eval;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.function.Supplier;
import org.canbench.device.formula.BuiltinFunction;
import org.canbench.device.formula.Formula;
import org.canbench.device.formula.Input;
import org.canbench.device.formula.Range;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.formula.Word;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.device.value.ValueType;
import org.canbench.lang.ast.Argument;
import org.canbench.lang.ast.BenchRule;
import org.canbench.lang.ast.Binary;
import org.canbench.lang.ast.BooleanLiteral;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.ChoiceDecl;
import org.canbench.lang.ast.Constant;
import org.canbench.lang.ast.DeviceMember;
import org.canbench.lang.ast.Element;
import org.canbench.lang.ast.EntryName;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.FieldDecl;
import org.canbench.lang.ast.Group;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.ListLiteral;
import org.canbench.lang.ast.Literal;
import org.canbench.lang.ast.Member;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.Reference;
import org.canbench.lang.ast.Setting;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.ast.Span;
import org.canbench.lang.ast.TextLiteral;
import org.canbench.lang.ast.Unary;
import org.canbench.lang.ast.Within;
import org.canbench.lang.model.BuiltinWords;
import org.canbench.lang.model.Devices;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Functions;
import org.canbench.lang.model.Inheritance;
import org.canbench.lang.model.Members;
import org.canbench.lang.model.Memo;
import org.canbench.lang.model.Missing;
import org.canbench.lang.model.Operators;
import org.canbench.lang.model.Presence;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;

/** Compiles expressions, each once. Faulty text gives a formula that fails when it is run. */
public final class Formulas {
  private static final Memo<Expression, Formula> FORMULAS =
      new Memo<>(expression -> folded(compile(expression)), Formula.UNKNOWN);
  private static final Range.Bound OPEN = new Range.Bound(Formula.UNKNOWN, "");
  private static final Memo<Span, Range> RANGES =
      new Memo<>(Formulas::compile, new Range(OPEN, OPEN));

  private Formulas() {}

  public static Formula of(Expression expression) {
    return FORMULAS.get(expression);
  }

  public static Range rangeOf(Span span) {
    return RANGES.get(span);
  }

  /** The part of a condition that is measured. */
  public static Expression subjectOf(Expression condition) {
    if (condition instanceof Group group) {
      return subjectOf(group.getInner());
    } else if (condition instanceof Within within) {
      return within.getValue();
    }
    return condition instanceof Binary binary && Operators.of(binary).compares()
        ? binary.getLeft()
        : condition;
  }

  /** A choice that stands for an instrument's word is known by its name alone. */
  public static Value.Chosen choiceOf(ChoiceDecl choice) {
    if (choice.getCode() instanceof TextLiteral) {
      return new Value.Chosen(choice.getName(), Quantity.of(0));
    }
    return new Value.Chosen(
        choice.getName(),
        Constants.of(choice.getCode()).orElseThrow(NotKnownException::new).quantity());
  }

  public static Value.Placed valueOf(NodeDecl node) {
    return new Value.Placed(node.getName(), Dictionaries.of(node));
  }

  /** Where a signal, frame or block stands among those of its device. */
  public static int positionOf(Named member) {
    return Members.valuesOf(Inheritance.deviceAround(member).orElseThrow()).indexOf(member);
  }

  public static int positionOf(FieldDecl field) {
    return ((LayoutDecl) field.eContainer()).getFields().indexOf(field);
  }

  private static Range compile(Span span) {
    Range.Bound low = boundOf(span.getLow());
    return new Range(low, span.getHigh() == null ? low : boundOf(span.getHigh()));
  }

  private static Range.Bound boundOf(Expression bound) {
    return bound == null ? OPEN : new Range.Bound(of(bound), Syntax.textOf(bound));
  }

  /** A comparison stays whole, since a result shows both of its sides. */
  private static Formula folded(Formula formula) {
    if (formula.operands().isEmpty()
        || formula instanceof Formula.Limits
        || formula instanceof Formula.Operation operation && operation.operator().compares()
        || !formula.operands().stream().allMatch(Formula.Known.class::isInstance)) {
      return formula;
    }
    return NotKnownException.<Formula>attempt(
            () -> new Formula.Known(formula.evaluate(ValueSource.NONE)))
        .orElse(formula);
  }

  private static Formula compile(Expression expression) {
    if (expression instanceof Literal literal) {
      return known(() -> Literals.quantity(literal));
    } else if (expression instanceof TextLiteral literal) {
      return new Formula.Known(new Value.Text(literal.getText()));
    } else if (expression instanceof BooleanLiteral literal) {
      return new Formula.Known(new Value.Flag(literal.isValue()));
    } else if (expression instanceof Group group) {
      return of(group.getInner());
    } else if (expression instanceof Unary unary) {
      return new Formula.Negated(of(unary.getOperand()), unary.getOperator().equals("not"));
    } else if (expression instanceof Binary binary) {
      return new Formula.Operation(
          of(binary.getLeft()), Operators.of(binary), of(binary.getRight()));
    } else if (expression instanceof Within within) {
      boolean isTolerance = within.getLast() == null;
      return new Formula.Limits(
          of(within.getValue()),
          of(within.getFirst()),
          of(isTolerance ? within.getTolerance() : within.getLast()),
          isTolerance);
    } else if (expression instanceof Call call) {
      return call(call);
    } else if (expression instanceof ListLiteral list) {
      return new Formula.Listed(
          list.getItems().stream().map(Formulas::of).toList(),
          Types.of(list).element() instanceof Type.OfQuantity number
              ? new ValueType.Measured(number.unit())
              : ValueType.Simple.OTHER);
    } else if (expression instanceof Element element) {
      return new Formula.ItemOf(of(element.getList()), of(element.getPosition()));
    } else if (expression instanceof ObjectAccess access
        && Syntax.around(access, BenchRule.class).isPresent()) {
      return objectAt(access);
    }
    return named(expression);
  }

  private static Formula known(Supplier<Value> value) {
    try {
      return new Formula.Known(value.get());
    } catch (ValueException e) {
      return new Formula.Faulty(e.getMessage());
    } catch (NotKnownException e) {
      return Formula.UNKNOWN;
    }
  }

  private static Formula call(Call call) {
    if (Presence.of(call).isPresent()) {
      return NotKnownException.<Formula>attempt(
              () -> new Formula.Known(Presence.answer(call, Constants.evaluator())))
          .orElseGet(() -> new Formula.Asked(new Deferred(call)));
    }
    return Functions.of(call)
        .filter(function -> function != BuiltinFunction.NOW)
        .<Formula>map(
            function ->
                new Formula.Applied(
                    function,
                    call.getArguments().stream()
                        .map(Argument::getValue)
                        .map(Formulas::of)
                        .toList()))
        .orElseGet(() -> new Formula.Asked(new Deferred(call)));
  }

  private static Formula objectAt(ObjectAccess access) {
    EntryName name = access.getEntry();
    return Dictionaries.entryOf(access)
        .<Formula>map(entry -> new Formula.Asked(new Input.OwnObject(entry.address())))
        .orElseGet(
            () ->
                new Formula.ObjectAt(
                    of(name.getIndex()),
                    name.getSubIndex() == null
                        ? new Formula.Known(Quantity.of(0))
                        : of(name.getSubIndex())));
  }

  private static Formula named(Expression expression) {
    Named target = Syntax.named(expression).orElse(null);
    Optional<Word> word = BuiltinWords.of(expression);
    if (Devices.variesByNode(expression)) {
      return new Formula.Asked(new Deferred(expression));
    } else if (target instanceof DeviceMember
        && !(target instanceof Constant)
        && Missing.of(target).isPresent()) {
      // Validation reports it where a run can come to it.
      return Formula.UNKNOWN;
    } else if (target instanceof Constant constant) {
      return known(() -> Constants.of(constant.getValue()).orElseThrow(NotKnownException::new));
    } else if (target instanceof ChoiceDecl choice) {
      return known(() -> choiceOf(choice));
    } else if (target instanceof NodeDecl node) {
      return new Formula.Known(valueOf(node));
    } else if (target instanceof FieldDecl field) {
      return expression instanceof Member member
          ? new Formula.FieldOf(of(member.getReceiver()), positionOf(field))
          : new Formula.Asked(new Input.OwnField(positionOf(field)));
    } else if (target instanceof Setting setting && expression instanceof Reference) {
      return new Formula.Asked(new Input.OwnSetting(setting.getName()));
    } else if (word.isPresent()) {
      return word.get() == Word.PI
          ? new Formula.Known(Quantity.of(BigDecimal.valueOf(Math.PI)))
          : new Formula.Asked(word.get());
    }
    boolean isOwn =
        expression instanceof Reference
            && (target instanceof SignalDecl || target instanceof LayoutDecl);
    return new Formula.Asked(
        isOwn ? new Input.OwnMember(positionOf(target)) : new Deferred(expression));
  }
}
