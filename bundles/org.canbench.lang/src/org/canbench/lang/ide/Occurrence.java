package org.canbench.lang.ide;

import com.google.common.collect.Streams;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.canbench.lang.ast.Argument;
import org.canbench.lang.ast.AstPackage;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.Simulator;
import org.canbench.lang.ast.TypeName;
import org.canbench.lang.model.Arguments;
import org.canbench.lang.model.Inheritance;
import org.canbench.lang.model.Members;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.TypeNames;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.emf.ecore.EStructuralFeature;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.xtext.nodemodel.ILeafNode;
import org.eclipse.xtext.nodemodel.INode;
import org.eclipse.xtext.nodemodel.util.NodeModelUtils;
import org.eclipse.xtext.resource.XtextResource;

/** A name in the text, and the declaration that it stands for. */
record Occurrence(INode node, EObject target) {
  /** Tells one declaration in different loads of its file. */
  record Key(URI file, String fragment) {}

  Key key() {
    // A member and its replacements are renamed together, or they would stop replacing it.
    boolean isMember =
        target.eContainer() instanceof DeviceDecl || target.eContainer() instanceof Simulator;
    EObject written =
        Inheritance.originalOf(isMember ? Members.firstDeclarationOf(target) : target);
    return new Key(written.eResource().getURI(), written.eResource().getURIFragment(written));
  }

  static Optional<Occurrence> at(XtextResource resource, int offset) {
    return IntStream.of(offset, offset - 1)
        .mapToObj(
            position ->
                NodeModelUtils.findLeafNodeAtOffset(
                    resource.getParseResult().getRootNode(), position))
        .filter(Objects::nonNull)
        .flatMap(
            leaf ->
                Stream.ofNullable(NodeModelUtils.findActualSemanticObjectFor(leaf))
                    .flatMap(Occurrence::ownOf)
                    .filter(found -> found.node.getOffset() == leaf.getOffset()))
        .findFirst();
  }

  static Stream<Occurrence> allIn(Resource resource) {
    return Streams.stream(resource.getAllContents()).flatMap(Occurrence::ownOf);
  }

  private static Stream<Occurrence> ownOf(EObject element) {
    if (element instanceof TypeName type) {
      List<ILeafNode> leaves =
          NodeModelUtils.findNodesForFeature(type, AstPackage.Literals.TYPE_NAME__TEXT).stream()
              .flatMap(node -> Streams.stream(node.getLeafNodes()))
              .filter(leaf -> !leaf.isHidden())
              .toList();
      return leaves.isEmpty()
          ? Stream.empty()
          : Stream.concat(
              TypeNames.qualifierOf(type).stream()
                  .map(owner -> new Occurrence(leaves.get(0), owner)),
              TypeNames.declarationOf(type).stream()
                  .map(target -> new Occurrence(leaves.get(leaves.size() - 1), target)));
    }
    return element.eClass().getEAllStructuralFeatures().stream()
        .flatMap(
            feature ->
                targetOf(element, feature).stream()
                    .flatMap(
                        target ->
                            NodeModelUtils.findNodesForFeature(element, feature).stream()
                                .map(node -> new Occurrence(node, target))));
  }

  private static Optional<? extends EObject> targetOf(EObject element, EStructuralFeature feature) {
    if (feature instanceof EReference reference) {
      return reference.isContainment()
          ? Optional.empty()
          : Syntax.linked((EObject) element.eGet(reference));
    }
    return !feature.getName().equals("name")
        ? Optional.empty()
        : element instanceof Argument argument
            ? Arguments.formalOf(argument)
            : Optional.of(element);
  }
}
