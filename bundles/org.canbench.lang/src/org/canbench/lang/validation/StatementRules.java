package org.canbench.lang.validation;

import java.util.Arrays;
import java.util.stream.Collectors;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.lang.ast.AstPackage;
import org.canbench.lang.ast.Await;
import org.canbench.lang.ast.Body;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.CheckStatement;
import org.canbench.lang.ast.Expect;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.Fail;
import org.canbench.lang.ast.Guard;
import org.canbench.lang.ast.If;
import org.canbench.lang.ast.Invocation;
import org.canbench.lang.ast.ListLiteral;
import org.canbench.lang.ast.Nmt;
import org.canbench.lang.ast.Procedure;
import org.canbench.lang.ast.Receive;
import org.canbench.lang.ast.Return;
import org.canbench.lang.ast.Sampling;
import org.canbench.lang.ast.Statement;
import org.canbench.lang.ast.Sweep;
import org.canbench.lang.ast.TypeName;
import org.canbench.lang.ast.Variable;
import org.canbench.lang.ast.Wait;
import org.canbench.lang.ast.While;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.SweepPoints;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Functions;
import org.canbench.lang.model.Inheritance;
import org.canbench.lang.model.Presence;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Type.Simple;
import org.canbench.lang.model.Types;
import org.eclipse.xtext.validation.Check;

/** Statements, apart from their reads and writes. */
public class StatementRules extends Rules {
  @Check
  public void variablesAreUnique(Body body) {
    requireUniqueNames(
        body.getStatements().stream()
            .flatMap(statement -> Syntax.localsOf(statement).stream())
            .toList());
  }

  @Check
  public void operandsFit(Statement statement) {
    if (statement instanceof If choice) {
      expect(choice.getCondition(), Simple.BOOLEAN, "if");
    } else if (statement instanceof While loop) {
      expect(loop.getCondition(), Simple.BOOLEAN, "while");
    } else if (statement instanceof CheckStatement check) {
      expect(check.getCondition(), Simple.BOOLEAN, "a check");
    } else if (statement instanceof Await await) {
      expect(await.getCondition(), Simple.BOOLEAN, "await");
      expectTime(await.getTimeout(), "timeout");
    } else if (statement instanceof Receive receive) {
      expectTime(receive.getTimeout(), "timeout");
    } else if (statement instanceof Wait wait) {
      expectTime(wait.getDuration(), "wait");
    } else if (statement instanceof Guard guard) {
      expect(guard.getCondition(), Simple.BOOLEAN, "a guard");
      expectTime(guard.getPeriod(), "every");
    } else if (statement instanceof Sampling sampling) {
      expectTime(sampling.getDuration(), "over");
      expectTime(sampling.getPeriod(), "every");
    } else if (statement instanceof Expect expectation) {
      expect(expectation.getCode(), Type.PLAIN, "an abort code");
      expect(expectation.getSpan(), Type.TIME, "a duration");
      if (expectation.getSpan() != null && expectation.getSpan().getHigh() == null) {
        error("give both limits, as in 0 ms .. 200 ms", expectation.getSpan());
      }
    } else if (statement instanceof Variable variable && variable.getType() != null) {
      expect(variable.getValue(), Types.of(variable), variable.getName());
    } else if (statement instanceof Variable variable
        && variable.getValue() instanceof ListLiteral list
        && list.getItems().isEmpty()) {
      errorAtName(
          "say what the list will hold, as in 'var " + variable.getName() + ": list of V = []'",
          variable);
    } else if (statement instanceof Fail fail) {
      expect(fail.getMessage(), Simple.TEXT, "fail");
    }
  }

  @Check
  public void sweepHasPoints(Sweep sweep) {
    Type type = Types.of(sweep.getVariable());
    boolean typed =
        expect(sweep.getList(), new Type.OfList(Simple.UNKNOWN), "a sweep")
            && expectNumber(sweep.getFirst(), "a sweep")
            && expect(sweep.getLast(), type, "the end of the sweep")
            && expect(
                sweep.getStep(),
                Types.of(sweep.getStep()).equals(type.difference()) ? type.difference() : type,
                "the step")
            && expect(sweep.getPoints(), Type.PLAIN, "points");
    if (typed) {
      attempt(sweep.getVariable(), () -> SweepPoints.of(sweep, Constants.evaluator()));
    }
  }

  @Check
  public void returnMatches(Return statement) {
    TypeName result =
        Syntax.around(statement, Procedure.class).map(Procedure::getResult).orElse(null);
    if (result == null && statement.getValue() != null) {
      error(
          "there is no result to return here; a procedure declares one as in 'procedure level():"
              + " V'",
          statement.getValue());
    } else if (result != null && statement.getValue() == null) {
      error("return needs " + Types.of(result), statement);
    } else if (result != null) {
      expect(statement.getValue(), Types.of(result), "return");
    }
  }

  @Check
  public void statementDoesSomething(Invocation invocation) {
    Expression expression = invocation.getCall();
    boolean call =
        expression instanceof Receive
            || expression instanceof Call found
                && Functions.of(found).isEmpty()
                && Presence.of(found).isEmpty();
    if (!call && Types.of(expression) != Simple.UNKNOWN) {
      error("this value is not used; assign it, check it or print it", expression);
    }
  }

  @Check
  public void nmtReachesANode(Nmt nmt) {
    if (NmtCommand.named(nmt.getCommand()).isEmpty()) {
      error(
          "unknown NMT command '"
              + nmt.getCommand()
              + "'; there are: "
              + Arrays.stream(NmtCommand.values())
                  .map(NmtCommand::toString)
                  .collect(Collectors.joining(", ")),
          nmt,
          AstPackage.Literals.NMT__COMMAND);
    }
    Type target = Types.of(nmt.getNode());
    if (nmt.getNode() == null
        ? Inheritance.deviceAround(nmt).filter(Dictionaries::isCanopen).isEmpty()
        : !Simple.NODE.accepts(target)) {
      error("nmt needs a CANopen node, as in 'nmt start supply'", nmt);
    }
  }
}
