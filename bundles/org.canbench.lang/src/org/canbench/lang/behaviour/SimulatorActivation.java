package org.canbench.lang.behaviour;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.canbench.canopen.nmt.NmtCommand;
import org.canbench.device.coding.Storage;
import org.canbench.device.formula.Input;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.Argument;
import org.canbench.lang.ast.Assignment;
import org.canbench.lang.ast.Body;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.Element;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.If;
import org.canbench.lang.ast.Invocation;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.Nmt;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.ast.Port;
import org.canbench.lang.ast.Procedure;
import org.canbench.lang.ast.Return;
import org.canbench.lang.ast.Send;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.ast.Simulator;
import org.canbench.lang.ast.Statement;
import org.canbench.lang.ast.Sweep;
import org.canbench.lang.ast.Variable;
import org.canbench.lang.ast.Wait;
import org.canbench.lang.ast.While;
import org.canbench.lang.eval.Deferred;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.eval.SweepPoints;
import org.canbench.lang.model.Arguments;
import org.canbench.lang.model.Functions;
import org.canbench.lang.model.Ports;
import org.canbench.lang.model.Presence;
import org.canbench.lang.model.SimulatorCall;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Types;
import org.canbench.model.DataType;
import org.eclipse.emf.ecore.EObject;

/**
 * One run of a simulator's reaction or procedure. A simulation has no tasks, so the statements that
 * are still to come are kept in a queue, and a {@code wait} only puts off the rest.
 */
final class SimulatorActivation implements ValueSource {
  private static final int MOST_STEPS = 100_000;
  private static final int DEEPEST_CALL = 50;

  /** A fault of the code, with its place. */
  static final class Fault extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private final String place;

    Fault(EObject place, String problem) {
      super(Syntax.locationOf(place) + ": " + problem, null, false, false);
      this.place = Syntax.locationOf(place).toString();
    }

    String place() {
      return place;
    }
  }

  /** Ends the reaction to a write. */
  static final class Refused extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private final int abortCode;

    Refused(int abortCode) {
      super(null, null, false, false);
      this.abortCode = abortCode;
    }

    int abortCode() {
      return abortCode;
    }
  }

  private final SimulatorState state;
  private final SimulatorActivation outermost;
  private final int depth;
  private final Evaluator evaluator = new Evaluator(this);
  private final Map<Named, Value> locals = new HashMap<>();
  private final Deque<Statement> ahead = new ArrayDeque<>();
  private Optional<Value> result = Optional.empty();
  private boolean returned;
  private int steps;

  SimulatorActivation(SimulatorState state, List<? extends Statement> statements) {
    this.state = state;
    outermost = this;
    depth = 0;
    ahead.addAll(statements);
  }

  private SimulatorActivation(SimulatorActivation caller, Body body) {
    state = caller.state;
    outermost = caller.outermost;
    depth = caller.depth + 1;
    ahead.addAll(body.getStatements());
  }

  /** Runs to the end, or else to a {@code wait}, whose time it gives. */
  Optional<Duration> proceed() {
    steps = 0;
    return runDownTo(0);
  }

  private Optional<Duration> runDownTo(int left) {
    while (ahead.size() > left && !returned) {
      Statement statement = ahead.pop();
      try {
        if (++outermost.steps > MOST_STEPS) {
          throw new ValueException("this has run for " + MOST_STEPS + " steps without a wait");
        } else if (!(statement instanceof Wait wait)) {
          execute(statement);
        } else {
          Duration time = evaluator.quantity(wait.getDuration()).toDuration();
          if (!time.isZero()) {
            return Optional.of(time);
          }
        }
      } catch (ValueException | NotKnownException e) {
        throw new Fault(statement, e.getMessage());
      }
    }
    return Optional.empty();
  }

  private void enter(Body body) {
    for (int i = body.getStatements().size() - 1; i >= 0; i--) {
      ahead.push(body.getStatements().get(i));
    }
  }

  private void execute(Statement statement) {
    if (statement instanceof Variable variable) {
      bind(variable, evaluator.evaluate(variable.getValue()));
    } else if (statement instanceof Assignment assignment) {
      assign(assignment.getTarget(), evaluator.evaluate(assignment.getValue()));
    } else if (statement instanceof If choice) {
      EObject branch =
          evaluator.evaluate(choice.getCondition()).isTrue()
              ? choice.getThen()
              : choice.getOtherwise();
      if (branch instanceof Body body) {
        enter(body);
      } else if (branch instanceof If next) {
        ahead.push(next);
      }
    } else if (statement instanceof While loop) {
      if (evaluator.evaluate(loop.getCondition()).isTrue()) {
        ahead.push(loop);
        enter(loop.getBody());
      }
    } else if (statement instanceof Sweep sweep) {
      int left = ahead.size();
      for (Value point : SweepPoints.of(sweep, evaluator)) {
        if (!returned) {
          bind(sweep.getVariable(), point);
          enter(sweep.getBody());
          runDownTo(left);
        }
      }
    } else if (statement instanceof Return exit) {
      result = Optional.ofNullable(exit.getValue()).map(evaluator::evaluate);
      returned = true;
    } else if (statement instanceof Send send) {
      state.send(
          Syntax.named(Arguments.calleeOf(send.getCall()), LayoutDecl.class).orElseThrow(),
          Arguments.values(send.getCall(), evaluator));
    } else if (statement instanceof Nmt nmt) {
      state.hardware().obey(NmtCommand.named(nmt.getCommand()).orElseThrow());
    } else {
      call((Call) ((Invocation) statement).getCall());
    }
  }

  private Map<Named, Value> homeOf(Named variable) {
    return variable.eContainer() instanceof Simulator ? state.variables() : locals;
  }

  private void bind(Named variable, Value value) {
    homeOf(variable).put(variable, Types.of(variable).adopt(value));
  }

  private void assign(Expression target, Value value) {
    Optional<Port> port = Ports.namedBy(target);
    if (port.isPresent()) {
      state.drive(
          port.get(),
          target instanceof Element element
              ? Optional.of(evaluator.quantity(element.getPosition()))
              : Optional.empty(),
          value);
    } else if (target instanceof ObjectAccess) {
      state.write(state.entryOf(target, evaluator), value);
    } else if (Syntax.named(target).orElseThrow() instanceof SignalDecl signal) {
      state.write(signal, value);
    } else {
      bind(Syntax.named(target).orElseThrow(), value);
    }
  }

  private Optional<Value> call(Call call) {
    Optional<SimulatorCall> builtIn = SimulatorCall.of(call);
    if (builtIn.isPresent()) {
      List<Quantity> given =
          call.getArguments().stream().map(Argument::getValue).map(evaluator::quantity).toList();
      int code = builtIn.get().codeIn(given.get(0));
      if (builtIn.get() == SimulatorCall.REFUSE) {
        throw new Refused(code);
      }
      Storage data = new Storage(DataType.UNSIGNED40, 5);
      state
          .hardware()
          .sendEmergency(
              code, given.size() < 2 ? 0 : data.type().patternOf(data.write(given.get(1))));
      return Optional.empty();
    }
    if (depth == DEEPEST_CALL) {
      throw new ValueException("procedures call each other more than " + DEEPEST_CALL + " deep");
    }
    Procedure procedure = Syntax.named(call.getCallee(), Procedure.class).orElseThrow();
    SimulatorActivation callee = new SimulatorActivation(this, procedure.getBody());
    Map<String, Value> given = Arguments.values(call, evaluator);
    for (Parameter parameter : procedure.getParameters()) {
      Value value =
          given.containsKey(parameter.getName())
              ? given.get(parameter.getName())
              : callee.evaluator.evaluate(parameter.getValue());
      callee.bind(parameter, callee.evaluator.admit(parameter, value));
    }
    callee.runDownTo(0);
    return callee.result.map(Types.of(procedure.getResult())::adopt);
  }

  @Override
  public Value valueOf(Input input) {
    if (!(input instanceof Deferred deferred)) {
      return state.valueOf(input);
    }
    Expression expression = deferred.expression();
    if (expression instanceof ObjectAccess) {
      return state.read(state.entryOf(expression, evaluator));
    } else if (expression instanceof Call call) {
      return Presence.of(call).isPresent()
          ? Presence.answer(call, evaluator)
          : Functions.of(call).isPresent() ? Quantity.of(state.age()) : call(call).orElseThrow();
    }
    Named named = Syntax.named(expression).orElseThrow();
    return named instanceof Port port
        ? state.read(port)
        : Optional.ofNullable(homeOf(named).get(named))
            .orElseThrow(() -> new ValueException(named.getName() + " has no value"));
  }
}
