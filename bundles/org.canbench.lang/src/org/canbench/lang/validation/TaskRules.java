package org.canbench.lang.validation;

import org.canbench.lang.ast.Background;
import org.canbench.lang.ast.Branch;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.Guard;
import org.canbench.lang.ast.Parallel;
import org.canbench.lang.ast.Produce;
import org.canbench.lang.ast.Recording;
import org.canbench.lang.ast.Return;
import org.canbench.lang.ast.Statement;
import org.canbench.lang.ast.Track;
import org.canbench.lang.ast.TypeName;
import org.canbench.lang.ast.UsePdos;
import org.canbench.lang.ast.Variable;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.TaskStatements;
import org.canbench.lang.model.BenchCommand;
import org.canbench.lang.model.Functions;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;
import org.eclipse.xtext.validation.Check;

/** Branches, background blocks, and the statements for SYNC, heartbeat, PDOs and recordings. */
public class TaskRules extends Rules {
  @Check
  public void eachStatementIsABranch(Parallel parallel) {
    for (Statement statement : parallel.getBody().getStatements()) {
      if (statement instanceof Variable
          || statement instanceof Guard
          || statement instanceof Background
          || statement instanceof Produce
          || statement instanceof UsePdos) {
        error(
            "each statement of 'parallel' is a branch of its own, so this would end at once; put it"
                + " before 'parallel', or into a 'branch { }'",
            statement);
      }
    }
  }

  @Check
  public void branchIsInParallel(Branch branch) {
    if (!(branch.eContainer().eContainer() instanceof Parallel)) {
      error("a branch stands directly in 'parallel { }'", branch);
    }
  }

  @Check
  public void returnStaysInItsTask(Return statement) {
    if (Syntax.around(statement, Parallel.class).isPresent()
        || Syntax.around(statement, Background.class).isPresent()) {
      error(
          "return cannot leave a branch or a background block; set a variable instead", statement);
    }
  }

  @Check
  public void backgroundHasAPeriod(Background background) {
    periodFits(background.getPeriod());
  }

  @Check
  public void productionFits(Produce produce) {
    if (produce.getPlace() == null
        ? Syntax.around(produce, DeviceDecl.class).isEmpty()
        : !BenchCommand.Subject.PLACE.accepts(Types.of(produce.getPlace()))) {
      error("name a bus, or a node on it, as in 'produce sync on main every 10 ms'", produce);
    } else if (!produce.isSync() && produce.getIdentifier() == null) {
      error("a heartbeat needs the master's node ID, as in 'id 127 every 100 ms'", produce);
    } else if (!produce.isSync() && produce.getCounter() != null) {
      error("only a SYNC has a counter", produce.getCounter());
    } else if (expect(produce.getPeriod(), Type.TIME, "every")
        && expect(produce.getIdentifier(), Type.PLAIN, "id")
        && expect(produce.getCounter(), Type.PLAIN, "counter")) {
      attempt(produce, () -> TaskStatements.admit(produce, Constants.evaluator()));
    }
  }

  @Check
  public void pdosBelongToANode(UsePdos use) {
    if (use.getNodes().isEmpty()
        ? Syntax.around(use, DeviceDecl.class)
            .filter(device -> new Type.OfDevice(device).isCanopenNode())
            .isEmpty()
        : !use.getNodes().stream().map(Types::of).allMatch(BenchCommand.Subject.NODE::accepts)) {
      error("name CANopen nodes, as in 'use pdos of drive'", use);
    }
  }

  @Check
  public void recordingFits(Recording recording) {
    expectTime(recording.getDuration(), "over");
    periodFits(recording.getPeriod());
    for (Track track : recording.getTracks()) {
      Expression source = track.getSource();
      if ((Types.of(source) == Type.Simple.BOOLEAN || expectNumber(source, "record"))
          && recording.getPeriod() == null
          && !Functions.onlyReads(source)) {
        error("this must be polled; add a period, as in 'every 10 ms'", source);
      }
    }
  }

  @Check
  public void curveHoldsNumbers(TypeName name) {
    Type sample = Types.of(name).element();
    if (name.isCurve() && sample != Type.Simple.UNKNOWN && !(sample instanceof Type.OfQuantity)) {
      error("a curve holds numbers, as in 'curve of V'", name);
    }
  }

  private void periodFits(Expression period) {
    if (period != null && expect(period, Type.TIME, "every")) {
      attempt(period, () -> TaskStatements.periodOf(period, Constants.evaluator()));
    }
  }
}
