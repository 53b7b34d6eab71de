package org.canbench.lang.validation;

import java.util.List;
import java.util.stream.IntStream;
import org.canbench.lang.ast.Argument;
import org.canbench.lang.ast.AstPackage;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.FrameDecl;
import org.canbench.lang.ast.Invocation;
import org.canbench.lang.ast.MapPdo;
import org.canbench.lang.ast.Member;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.Produce;
import org.canbench.lang.ast.Reference;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.compile.Codecs;
import org.canbench.lang.eval.CommandArguments;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.PdoStatements;
import org.canbench.lang.model.BenchCommand;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;
import org.eclipse.xtext.validation.Check;

/** Bench commands, and the statement {@code map}. */
public class CommissioningRules extends Rules {
  @Check
  public void commandFits(Call call) {
    BenchCommand.of(call).ifPresent(command -> argumentsFit(call, command));
  }

  private void argumentsFit(Call call, BenchCommand command) {
    List<Argument> given = call.getArguments();
    int first = command.subject().count();
    if (given.size() != first + command.more().size()
        || given.stream().anyMatch(argument -> argument.getName() != null)
        || !given.stream()
            .limit(first)
            .allMatch(argument -> command.subject().accepts(Types.of(argument.getValue())))
        || command.looksBack() && !nameFramesOfOneDevice(given)) {
      error(command + " takes " + command.signature(), call);
    } else if (command.result() == Type.Simple.NOTHING
        && !(call.eContainer() instanceof Invocation)) {
      error(command + " returns nothing", call);
    } else if (command.isReceived()
        && call.eContainingFeature() != AstPackage.Literals.RECEIVE__FRAME) {
      error("write it as 'receive " + Syntax.textOf(call) + " timeout 1 s'", call);
    } else if (IntStream.range(0, command.more().size())
        .allMatch(
            i ->
                command.more().get(i) == Type.Simple.UNKNOWN
                    ? expectNumber(given.get(first + i).getValue(), command.toString())
                    : expect(
                        given.get(first + i).getValue(),
                        command.more().get(i),
                        command.toString()))) {
      attempt(call, () -> CommandArguments.admit(call, Constants.evaluator()));
    }
  }

  private static boolean nameFramesOfOneDevice(List<Argument> given) {
    List<Expression> frames = given.stream().map(Argument::getValue).toList();
    return frames.stream()
            .allMatch(
                frame ->
                    Types.of(frame) == Type.Simple.UNKNOWN
                        || Syntax.named(frame, FrameDecl.class).isPresent())
        && frames.stream()
                .map(
                    frame ->
                        frame instanceof Member member ? Syntax.textOf(member.getReceiver()) : "")
                .distinct()
                .count()
            == 1;
  }

  @Check
  public void onlyCommandsTakeABus(Reference reference) {
    if (Types.of(reference) instanceof Type.OfBus
        && !(reference.eContainer() instanceof Produce)
        && !(reference.eContainer() instanceof Argument argument
            && argument.eContainer() instanceof Call call
            && BenchCommand.of(call).isPresent())) {
      error("a bus is no value; only commands such as scan take one", reference);
    }
  }

  @Check
  public void mappingFits(MapPdo map) {
    Type node = Types.of(map.getNode());
    if (!BenchCommand.Subject.NODE.accepts(node)) {
      error("map needs a CANopen node", map.getNode());
      return;
    }
    for (Expression item : map.getItems()) {
      Expression owner =
          item instanceof ObjectAccess access
              ? access.getNode()
              : item instanceof Member member
                      && Syntax.named(member, SignalDecl.class).flatMap(Codecs::entryOf).isPresent()
                  ? member.getReceiver()
                  : null;
      if (Types.of(item) != Type.Simple.UNKNOWN
          && (owner == null || !node.accepts(Types.of(owner)))) {
        error("a PDO carries objects of its own node, or signals that are objects", item);
        return;
      }
    }
    if (expect(map.getIdentifier(), Type.PLAIN, "id")
        && expect(map.getTransmission(), Type.PLAIN, "type")
        && expect(map.getPeriod(), Type.TIME, "every")
        && expect(map.getInhibit(), Type.TIME, "inhibit")) {
      attempt(map, () -> PdoStatements.wishOf(map, Constants.evaluator()));
    }
  }
}
