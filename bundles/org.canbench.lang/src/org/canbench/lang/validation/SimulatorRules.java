package org.canbench.lang.validation;

import java.util.List;
import java.util.Optional;
import org.canbench.device.DescribedBehaviour;
import org.canbench.device.coding.ObjectCodec;
import org.canbench.device.formula.Word;
import org.canbench.lang.ast.Argument;
import org.canbench.lang.ast.Assignment;
import org.canbench.lang.ast.AstPackage;
import org.canbench.lang.ast.Body;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.Element;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.FrameDecl;
import org.canbench.lang.ast.If;
import org.canbench.lang.ast.Invocation;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.Nmt;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.Port;
import org.canbench.lang.ast.Procedure;
import org.canbench.lang.ast.Reaction;
import org.canbench.lang.ast.Receive;
import org.canbench.lang.ast.Reference;
import org.canbench.lang.ast.Return;
import org.canbench.lang.ast.Sampling;
import org.canbench.lang.ast.Send;
import org.canbench.lang.ast.Statement;
import org.canbench.lang.ast.Sweep;
import org.canbench.lang.ast.Variable;
import org.canbench.lang.ast.Wait;
import org.canbench.lang.ast.While;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.model.BuiltinWords;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Functions;
import org.canbench.lang.model.Inheritance;
import org.canbench.lang.model.Missing;
import org.canbench.lang.model.Presence;
import org.canbench.lang.model.Regions;
import org.canbench.lang.model.ScpiDevices;
import org.canbench.lang.model.SimulatorCall;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Triggers;
import org.canbench.lang.model.Type;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.EcoreUtil2;
import org.eclipse.xtext.validation.Check;

/** The code in a simulator. It is the device, so it can do less than a test, and other things. */
public class SimulatorRules extends Rules {
  private static final List<Class<? extends Statement>> ALLOWED =
      List.of(
          Variable.class,
          Assignment.class,
          Invocation.class,
          If.class,
          While.class,
          Sweep.class,
          Return.class,
          Wait.class,
          Send.class,
          Nmt.class);

  private static boolean isCanopen(EObject place) {
    return Inheritance.deviceAround(place).filter(Dictionaries::isCanopen).isPresent();
  }

  @Check
  public void triggerExists(Reaction reaction) {
    Expression subject = reaction.getSubject();
    if (reaction.getPeriod() != null) {
      expectPeriod(reaction.getPeriod());
    } else if (Triggers.isWrite(reaction)) {
      writeCanCome(reaction, subject);
    } else if (Triggers.isReceive(reaction)) {
      if (!(subject instanceof Reference)
          || Syntax.named(subject)
              .filter(named -> !(named instanceof FrameDecl frame && frame.isOutgoing()))
              .isPresent()) {
        errorAtEvent("name a frame that goes to the device, as in 'on receive ask'", reaction);
      }
    } else if (Triggers.eventOf(reaction).isEmpty()) {
      errorAtEvent(
          "unknown event '"
              + reaction.getEvent()
              + "'; there are: "
              + String.join(", ", Triggers.words()),
          reaction);
    } else if (subject != null) {
      error("nothing follows 'on " + reaction.getEvent() + "' but the block", subject);
    } else if (!isCanopen(reaction)
        && Triggers.eventOf(reaction).orElseThrow() != DescribedBehaviour.Event.RESET) {
      errorAtEvent("only a CANopen device has this event", reaction);
    }
  }

  private void errorAtEvent(String message, Reaction reaction) {
    error(message, reaction, AstPackage.Literals.REACTION__EVENT);
  }

  private void writeCanCome(Reaction reaction, Expression subject) {
    Optional<ObjectAccess> object =
        subject instanceof ObjectAccess access
            ? Optional.of(access)
            : Syntax.named(subject).flatMap(Missing::objectOf);
    if (object.isPresent()) {
      attemptConstant(
          subject.eContainer(),
          "the object",
          () -> {
            if (object.get().getEntry().getText() == null) {
              Dictionaries.addressOf(object.get().getEntry(), Constants.evaluator());
            }
            Dictionaries.entryOf(object.get())
                .filter(entry -> !Inheritance.isInherited(reaction))
                .ifPresent(ObjectCodec::requireWritable);
          });
    } else if (Syntax.named(subject).flatMap(ScpiDevices::accessOf).isPresent()) {
      if (Syntax.named(subject).flatMap(ScpiDevices::accessOf).get().getCommand() == null) {
        error(Syntax.textOf(subject) + " has no command, so it is never written", subject);
      }
    } else if (!(subject instanceof Reference) || Syntax.named(subject).isPresent()) {
      errorAtEvent("name an object, or a signal or block in one, as in 'on write speed'", reaction);
    }
  }

  @Check
  public void statementIsPossible(Statement statement) {
    if (!SimulatorCall.existAt(statement)
        || statement instanceof Expression && !(statement.eContainer() instanceof Body)) {
      return;
    }
    if (ALLOWED.stream().noneMatch(kind -> kind.isInstance(statement))) {
      error(
          "a simulator cannot do this; it has let, var, if, while, sweep, wait, send, nmt, return,"
              + " assignments and calls",
          statement);
    } else if (statement instanceof Wait
        && (Syntax.around(statement, Procedure.class).isPresent()
            || Syntax.around(statement, Sweep.class).isPresent())) {
      error("a simulator cannot wait inside a procedure or a sweep", statement);
    }
  }

  @Check
  public void expressionIsPossible(Expression expression) {
    if (!SimulatorCall.existAt(expression)) {
      return;
    }
    if (expression instanceof Receive || expression instanceof Sampling) {
      error("a simulator cannot wait for a value; use 'on receive' or 'every'", expression);
    } else if (BuiltinWords.of(expression).equals(Optional.of(Word.SELF))) {
      error("a simulator names its objects and signals without 'self'", expression);
    } else if (expression instanceof Call call
        && Functions.of(call).isEmpty()
        && Presence.of(call).isEmpty()
        && SimulatorCall.of(call).isEmpty()
        && Syntax.named(call.getCallee())
            .filter(callee -> !(callee instanceof LayoutDecl || SimulatorCall.existAt(callee)))
            .isPresent()) {
      error(
          Syntax.textOf(call.getCallee())
              + " is for tests; a simulator can call functions, and the procedures inside its"
              + " block",
          call.getCallee());
    }
  }

  @Check
  public void callFits(Call call) {
    SimulatorCall.of(call).ifPresent(builtIn -> callFits(call, builtIn));
  }

  private void callFits(Call call, SimulatorCall builtIn) {
    List<Argument> given = call.getArguments();
    if (given.isEmpty()
        || given.size() > builtIn.mostArguments()
        || given.stream().anyMatch(argument -> argument.getName() != null)) {
      error(builtIn + " takes " + builtIn.signature(), call);
    } else if (!(call.eContainer() instanceof Invocation)) {
      error(builtIn + " returns nothing", call);
    } else if (!isCanopen(call)) {
      error("only a CANopen device can call " + builtIn, call);
    } else if (builtIn == SimulatorCall.REFUSE && !isBeforeTheAnswer(call)) {
      error("refuse belongs into 'on write', before any wait", call);
    } else if (given.stream()
        .allMatch(argument -> expect(argument.getValue(), Type.PLAIN, builtIn.toString()))) {
      attempt(call, () -> builtIn.codeIn(Constants.evaluator().quantity(given.get(0).getValue())));
    }
  }

  private static boolean isBeforeTheAnswer(Call call) {
    return Syntax.around(call, Reaction.class)
        .filter(Triggers::isWrite)
        .filter(
            reaction ->
                EcoreUtil2.getAllContentsOfType(reaction, Wait.class).stream()
                    .allMatch(wait -> Regions.of(wait).start() > Regions.of(call).start()))
        .isPresent();
  }

  /** Why a port cannot be assigned like this, if it cannot. */
  static Optional<String> obstacle(Port port, Expression target) {
    if (port.isInput()) {
      return Optional.of(port.getName() + " is an input, so only its wire can set it");
    }
    return Optional.of(port.getName() + " needs a number, as in " + port.getName() + "[0]")
        .filter(any -> port.getCount() != null && !(target instanceof Element));
  }
}
