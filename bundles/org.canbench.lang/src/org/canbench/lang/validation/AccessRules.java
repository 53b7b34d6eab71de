package org.canbench.lang.validation;

import java.util.Optional;
import org.canbench.device.coding.ObjectCodec;
import org.canbench.lang.ast.Argument;
import org.canbench.lang.ast.Assignment;
import org.canbench.lang.ast.AstPackage;
import org.canbench.lang.ast.BitsOption;
import org.canbench.lang.ast.BlockDecl;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.FieldDecl;
import org.canbench.lang.ast.FrameDecl;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.MatchOption;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.Receive;
import org.canbench.lang.ast.ScpiAccess;
import org.canbench.lang.ast.Send;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.ast.Variable;
import org.canbench.lang.compile.Codecs;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.eval.PdoStatements;
import org.canbench.lang.model.Arguments;
import org.canbench.lang.model.BenchCommand;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Inheritance;
import org.canbench.lang.model.Options;
import org.canbench.lang.model.Ports;
import org.canbench.lang.model.Presence;
import org.canbench.lang.model.ScpiDevices;
import org.canbench.lang.model.SimulatorCall;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;
import org.canbench.model.DictionaryEntry;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.xtext.validation.Check;

/** Reads and writes: the target exists, allows the access, and can hold a constant value. */
public class AccessRules extends Rules {
  @Check
  public void objectExists(ObjectAccess access) {
    Optional<EObject> owner = Dictionaries.ownerOf(access);
    if (owner.isEmpty()) {
      if (access.getNode() == null || !Type.Simple.NODE.accepts(Types.of(access.getNode()))) {
        error("an object belongs to a node, as in drive.object 0x1018:1", access);
      }
      return;
    }
    if (Dictionaries.pathOf(owner.get()).isEmpty()
        && !Dictionaries.isOpenAt(owner.get())
        && !(owner.get() instanceof DeviceDecl device
            && device.getBase() != null
            && device.getBase().eIsProxy())
        && !(owner.get() instanceof NodeDecl node
            && node.getEds() == null
            && node.getDevice().eIsProxy())) {
      error("this device has no EDS, and so no objects", access);
    }
    if (expect(access.getEntry().getIndex(), Type.PLAIN, "an index")
        && expect(access.getEntry().getSubIndex(), Type.PLAIN, "a sub-index")
        && !Presence.asksAbout(access)
        && !Presence.rulesOut(access)) {
      Dictionaries.of(owner.get())
          .ifPresent(
              dictionary -> {
                Runnable find =
                    () -> {
                      if (PdoStatements.dummyOf(access, Constants.evaluator()).isEmpty()) {
                        Dictionaries.find(dictionary, access.getEntry(), Constants.evaluator());
                      }
                    };
                if (isSource(access)) {
                  attemptConstant(access.getEntry(), "the address of a signal or block", find);
                } else {
                  attempt(access.getEntry(), find);
                }
              });
    }
  }

  private static boolean isSource(Expression expression) {
    return expression instanceof ObjectAccess
        && (expression.eContainer() instanceof SignalDecl
            || expression.eContainer() instanceof BlockDecl);
  }

  private static Optional<DictionaryEntry> entryBehind(Expression expression) {
    if (expression instanceof ObjectAccess access) {
      return Dictionaries.entryOf(access);
    }
    return Syntax.named(expression, SignalDecl.class)
        .flatMap(Codecs::entryOf)
        .or(
            () ->
                Syntax.named(expression, BlockDecl.class)
                    .flatMap(block -> Dictionaries.entryOf(block.getObject())));
  }

  @Check
  public void readIsAllowed(Expression expression) {
    EStructuralFeature role = expression.eContainingFeature();
    if (isSource(expression)
        || Presence.asksAbout(expression)
        || SimulatorCall.existAt(expression)
        || role == AstPackage.Literals.ASSIGNMENT__TARGET
        || role == AstPackage.Literals.CALL__CALLEE
        || role == AstPackage.Literals.MAP_PDO__ITEMS
        || role == AstPackage.Literals.SEND__CALL
        || expression.eContainer() instanceof Argument argument
            && argument.eContainer() instanceof Call call
            && BenchCommand.of(call).filter(BenchCommand::looksBack).isPresent()) {
      return;
    }
    entryBehind(expression)
        .filter(entry -> !entry.isReadable() && !Presence.rulesOut(expression))
        .ifPresent(entry -> attempt(expression, () -> ObjectCodec.requireReadable(entry)));
    Syntax.named(expression, FrameDecl.class)
        .filter(message -> !message.isIncoming())
        .ifPresent(
            message ->
                error(message.getName() + " goes to the device, so it cannot be read", expression));
  }

  @Check
  public void writeIsAllowed(Assignment assignment) {
    Expression target = assignment.getTarget();
    Optional<String> obstacle = obstacle(target);
    if (obstacle.isPresent()) {
      error(obstacle.get(), target);
    } else if (expect(assignment.getValue(), Types.of(target), Syntax.textOf(target))) {
      // The limits in a vendor's EDS must not make all of a base unusable. The run still checks
      // them.
      Constants.of(assignment.getValue())
          .filter(value -> !Inheritance.isInherited(target) && !Presence.rulesOut(target))
          .filter(value -> !SimulatorCall.existAt(target))
          .ifPresent(
              value ->
                  attempt(
                      assignment.getValue(),
                      () -> Admission.ofAssignment(target, value, Constants.evaluator())));
    }
  }

  private static Optional<String> obstacle(Expression target) {
    Named named = Syntax.named(target).orElse(null);
    String text = Syntax.textOf(target);
    // Access rights bind only the master.
    Optional<DictionaryEntry> entry =
        entryBehind(target).filter(any -> !SimulatorCall.existAt(target));
    if (Ports.namedBy(target).isPresent()) {
      return SimulatorRules.obstacle(Ports.namedBy(target).get(), target);
    } else if (named instanceof Variable variable) {
      return variable.isMutable()
          ? Optional.empty()
          : Optional.of(text + " is declared with 'let'; use 'var' for a value that changes");
    } else if (ScpiDevices.accessOf(named)
        .filter(
            access ->
                access.getCommand() == null && (access.isList() || !SimulatorCall.existAt(target)))
        .isPresent()) {
      return Optional.of(text + " has no command, so it cannot be written");
    } else if (named instanceof SignalDecl signal
        && !(signal.getSource() instanceof ObjectAccess
            || signal.getSource() instanceof ScpiAccess)) {
      return Optional.of(text + " is computed, so it cannot be written");
    } else if (named instanceof LayoutDecl || named instanceof FieldDecl) {
      return Optional.of("frames and blocks are written whole, with 'send'");
    } else if (!(named instanceof SignalDecl || target instanceof ObjectAccess)) {
      return Optional.of(text + " cannot be assigned")
          .filter(message -> Types.of(target) != Type.Simple.UNKNOWN);
    } else if (entry.isPresent() && !entry.get().isWritable() && !Presence.rulesOut(target)) {
      return Optional.of(text + " is read-only (object " + ObjectCodec.describe(entry.get()) + ")");
    } else if (named instanceof SignalDecl signal && !Options.of(signal).isReversible()) {
      return Optional.of(
          text + " has a decode formula but no encode formula, so it cannot be written");
    } else if (named instanceof SignalDecl signal
        && Options.of(signal).has(BitsOption.class)
        && entry.isPresent()
        && !entry.get().isReadable()) {
      return Optional.of(
          text + " shares a write-only object with other bits; write the whole object");
    }
    return Optional.empty();
  }

  @Check
  public void sendGoesToTheDevice(Send send) {
    Expression callee = Arguments.calleeOf(send.getCall());
    Named named = Syntax.named(callee).orElse(null);
    boolean simulated = SimulatorCall.existAt(send);
    if (named instanceof BlockDecl
        || named instanceof FrameDecl message
            && (simulated ? message.isIncoming() : message.isOutgoing())) {
      entryBehind(callee)
          .filter(entry -> !simulated && !Presence.rulesOut(send))
          .ifPresent(entry -> attempt(callee, () -> ObjectCodec.requireWritable(entry)));
      attempt(callee, () -> Codecs.of((LayoutDecl) named).requireDisjointFields());
      ((LayoutDecl) named)
          .getFields().stream()
              .filter(
                  field ->
                      !Options.of(field).isReversible()
                          && !Options.of(field).has(MatchOption.class))
              .forEach(
                  field ->
                      error(
                          field.getName()
                              + " has a decode formula but no encode formula, so it cannot be sent",
                          callee));
    } else if (named != null || Types.of(callee) != Type.Simple.UNKNOWN) {
      error(
          "send needs a block, or a frame that "
              + (simulated ? "comes from" : "goes to")
              + " the device",
          callee);
    }
  }

  @Check
  public void receiveComesFromTheDevice(Receive receive) {
    Expression callee = Arguments.calleeOf(receive.getFrame());
    Named named = Syntax.named(callee).orElse(null);
    if (!(named instanceof FrameDecl message && message.isIncoming())
        && !(receive.getFrame() instanceof Call call
            && BenchCommand.of(call).filter(BenchCommand::isReceived).isPresent())
        && (named != null || Types.of(callee) != Type.Simple.UNKNOWN)) {
      error(
          "receive needs a frame that comes from the device, or heartbeat, emcy or rawFrame",
          callee);
    }
  }
}
