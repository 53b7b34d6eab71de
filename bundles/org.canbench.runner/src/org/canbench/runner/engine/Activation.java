package org.canbench.runner.engine;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.canbench.device.formula.Comparison;
import org.canbench.device.formula.Input;
import org.canbench.device.formula.ValueSource;
import org.canbench.device.value.Curve;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.Argument;
import org.canbench.lang.ast.Body;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.FrameDecl;
import org.canbench.lang.ast.Local;
import org.canbench.lang.ast.Member;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.ast.Procedure;
import org.canbench.lang.ast.Receive;
import org.canbench.lang.ast.Sampling;
import org.canbench.lang.ast.Statement;
import org.canbench.lang.ast.Track;
import org.canbench.lang.eval.CommandArguments;
import org.canbench.lang.eval.Deferred;
import org.canbench.lang.eval.Evaluator;
import org.canbench.lang.model.Arguments;
import org.canbench.lang.model.BenchCommand;
import org.canbench.lang.model.Functions;
import org.canbench.lang.model.Members;
import org.canbench.lang.model.Missing;
import org.canbench.lang.model.Presence;
import org.canbench.lang.model.Regions;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Types;
import org.eclipse.emf.ecore.util.EcoreUtil;

/** One call of a procedure, test or safe block: its variables, and the meaning of its names. */
final class Activation implements ValueSource {
  private final Execution execution;
  private final Optional<String> self;
  private final Map<Named, Binding> variables;
  private final Evaluator evaluator = new Evaluator(this);

  /** {@code stamp} says what the value is worth as {@link Evidence}. */
  private record Binding(Value value, long stamp) {}

  /** {@code self} names the node whose description the code belongs to. */
  Activation(Execution execution, Optional<String> self) {
    this(execution, self, new LinkedHashMap<>());
  }

  private Activation(Execution execution, Optional<String> self, Map<Named, Binding> variables) {
    this.execution = execution;
    this.self = self;
    this.variables = variables;
  }

  /** The same variables, for another task. */
  Activation in(Execution other) {
    return new Activation(other, self, variables);
  }

  Optional<String> self() {
    return self;
  }

  Evaluator evaluator() {
    return evaluator;
  }

  /** With every frame in it fresh at the end. */
  Value evaluateFresh(Expression expression) {
    return execution.freshness().evaluate(expression, () -> evaluator.evaluate(expression));
  }

  Comparison compareFresh(Expression condition) {
    return execution.freshness().evaluate(condition, () -> evaluator.compare(condition));
  }

  /** After the statement that should have given it a value has failed. */
  void unbind(Named variable) {
    variables.remove(variable);
  }

  void bind(Named variable, Value value) {
    variables.put(
        variable, new Binding(Types.of(variable).adopt(value), execution.evidence().stamp()));
  }

  /** The parameters, and the variables of the blocks around a statement that come before it. */
  Map<Named, Value> visibleAt(Statement statement) {
    Map<Named, Value> visible = new LinkedHashMap<>();
    variables.forEach((variable, binding) -> visible.put(variable, binding.value));
    visible
        .keySet()
        .removeIf(
            variable ->
                !EcoreUtil.isAncestor(
                        variable instanceof Track
                            ? variable.eContainer().eContainer()
                            : variable.eContainer(),
                        statement)
                    || Regions.of(variable).start() >= Regions.of(statement).start());
    return visible;
  }

  /** The first sample is taken at once, and none at the end of the time. */
  private Value sample(Sampling sampling) {
    Duration time = evaluator.quantity(sampling.getDuration()).toDuration();
    Duration period = evaluator.quantity(sampling.getPeriod()).toDuration();
    if (period.isZero() || time.dividedBy(period) > Value.Items.LONGEST) {
      throw new ValueException("that would be more than a million samples");
    }
    Pacer pacer = execution.pacer();
    Duration begun = pacer.elapsed();
    List<Value> samples = new ArrayList<>(List.of(evaluateFresh(sampling.getValue())));
    // Waiting for the first sample must not use up the time of the others.
    Duration start = pacer.elapsed().minus(begun).compareTo(period) > 0 ? pacer.elapsed() : begun;
    long slot = 0;
    while (true) {
      // Missed samples are not made up for, since they would all show one moment.
      slot = Math.max(slot + 1, pacer.elapsed().minus(start).toNanos() / period.toNanos());
      Duration next = Collections.min(List.of(period.multipliedBy(slot), time));
      pacer.waitFor(start.plus(next).minus(pacer.elapsed()));
      if (pacer.elapsed().minus(start).compareTo(time) >= 0) {
        break;
      }
      samples.add(execution.watching(() -> evaluateFresh(sampling.getValue())));
    }
    return Types.of(sampling).adopt(new Value.Items(samples));
  }

  /** Returns what the body returns, if anything. */
  Optional<Value> run(Body body) {
    return new Interpreter(execution, this).run(body);
  }

  @Override
  public Value valueOf(Input input) {
    return input instanceof Deferred deferred
        ? resolve(deferred.expression())
        : execution.signals(self.orElseThrow()).values().valueOf(input);
  }

  @Override
  public void breathe() {
    execution.pacer().letOthersRun();
  }

  private Value resolve(Expression expression) {
    if (expression instanceof ObjectAccess access) {
      return deviceOf(access).read(access, evaluator);
    }
    if (expression instanceof Sampling sampling) {
      return sample(sampling);
    }
    if (expression instanceof Receive receive
        && receive.getFrame() instanceof Call call
        && BenchCommand.of(call).isPresent()) {
      return execution
          .services()
          .buses()
          .receive(
              call, evaluator, evaluator.quantity(receive.getTimeout()).toDuration(), execution);
    }
    if (expression instanceof Receive receive) {
      Expression frame = Arguments.calleeOf(receive.getFrame());
      return deviceOf(frame)
          .receive(
              Syntax.named(frame, FrameDecl.class).orElseThrow(),
              arguments(receive.getFrame()),
              evaluator.quantity(receive.getTimeout()).toDuration());
    }
    if (expression instanceof Call call) {
      if (Presence.of(call).isPresent()) {
        return Presence.answer(call, evaluator);
      }
      if (BenchCommand.of(call).equals(Optional.of(BenchCommand.COMMAND_FAILED))) {
        return commandFailed();
      }
      return Functions.of(call).isPresent()
          ? Quantity.of(execution.pacer().elapsed())
          : execution.strictly(() -> call(call)).orElseThrow();
    }
    Named named = Syntax.named(expression).orElseThrow();
    if (named instanceof Local || named instanceof Parameter) {
      Binding binding = variables.get(named);
      if (binding == null) {
        throw new ValueException(
            named.getName() + " has no value, since the statement that sets it failed");
      }
      execution.evidence().use(binding.stamp);
      return binding.value;
    }
    return signalsOf(expression).read(named);
  }

  private Value commandFailed() {
    return new Value.Flag(
        execution.cleanup().stream()
            .flatMap(cleanup -> cleanup.failures().stream())
            .anyMatch(Cleanup.Failure::ofCommand));
  }

  Optional<Value> call(Call call) {
    Optional<BenchCommand> command = BenchCommand.of(call);
    if (command.isPresent()) {
      SessionServices services = execution.services();
      if (command.get() == BenchCommand.COMMAND_FAILED) {
        return Optional.of(commandFailed());
      } else if (command.get().looksBack()) {
        List<Expression> frames = call.getArguments().stream().map(Argument::getValue).toList();
        return Optional.of(
            deviceOf(frames.get(0))
                .lookBack(
                    command.get(),
                    frames.stream().map(frame -> Syntax.named(frame).orElseThrow()).toList()));
      } else if (command.get() == BenchCommand.UNIT_SERIAL) {
        return Optional.of(services.prompts().unitSerial(execution));
      } else if (command.get() == BenchCommand.HAS_UNIT_SERIAL) {
        return Optional.of(services.prompts().hasUnitSerial());
      } else if (command.get() == BenchCommand.SET_UNIT_SERIAL) {
        services.prompts().setUnitSerial(new CommandArguments(call, evaluator).at(0));
        return Optional.empty();
      } else if (command.get() == BenchCommand.PLOT) {
        plot(new CommandArguments(call, evaluator));
        return Optional.empty();
      } else if (command.get().subject() == BenchCommand.Subject.INSTRUMENT) {
        return execution
            .instrument(node(call.getArguments().get(0).getValue()))
            .call(command.get(), new CommandArguments(call, evaluator).scpiMessage());
      } else if (command.get().asksOperator()) {
        return Optional.of(
            execution.askingAlone(
                () ->
                    services
                        .prompts()
                        .ask(call, new CommandArguments(call, evaluator), execution)));
      }
      return command.get().commissions()
          ? new CommissioningCalls(execution).call(call, evaluator)
          : services.buses().call(call, evaluator, execution);
    }
    Procedure named = Syntax.named(call.getCallee(), Procedure.class).orElseThrow();
    Optional<String> owner =
        named.eContainer() instanceof DeviceDecl
            ? Optional.of(nodeOf(call.getCallee()))
            : Optional.empty();
    Procedure procedure = owner.map(node -> (Procedure) Members.on(node, named)).orElse(named);
    Missing.refuse(procedure, procedure.getName());
    Activation callee = new Activation(execution, owner);
    Map<String, Value> given = arguments(call);
    execution.enterCall();
    for (Parameter parameter : procedure.getParameters()) {
      Value value =
          given.containsKey(parameter.getName())
              ? given.get(parameter.getName())
              : callee.evaluator.evaluate(parameter.getValue());
      callee.bind(parameter, callee.evaluator.admit(parameter, value));
    }
    Optional<Value> result = execution.freshness().apart(() -> callee.run(procedure.getBody()));
    execution.leaveCall();
    return result.map(Types.of(procedure.getResult())::adopt);
  }

  private void plot(CommandArguments arguments) {
    String name = arguments.at(0).toString();
    Value value = arguments.at(1);
    if (value instanceof Curve curve) {
      execution.plot(name, curve);
    } else {
      execution.log(name + " cannot be plotted: it is " + value);
    }
  }

  Map<String, Value> arguments(Expression call) {
    return Arguments.values(call, evaluator);
  }

  /** The device that a member or object belongs to: the one before the dot, or else our own. */
  DeviceAccess deviceOf(Expression member) {
    return execution.access(nodeOf(member));
  }

  /** The same where it may be an instrument. */
  SignalAccess signalsOf(Expression member) {
    return execution.signals(nodeOf(member));
  }

  private String nodeOf(Expression member) {
    return node(
        member instanceof Member dotted
            ? dotted.getReceiver()
            : member instanceof ObjectAccess access ? access.getNode() : null);
  }

  /** An absent expression means the node of this description. */
  String node(Expression expression) {
    return expression == null
        ? self.orElseThrow()
        : evaluator.evaluate(expression).as(Value.Placed.class, "a node").name();
  }
}
