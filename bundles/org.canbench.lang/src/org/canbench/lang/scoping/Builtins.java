package org.canbench.lang.scoping;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.canbench.device.formula.BuiltinFunction;
import org.canbench.device.formula.Word;
import org.canbench.lang.ast.AstFactory;
import org.canbench.lang.ast.Builtin;
import org.canbench.lang.model.BenchCommand;
import org.canbench.lang.model.BuiltinWords;
import org.canbench.lang.model.Presence;
import org.canbench.lang.model.SimulatorCall;
import org.canbench.lang.model.Syntax;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.resource.Resource;
import org.eclipse.emf.ecore.resource.ResourceSet;
import org.eclipse.emf.ecore.resource.impl.ResourceImpl;

/** The names that need no declaration, as objects that references can point to. */
final class Builtins {
  private static final URI ADDRESS = URI.createURI("canbench:/builtins");

  private Builtins() {}

  static List<Builtin> at(EObject place) {
    ResourceSet resources = place.eResource().getResourceSet();
    Resource resource = resources.getResource(ADDRESS, false);
    if (resource == null) {
      resource = create();
      resources.getResources().add(resource);
    }
    Set<String> absent =
        Arrays.stream(Word.values())
            .filter(word -> !BuiltinWords.existsAt(word, place))
            .map(Word::toString)
            .collect(Collectors.toCollection(HashSet::new));
    if (!SimulatorCall.existAt(place)) {
      Arrays.stream(SimulatorCall.values()).map(SimulatorCall::toString).forEach(absent::add);
    }
    return Syntax.all(resource.getContents(), Builtin.class).stream()
        .filter(builtin -> !absent.contains(builtin.getName()))
        .toList();
  }

  private static Resource create() {
    Resource resource = new ResourceImpl(ADDRESS);
    Stream.of(
            Arrays.stream(BuiltinFunction.values()).map(BuiltinFunction::toString),
            Arrays.stream(BenchCommand.values()).map(BenchCommand::toString),
            Arrays.stream(Presence.values()).map(Presence::toString),
            Arrays.stream(SimulatorCall.values()).map(SimulatorCall::toString),
            Arrays.stream(Word.values()).map(Word::toString))
        .flatMap(names -> names)
        .forEach(
            name -> {
              Builtin builtin = AstFactory.eINSTANCE.createBuiltin();
              builtin.setName(name);
              resource.getContents().add(builtin);
            });
    return resource;
  }
}
