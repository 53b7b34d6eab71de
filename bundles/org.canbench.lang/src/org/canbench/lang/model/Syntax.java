package org.canbench.lang.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.canbench.lang.ast.Local;
import org.canbench.lang.ast.Member;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.Recording;
import org.canbench.lang.ast.Reference;
import org.canbench.lang.ast.Statement;
import org.canbench.lang.ast.Variable;
import org.canbench.model.file.FileNames;
import org.canbench.model.file.Location;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.xtext.EcoreUtil2;
import org.eclipse.xtext.nodemodel.INode;
import org.eclipse.xtext.nodemodel.util.NodeModelUtils;
import org.eclipse.xtext.util.LineAndColumn;

/** Small questions about the syntax tree. */
public final class Syntax {
  private static final Memo<EObject, Location> LOCATIONS =
      new Memo<>(Syntax::locate, Location.startOf(""));

  private static final Memo<EObject, String> TEXTS = new Memo<>(Syntax::read, "");

  private Syntax() {}

  /** The node itself or its nearest container of a kind. */
  public static <T extends EObject> Optional<T> around(EObject node, Class<T> kind) {
    return Optional.ofNullable(EcoreUtil2.getContainerOfType(node, kind));
  }

  public static <T> List<T> all(Collection<? extends EObject> nodes, Class<T> kind) {
    // No stream: validation calls this for every node, many times over.
    List<T> found = new ArrayList<>();
    for (EObject node : nodes) {
      if (kind.isInstance(node)) {
        found.add(kind.cast(node));
      }
    }
    return Collections.unmodifiableList(found);
  }

  public static <T> Optional<T> first(Collection<? extends EObject> nodes, Class<T> kind) {
    return nodes.stream().filter(kind::isInstance).map(kind::cast).findFirst();
  }

  /** Empty where a reference is absent or could not be resolved. */
  public static <T extends EObject> Optional<T> linked(T target) {
    return Optional.ofNullable(target).filter(found -> !found.eIsProxy());
  }

  /** What {@code name} or {@code receiver.name} refers to. */
  public static Optional<Named> named(EObject expression) {
    if (expression instanceof Reference reference) {
      return linked(reference.getTarget());
    }
    return expression instanceof Member member ? linked(member.getMember()) : Optional.empty();
  }

  public static <T extends Named> Optional<T> named(EObject expression, Class<T> kind) {
    return named(expression).filter(kind::isInstance).map(kind::cast);
  }

  /** The names that a statement declares for the rest of its block. */
  public static List<? extends Local> localsOf(Statement statement) {
    return statement instanceof Recording recording
        ? recording.getTracks()
        : statement instanceof Variable variable ? List.of(variable) : List.of();
  }

  public static String nameOf(EObject node) {
    EStructuralFeature name = node.eClass().getEStructuralFeature("name");
    return name == null ? "" : Objects.toString(node.eGet(name), "");
  }

  /** The source text on one line, without comments. */
  public static String textOf(EObject node) {
    return TEXTS.get(node);
  }

  private static String read(EObject node) {
    return NodeModelUtils.getTokenText(NodeModelUtils.findActualNodeFor(node))
        .replaceAll("\\s+", " ");
  }

  public static Location locationOf(EObject node) {
    return LOCATIONS.get(node);
  }

  private static Location locate(EObject node) {
    INode source = NodeModelUtils.findActualNodeFor(node);
    LineAndColumn position = NodeModelUtils.getLineAndColumn(source, source.getOffset());
    return new Location(
        FileNames.nameOf(node.eResource().getURI()), position.getLine(), position.getColumn());
  }
}
