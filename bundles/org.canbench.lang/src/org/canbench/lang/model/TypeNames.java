package org.canbench.lang.model;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.canbench.device.value.Units;
import org.canbench.lang.ast.BenchDecl;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.EnumDecl;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.Procedure;
import org.canbench.lang.ast.TypeName;
import org.eclipse.emf.ecore.EObject;

/** Finds what the name of a type refers to. */
public final class TypeNames {
  public static final List<String> WORDS = List.of("number", "boolean", "text", "bytes", "node");

  private TypeNames() {}

  /** The user's own come first. */
  public static List<DeviceDecl> devicesAt(EObject place) {
    return Stream.concat(
            Imports.visible(place, DeviceDecl.class).stream(), Imports.builtIn(place).stream())
        .toList();
  }

  /**
   * A device; or an enumeration, frame or block, by its own name in its device or after that of a
   * node or device.
   */
  public static Optional<EObject> declarationOf(TypeName name) {
    List<String> parts = partsOf(name);
    Optional<DeviceDecl> owner =
        parts.size() == 1
            ? Inheritance.deviceAround(name)
            : qualifierOf(name)
                .flatMap(
                    found ->
                        found instanceof NodeDecl node
                            ? Devices.of(node)
                            : Optional.of((DeviceDecl) found));
    return owner.stream()
        .<EObject>flatMap(device -> Members.of(device).stream())
        .filter(
            member ->
                (member instanceof EnumDecl || member instanceof LayoutDecl)
                    && Syntax.nameOf(member).equals(parts.get(parts.size() - 1)))
        .findFirst()
        .or(
            () ->
                parts.size() == 1 && Units.parse(Objects.toString(name.getText(), "")).isEmpty()
                    ? device(name, parts.get(0))
                    : Optional.empty())
        .or(() -> owner.flatMap(device -> valueIn(device, parts)));
  }

  /** A signal, constant or setting stands for its own type. A unit of that name comes first. */
  private static Optional<EObject> valueIn(DeviceDecl device, List<String> parts) {
    String name = parts.get(parts.size() - 1);
    return Members.of(device, Named.class).stream()
        .filter(member -> !(member instanceof Procedure) && name.equals(member.getName()))
        .filter(member -> parts.size() > 1 || Units.parse(name).isEmpty())
        .map(EObject.class::cast)
        .findFirst();
  }

  /** The node or device before the dot. */
  public static Optional<EObject> qualifierOf(TypeName name) {
    List<String> parts = partsOf(name);
    return parts.size() < 2
        ? Optional.empty()
        : Imports.visible(name, BenchDecl.class).stream()
            .<EObject>flatMap(bench -> Syntax.all(bench.getMembers(), NodeDecl.class).stream())
            .filter(node -> parts.get(0).equals(Syntax.nameOf(node)))
            .findFirst()
            .or(() -> device(name, parts.get(0)));
  }

  private static List<String> partsOf(TypeName name) {
    return List.of(Objects.toString(name.getText(), "").replace(" ", "").split("\\.", 2));
  }

  private static Optional<EObject> device(EObject place, String name) {
    return Imports.visible(place, DeviceDecl.class).stream()
        .filter(device -> name.equals(device.getName()))
        .findFirst()
        .or(() -> Imports.builtIn(place, name))
        .map(EObject.class::cast);
  }
}
