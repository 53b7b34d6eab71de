package org.canbench.lang.validation;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.canbench.lang.ast.AstPackage;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.Constant;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.DeviceMember;
import org.canbench.lang.ast.EnumDecl;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.Member;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.ast.Procedure;
import org.canbench.lang.ast.Reference;
import org.canbench.lang.ast.Safe;
import org.canbench.lang.ast.Setting;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.eval.Constants;
import org.canbench.lang.model.Devices;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Inheritance;
import org.canbench.lang.model.Members;
import org.canbench.lang.model.Missing;
import org.canbench.lang.model.Presence;
import org.canbench.lang.model.Syntax;
import org.eclipse.xtext.validation.Check;

/** Descriptions that build on others, and the use of members that a device lacks. */
public class InheritanceRules extends Rules {
  @Check
  public void chainEnds(DeviceDecl device) {
    List<DeviceDecl> bases = Inheritance.basesOf(device);
    Optional<DeviceDecl> beyond =
        Syntax.linked((bases.isEmpty() ? device : bases.get(bases.size() - 1)).getBase());
    if (beyond.equals(Optional.of(device))) {
      error(
          device.getName()
              + " builds on itself"
              + bases.stream()
                  .map(base -> ", by way of " + base.getName())
                  .collect(Collectors.joining()),
          device,
          AstPackage.Literals.DEVICE_DECL__BASE);
    } else if (beyond.filter(next -> !bases.contains(next)).isPresent()) {
      error(
          "a description can build on " + Inheritance.LONGEST_CHAIN + " others at most",
          device,
          AstPackage.Literals.DEVICE_DECL__BASE);
    }
    if (device.isProfile() && Dictionaries.pathOf(device).isPresent()) {
      errorAtName("a profile has no EDS; write 'device' for a description that has one", device);
    }
  }

  @Check
  public void safeBlockCanRun(DeviceDecl device) {
    unusableSafeBlock(device).ifPresent(message -> errorAtName(message, device));
  }

  @Check
  public void nodeHasAWholeDescription(NodeDecl node) {
    Optional<DeviceDecl> device = Devices.of(node);
    if (device.filter(DeviceDecl::isProfile).isPresent()) {
      String name = device.get().getName();
      error(
          name + " is a profile; name the device's EDS, as in '" + name + " from \"vendor.eds\"'",
          node,
          AstPackage.Literals.PLACEMENT__DEVICE);
    }
    device
        .filter(joined -> Inheritance.lineOf(joined).isPresent())
        .flatMap(InheritanceRules::unusableSafeBlock)
        .ifPresent(message -> errorAtName(message, node));
  }

  /** An EDS that cannot be read has its own message. */
  private static Optional<String> unusableSafeBlock(DeviceDecl device) {
    return Members.first(device, Safe.class)
        .filter(any -> !Dictionaries.isUnreadable(device))
        .flatMap(Missing::of)
        .map(
            reason ->
                "the inherited safe block cannot run on this device: "
                    + reason
                    + "; give the device a description with a safe block of its own");
  }

  @Check
  public void memberIsThere(Expression expression) {
    Syntax.named(expression)
        .filter(member -> member instanceof DeviceMember && Missing.of(member).isPresent())
        .filter(member -> !Inheritance.isInherited(expression))
        .filter(
            member -> !Dictionaries.isUnreadable(Inheritance.deviceAround(member).orElseThrow()))
        .filter(member -> !Presence.asksAbout(expression) && !Presence.rulesOut(expression))
        .ifPresent(
            member -> attempt(expression, () -> Missing.refuse(member, Syntax.textOf(expression))));
  }

  @Check
  public void questionHasASubject(Call call) {
    Presence.of(call)
        .filter(
            any ->
                call.getArguments().size() != 1
                    || call.getArguments().get(0).getName() != null
                    || !canBeMissing(call.getArguments().get(0).getValue()))
        .ifPresent(
            question -> error(question + " takes one object, signal, block or procedure", call));
  }

  private static boolean canBeMissing(Expression subject) {
    return subject instanceof ObjectAccess
        || (subject instanceof Reference || subject instanceof Member)
            && Syntax.named(subject)
                .map(named -> named.eContainer() instanceof DeviceDecl)
                .orElse(true);
  }

  /** Code that knows only the base must still work with the heir. */
  @Check
  public void replacementFits(DeviceMember member) {
    if (member.eContainer() instanceof DeviceDecl device) {
      Inheritance.basesOf(device).stream()
          .flatMap(base -> base.getMembers().stream())
          .filter(inherited -> Members.replaces(member, inherited))
          .findFirst()
          .ifPresent(
              inherited ->
                  demandOf(inherited, member)
                      .ifPresent(
                          demand ->
                              errorAtName(
                                  "'"
                                      + Syntax.nameOf(member)
                                      + "' replaces the one at "
                                      + Syntax.locationOf(inherited)
                                      + ", so it must "
                                      + demand,
                                  member)));
    }
  }

  private static Optional<String> demandOf(DeviceMember inherited, DeviceMember member) {
    if (isValue(inherited) ? !isValue(member) : inherited.eClass() != member.eClass()) {
      return Optional.of("be the same kind of member");
    } else if (inherited instanceof Procedure old && member instanceof Procedure own) {
      List<Parameter> before = old.getParameters();
      List<Parameter> now = own.getParameters();
      boolean fits =
          beginsWith(now, before)
              && (old.getResult() == null) == (own.getResult() == null)
              && IntStream.range(0, now.size())
                  .allMatch(
                      i ->
                          now.get(i).getValue() != null
                              || i < before.size() && before.get(i).getValue() == null);
      return Optional.of("have the same parameters and result; further parameters need a default")
          .filter(any -> !fits);
    } else if (inherited instanceof LayoutDecl old && member instanceof LayoutDecl own) {
      return Optional.of("begin with the same fields")
          .filter(any -> !beginsWith(own.getFields(), old.getFields()));
    } else if (inherited instanceof EnumDecl old && member instanceof EnumDecl own) {
      return Optional.of("keep its choices and their codes")
          .filter(any -> !codesOf(own).containsAll(codesOf(old)));
    }
    return Optional.empty();
  }

  private static boolean isValue(DeviceMember member) {
    return member instanceof SignalDecl || member instanceof Constant || member instanceof Setting;
  }

  private static boolean beginsWith(List<? extends Named> all, List<? extends Named> start) {
    return all.stream()
        .limit(start.size())
        .map(Named::getName)
        .toList()
        .equals(start.stream().map(Named::getName).toList());
  }

  private static List<Map.Entry<String, Optional<Integer>>> codesOf(EnumDecl enumeration) {
    return enumeration.getChoices().stream()
        .map(choice -> Map.entry(choice.getName(), Constants.integer(choice.getCode())))
        .toList();
  }
}
