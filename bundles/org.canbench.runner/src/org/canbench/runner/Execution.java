package org.canbench.runner;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.canbench.bench.Node;
import org.canbench.lang.ast.Assignment;
import org.canbench.lang.ast.Await;
import org.canbench.lang.ast.CheckStatement;
import org.canbench.lang.ast.Nmt;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.Send;
import org.canbench.lang.ast.Variable;
import org.canbench.lang.ast.Wait;
import org.canbench.lang.eval.Comparison;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.value.Value;
import org.canbench.lang.value.ValueException;
import org.canbench.model.file.Location;
import org.eclipse.emf.ecore.EObject;

/** What the activations of one test, or of one safe block, share. */
final class Execution {
  private static final int DEEPEST_CALL = 100;

  private final Map<NodeDecl, NodeLink> links;
  private final BenchWork work;
  private final Pacer pacer;
  private final Consumer<Measurement> onMeasurement;
  private final Consumer<String> log;
  private final Deque<EObject> statements = new ArrayDeque<>();
  private final Deque<Measurement.Coordinate> sweep = new ArrayDeque<>();
  private int depth;
  private boolean readBack;

  Execution(
      Map<NodeDecl, NodeLink> links,
      BenchWork work,
      Pacer pacer,
      Consumer<Measurement> onMeasurement,
      Consumer<String> log) {
    this.links = links;
    this.work = work;
    this.pacer = pacer;
    this.onMeasurement = onMeasurement;
    this.log = log;
  }

  /** Runs the work, and turns every way in which it can end early into one, with its place. */
  Optional<TestEnded> guard(Runnable work) {
    try {
      work.run();
      return Optional.empty();
    } catch (TestEnded e) {
      return ended(e.verdict(), e.getMessage());
    } catch (ValueException e) {
      return ended(Verdict.ERROR, e.getMessage());
    } catch (StackOverflowError e) {
      return ended(Verdict.ERROR, "calls and expressions nest too deeply");
    } catch (RuntimeException e) {
      return ended(Verdict.ERROR, "a fault in Canbench itself: " + e);
    }
  }

  private Optional<TestEnded> ended(Verdict verdict, String message) {
    return Optional.of(
        new TestEnded(verdict, statements.isEmpty() ? message : location() + ": " + message));
  }

  /** The innermost statement in a file of the user's; a built-in one only if there is none. */
  private Location location() {
    return Syntax.locationOf(
        statements.stream()
            .filter(statement -> statement.eResource().getURI().isFile())
            .findFirst()
            .orElse(statements.peek()));
  }

  /** The user's statement that is running, unless it only lets time pass. */
  Optional<Location> cause() {
    return Optional.ofNullable(statements.peek())
        .filter(statement -> !(statement instanceof Wait))
        .flatMap(
            any ->
                statements.stream()
                    .filter(statement -> statement.eResource().getURI().isFile())
                    .findFirst())
        .map(Syntax::locationOf);
  }

  BenchWork work() {
    return work;
  }

  Pacer pacer() {
    return pacer;
  }

  Node node(NodeDecl declaration) {
    return links.get(declaration).node();
  }

  DeviceAccess access(NodeDecl node) {
    return new DeviceAccess(links.get(node), pacer);
  }

  /** A statement that throws stays on the stack, which is how its place is found. */
  void enter(EObject statement) {
    statements.push(statement);
    pacer.step();
  }

  void leave() {
    EObject statement = statements.pop();
    if (statement instanceof Await || statement instanceof CheckStatement) {
      readBack = true;
    } else if (statement instanceof Send
        || statement instanceof Nmt
        || statement instanceof Assignment assignment
            && Syntax.named(assignment.getTarget(), Variable.class).isEmpty()) {
      readBack = false;
    }
  }

  /** Whether an await or check has come after the last command. */
  boolean hasReadBack() {
    return readBack;
  }

  void enterCall() {
    if (++depth > DEEPEST_CALL) {
      throw new TestEnded(
          Verdict.ERROR, "procedures call each other more than " + DEEPEST_CALL + " deep");
    }
  }

  void leaveCall() {
    depth--;
  }

  void enterPoint(String variable, Value value) {
    sweep.addLast(new Measurement.Coordinate(variable, value));
  }

  void leavePoint() {
    sweep.removeLast();
  }

  /** A comparison at the present time, place and sweep point. */
  Measurement measurement(String name, Comparison comparison) {
    return new Measurement(
        name,
        location(),
        pacer.elapsed(),
        List.copyOf(sweep),
        comparison.value(),
        comparison.low(),
        comparison.high(),
        comparison.expected(),
        comparison.holds());
  }

  void record(Measurement measurement) {
    onMeasurement.accept(measurement);
  }

  void log(String line) {
    log.accept(line);
  }
}
