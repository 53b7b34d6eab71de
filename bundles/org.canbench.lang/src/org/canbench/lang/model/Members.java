package org.canbench.lang.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.Addresses;
import org.canbench.lang.ast.AstPackage;
import org.canbench.lang.ast.BenchDecl;
import org.canbench.lang.ast.BenchRule;
import org.canbench.lang.ast.Bitrates;
import org.canbench.lang.ast.ChannelDecl;
import org.canbench.lang.ast.Conversion;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.DeviceMember;
import org.canbench.lang.ast.KeepAlive;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.LssRange;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.Refusal;
import org.canbench.lang.ast.Safe;
import org.canbench.lang.ast.ScpiAccess;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.ast.Simulator;
import org.canbench.lang.ast.SimulatorPart;
import org.canbench.lang.ast.Title;
import org.canbench.lang.ast.TpdoTime;
import org.canbench.lang.eval.Constants;
import org.eclipse.emf.ecore.EObject;

/** The members of a description: its own, and those that it inherits and does not replace. */
public final class Members {
  /** The kinds that a description has one of. */
  public static final List<Class<? extends DeviceMember>> SINGLE =
      List.of(
          Title.class,
          Bitrates.class,
          Addresses.class,
          Refusal.class,
          Safe.class,
          Simulator.class,
          LssRange.class,
          TpdoTime.class);

  private static final Memo<DeviceDecl, List<DeviceMember>> MEMBERS =
      new Memo<>(Members::collect, List.of());
  private static final Memo<DeviceDecl, List<Named>> VALUES =
      new Memo<>(
          device ->
              of(device, Named.class).stream()
                  .filter(member -> member instanceof SignalDecl || member instanceof LayoutDecl)
                  .filter(member -> Missing.of(member).isEmpty())
                  .toList(),
          List.of());
  private static final Memo<Named, Map<String, Named>> ON_NODES =
      new Memo<>(Members::findOnNodes, Map.of());

  private Members() {}

  /** Its own come first. There can be several simulators, which add up. */
  public static List<DeviceMember> of(DeviceDecl device) {
    return MEMBERS.get(device);
  }

  public static <T> List<T> of(DeviceDecl device, Class<T> kind) {
    return Syntax.all(of(device), kind);
  }

  public static <T> Optional<T> first(DeviceDecl device, Class<T> kind) {
    return Syntax.first(of(device), kind);
  }

  /** The signals, frames and blocks that the device has, in the order that formulas count them. */
  public static List<Named> valuesOf(DeviceDecl device) {
    return VALUES.get(device);
  }

  private static List<DeviceMember> collect(DeviceDecl device) {
    List<DeviceMember> members = new ArrayList<>();
    for (DeviceDecl layer : Inheritance.layersOf(device)) {
      List<DeviceMember> nearer = List.copyOf(members);
      layer.getMembers().stream()
          .filter(member -> nearer.stream().noneMatch(other -> replaces(other, member)))
          // The product name in an EDS says more than the title of a profile.
          .filter(member -> !(member instanceof Title && layer.isProfile() && layer != device))
          .forEach(members::add);
    }
    return List.copyOf(members);
  }

  public static boolean replaces(EObject member, EObject inherited) {
    if (member instanceof Simulator simulator) {
      return inherited instanceof Simulator && simulator.getModel() != null;
    } else if (member instanceof Named && inherited instanceof Named
        || member instanceof Conversion && inherited instanceof Conversion) {
      return Syntax.nameOf(member).equals(Syntax.nameOf(inherited));
    } else if (member instanceof ChannelDecl one && inherited instanceof ChannelDecl other) {
      return Constants.integer(one.getNumber()).equals(Constants.integer(other.getNumber()));
    } else if (member instanceof BenchRule one && inherited instanceof BenchRule other) {
      return Objects.equals(one.getText(), other.getText());
    } else if (member instanceof KeepAlive && inherited instanceof KeepAlive) {
      return frameNameOf(member).equals(frameNameOf(inherited));
    }
    return SINGLE.stream().anyMatch(kind -> kind.isInstance(member) && kind.isInstance(inherited));
  }

  /** By the text, since linking it needs the members. */
  private static Optional<String> frameNameOf(EObject keepAlive) {
    return Regions.of(keepAlive, AstPackage.Literals.KEEP_ALIVE__FRAME)
        .map(region -> Regions.sourceOf(keepAlive).substring(region.start(), region.end()));
  }

  /** The built-in behaviour that its simulator names. */
  public static Optional<String> modelOf(DeviceDecl device) {
    return of(device, Simulator.class).stream()
        .map(Simulator::getModel)
        .filter(Objects::nonNull)
        .findFirst();
  }

  /** What its simulators have together, the inherited parts first. */
  public static <T> List<T> ofSimulator(DeviceDecl device, Class<T> kind) {
    List<SimulatorPart> parts = new ArrayList<>();
    for (Simulator simulator : of(device, Simulator.class)) {
      parts.addAll(
          0,
          simulator.getMembers().stream()
              .filter(part -> parts.stream().noneMatch(other -> replaces(other, part)))
              .toList());
    }
    return Syntax.all(parts, kind);
  }

  /** Whether two members are one, or go back to one in a base. */
  static boolean areAkin(EObject one, EObject other) {
    return one == other || firstDeclarationOf(one) == firstDeclarationOf(other);
  }

  /** The member of the farthest base that this one replaces, or else itself. */
  public static EObject firstDeclarationOf(EObject member) {
    return Inheritance.deviceAround(member).stream()
        .flatMap(device -> Inheritance.basesOf(device).stream())
        .<EObject>flatMap(
            base ->
                member.eContainer() instanceof Simulator
                    ? Syntax.all(base.getMembers(), Simulator.class).stream()
                        .flatMap(simulator -> simulator.getMembers().stream())
                    : base.getMembers().stream())
        .filter(inherited -> replaces(member, inherited))
        .reduce(member, (nearer, farther) -> farther);
  }

  /**
   * What a member is on a node of the bench. It is another where the node reached the code through
   * a parameter whose type is a base of its description.
   */
  public static Named on(String node, Named member) {
    return ON_NODES.get(member).getOrDefault(node, member);
  }

  /** An heir may have replaced a stored signal by something that cannot be written. */
  public static SignalDecl writable(Named member) {
    if (member instanceof SignalDecl signal
        && (signal.getSource() instanceof ObjectAccess
            || signal.getSource() instanceof ScpiAccess access && access.getCommand() != null)) {
      return signal;
    }
    throw new ValueException(member.getName() + " cannot be written on this device");
  }

  /** Whether the bench has a node for which {@link #on} gives another member. */
  public static boolean variesByNode(Named member) {
    return !ON_NODES.get(member).isEmpty();
  }

  private static Map<String, Named> findOnNodes(Named member) {
    Map<String, Named> found = new HashMap<>();
    if (member.eContainer() instanceof DeviceDecl) {
      DeviceDecl base = Inheritance.deviceAround(member).orElseThrow();
      for (NodeDecl node : nodesBeside(member)) {
        Devices.of(node).filter(device -> Inheritance.basesOf(device).contains(base)).stream()
            .flatMap(device -> of(device, Named.class).stream())
            .filter(other -> replaces(other, member))
            .forEach(other -> found.put(node.getName(), other));
      }
    }
    return Map.copyOf(found);
  }

  /** A library does not import the bench, but a program has only one. */
  public static List<NodeDecl> nodesBeside(EObject place) {
    return List.copyOf(place.eResource().getResourceSet().getResources()).stream()
        .flatMap(resource -> Imports.contentOf(resource).stream())
        .flatMap(file -> Syntax.all(file.getDeclarations(), BenchDecl.class).stream())
        .flatMap(bench -> Syntax.all(bench.getMembers(), NodeDecl.class).stream())
        .toList();
  }
}
