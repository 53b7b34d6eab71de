package org.canbench.lang.validation;

import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.Literal;
import org.canbench.lang.ast.Span;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.TaskStatements;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;
import org.canbench.model.file.FileErrors;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.xtext.validation.AbstractDeclarativeValidator;
import org.eclipse.xtext.validation.EValidatorRegistrar;

/** What the groups of rules share. */
public abstract class Rules extends AbstractDeclarativeValidator {
  @Override
  public void register(EValidatorRegistrar registrar) {
    // CanbenchValidator registers itself for all of them.
  }

  protected void error(String message, EObject node) {
    error(message, node, null);
  }

  /** Marks only the name, where the node has one. */
  protected void errorAtName(String message, EObject node) {
    error(message, node, node.eClass().getEStructuralFeature("name"));
  }

  /** Reports a mismatch. True if the expression is absent or fits. */
  protected boolean expect(Expression expression, Type wanted, String subject) {
    boolean fits = expectKind(expression, wanted, subject);
    if (fits && expression != null) {
      Percentages.doubt(expression, wanted).ifPresent(doubt -> warning(doubt, expression, null));
    }
    return fits;
  }

  /** The same for a value that must be like another, such as a limit. */
  protected boolean expectLike(Expression expression, Expression other, String subject) {
    boolean fits = expectKind(expression, Types.of(other), subject);
    if (fits && expression != null) {
      warnOfMixedPercentages(other, expression);
    }
    return fits;
  }

  /** Marks the plain one of the two, if the other is a percentage. */
  protected void warnOfMixedPercentages(Expression one, Expression other) {
    boolean firstIsPercentage = Types.of(one).equals(Type.PERCENTAGE);
    Expression plain = firstIsPercentage ? other : one;
    if (firstIsPercentage || Types.of(other).equals(Type.PERCENTAGE)) {
      Percentages.doubt(plain, Type.PERCENTAGE).ifPresent(doubt -> warning(doubt, plain, null));
    }
  }

  /** Takes a percentage for a plain number, and the other way round, without a word. */
  protected boolean expectKind(Expression expression, Type wanted, String subject) {
    if (expression == null || wanted.accepts(Types.of(expression))) {
      return true;
    }
    String hint =
        wanted instanceof Type.OfQuantity quantity
                && expression instanceof Literal literal
                && literal.getUnit() == null
            ? "; add a unit, as in " + literal.getNumber() + " " + quantity.unit().symbol()
            : "";
    error(
        subject
            + " needs "
            + wanted
            + ", but "
            + Syntax.textOf(expression)
            + " is "
            + Types.of(expression)
            + hint,
        expression);
    return false;
  }

  protected boolean expect(Span span, Type wanted, String subject) {
    return span == null
        || expectNumber(span.getLow(), subject)
            && expect(span.getLow(), wanted, subject)
            && expect(span.getHigh(), wanted, subject);
  }

  protected boolean expectNumber(Expression expression, String subject) {
    return Types.of(expression) instanceof Type.OfQuantity
        || expect(expression, Type.PLAIN, subject);
  }

  /** Reports why a computation fails. One that needs a value of the run is left to the run. */
  protected void attempt(EObject node, Runnable computation) {
    try {
      computation.run();
    } catch (ValueException e) {
      error(e.getMessage(), node);
    } catch (NotKnownException e) {
      return;
    }
  }

  /** Like {@link #attempt}, but the result must be known before the run. */
  protected void attemptConstant(EObject node, String subject, Runnable computation) {
    try {
      computation.run();
    } catch (ValueException e) {
      error(e.getMessage(), node);
    } catch (NotKnownException e) {
      if (!(node instanceof Expression) || Types.of(node) != Type.Simple.UNKNOWN) {
        error(subject + " must be known before the run", node);
      }
    }
  }

  protected void expectTime(Expression time, String subject) {
    if (expect(time, Type.TIME, subject)) {
      Constants.of(time).ifPresent(value -> attempt(time, () -> value.quantity().toDuration()));
    }
  }

  protected void expectPeriod(Expression period) {
    attemptConstant(
        period, "the period", () -> TaskStatements.periodOf(period, Constants.evaluator()));
  }

  protected void requireUniqueNames(Collection<? extends EObject> nodes) {
    Map<String, EObject> seen = new HashMap<>();
    for (EObject node : nodes) {
      EObject earlier = seen.putIfAbsent(Syntax.nameOf(node), node);
      if (earlier != null) {
        errorAtName(
            "'"
                + Syntax.nameOf(node)
                + "' is already declared in line "
                + Syntax.locationOf(earlier).line(),
            node);
      }
    }
  }

  protected void requireReadableEds(EObject owner, EStructuralFeature path) {
    if (owner.eIsSet(path)) {
      try {
        Dictionaries.load(owner, (String) owner.eGet(path));
      } catch (IOException e) {
        error("cannot read \"" + owner.eGet(path) + "\": " + FileErrors.reason(e), owner, path);
      }
    }
  }
}
