package org.canbench.lang.scoping;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.canbench.device.formula.Word;
import org.canbench.lang.ast.Argument;
import org.canbench.lang.ast.Assignment;
import org.canbench.lang.ast.AstPackage;
import org.canbench.lang.ast.BenchDecl;
import org.canbench.lang.ast.BenchMember;
import org.canbench.lang.ast.Binary;
import org.canbench.lang.ast.Body;
import org.canbench.lang.ast.Builtin;
import org.canbench.lang.ast.BusDecl;
import org.canbench.lang.ast.Declaration;
import org.canbench.lang.ast.DefaultOption;
import org.canbench.lang.ast.DeviceDecl;
import org.canbench.lang.ast.EnumDecl;
import org.canbench.lang.ast.FieldDecl;
import org.canbench.lang.ast.LayoutDecl;
import org.canbench.lang.ast.ListLiteral;
import org.canbench.lang.ast.Member;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.NodeDecl;
import org.canbench.lang.ast.Parameter;
import org.canbench.lang.ast.Placement;
import org.canbench.lang.ast.Procedure;
import org.canbench.lang.ast.Produce;
import org.canbench.lang.ast.Return;
import org.canbench.lang.ast.Simulate;
import org.canbench.lang.ast.Simulator;
import org.canbench.lang.ast.SimulatorMember;
import org.canbench.lang.ast.SourceFile;
import org.canbench.lang.ast.Sweep;
import org.canbench.lang.ast.Terminal;
import org.canbench.lang.ast.TestDecl;
import org.canbench.lang.ast.Variable;
import org.canbench.lang.model.Arguments;
import org.canbench.lang.model.Devices;
import org.canbench.lang.model.Imports;
import org.canbench.lang.model.Inheritance;
import org.canbench.lang.model.Members;
import org.canbench.lang.model.Memo;
import org.canbench.lang.model.Operators;
import org.canbench.lang.model.Syntax;
import org.canbench.lang.model.Type;
import org.canbench.lang.model.Types;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.EReference;
import org.eclipse.xtext.naming.QualifiedName;
import org.eclipse.xtext.resource.IEObjectDescription;
import org.eclipse.xtext.scoping.IScope;
import org.eclipse.xtext.scoping.Scopes;
import org.eclipse.xtext.scoping.impl.AbstractScope;
import org.eclipse.xtext.scoping.impl.MapBasedScope;

/** Says what each name can refer to. The nearest declaration wins. */
public class CanbenchScopeProvider extends AbstractCanbenchScopeProvider {
  /** What each file sees beyond its locals, by name. Linking asks for it thousands of times. */
  private static final Memo<SourceFile, IScope> GLOBALS =
      new Memo<>(CanbenchScopeProvider::globalsOf, IScope.NULLSCOPE);

  /** A built-in call must not hide a bus of its name where no call can be meant. */
  private static final Memo<SourceFile, List<BusDecl>> BUSES_LIKE_CALLS =
      new Memo<>(CanbenchScopeProvider::busesLikeCalls, List.of());

  private static final Memo<DeviceDecl, IScope> MEMBERS =
      new Memo<>(device -> byName(membersOf(device)), IScope.NULLSCOPE);

  @Override
  public IScope getScope(EObject context, EReference reference) {
    if (reference.getEReferenceType() == AstPackage.Literals.DEVICE_DECL) {
      return scope(Imports.visible(context, DeviceDecl.class), new BuiltInDevices(context));
    }
    if (reference == AstPackage.Literals.REFERENCE__TARGET) {
      return names(context);
    }
    if (reference == AstPackage.Literals.MEMBER__MEMBER && context instanceof Member member) {
      Type type = Types.of(member.getReceiver());
      return type instanceof Type.OfFields fields
          ? scope(fields.layout().getFields(), IScope.NULLSCOPE)
          : type.description().map(MEMBERS::get).orElse(IScope.NULLSCOPE);
    }
    return scope(
        neighbours(context, reference).stream()
            .filter(reference.getEReferenceType()::isInstance)
            .toList(),
        IScope.NULLSCOPE);
  }

  private static List<? extends EObject> neighbours(EObject context, EReference reference) {
    if (reference == AstPackage.Literals.TERMINAL__PORT && context instanceof Terminal terminal) {
      return simulatorMembers(terminal.getOwner());
    }
    if (reference == AstPackage.Literals.SIMULATE__SETTING
        && context instanceof Simulate simulate) {
      return simulate.isReal()
          ? deviceOf(simulate.getOwner()).map(Members::of).orElse(List.of())
          : simulatorMembers(simulate.getOwner());
    }
    return Inheritance.deviceAround(context)
        .<List<? extends EObject>>map(Members::of)
        .or(() -> Syntax.around(context, Declaration.class).map(EObject::eContents))
        .orElse(List.of());
  }

  private static Optional<DeviceDecl> deviceOf(Placement placement) {
    return Syntax.linked(placement).flatMap(Devices::of);
  }

  private static List<SimulatorMember> simulatorMembers(Placement placement) {
    return deviceOf(placement)
        .map(device -> Members.ofSimulator(device, SimulatorMember.class))
        .orElse(List.of());
  }

  private static List<Named> membersOf(DeviceDecl device) {
    List<Named> members = new ArrayList<>(Members.of(device, Named.class));
    Members.of(device, EnumDecl.class)
        .forEach(enumeration -> members.addAll(enumeration.getChoices()));
    return members;
  }

  private static IScope names(EObject reference) {
    EObject place = Anchor.placeOf(reference);
    List<Named> names = locals(place);
    if (expectedAt(reference) instanceof Type.OfChoice expected) {
      names.addAll(expected.enumeration().getChoices());
    }
    Optional<DeviceDecl> device = Inheritance.deviceAround(place);
    if (device.isPresent()) {
      names.addAll(membersOf(device.get()));
      names.addAll(Imports.visible(place, Named.class));
      names.addAll(Builtins.at(place));
      return scope(names, IScope.NULLSCOPE);
    }
    if (reference.eContainer() instanceof Argument || reference.eContainer() instanceof Produce) {
      names.addAll(BUSES_LIKE_CALLS.get(Syntax.around(place, SourceFile.class).orElse(null)));
    }
    return scope(names, GLOBALS.get(Syntax.around(place, SourceFile.class).orElse(null)));
  }

  /** Buses come last, so that one hides no other name. */
  private static IScope globalsOf(SourceFile file) {
    List<BenchMember> bench =
        Imports.visible(file, BenchDecl.class).stream()
            .flatMap(found -> found.getMembers().stream())
            .toList();
    List<Named> names = new ArrayList<>(Syntax.all(bench, NodeDecl.class));
    names.addAll(Imports.visible(file, Named.class));
    names.addAll(Builtins.at(file));
    names.addAll(Syntax.all(bench, BusDecl.class));
    return byName(names);
  }

  private static List<BusDecl> busesLikeCalls(SourceFile file) {
    return Imports.visible(file, BenchDecl.class).stream()
        .flatMap(bench -> Syntax.all(bench.getMembers(), BusDecl.class).stream())
        .filter(bus -> !Syntax.nameOf(bus).equals(Word.PI.toString()))
        .filter(
            bus ->
                GLOBALS
                        .get(file)
                        .getSingleElement(QualifiedName.create(Syntax.nameOf(bus)))
                        .getEObjectOrProxy()
                    instanceof Builtin)
        .toList();
  }

  /** Of two with one name, the first wins. */
  private static IScope byName(List<Named> names) {
    Set<String> seen = new HashSet<>();
    return MapBasedScope.createScope(
        IScope.NULLSCOPE,
        scope(
                names.stream().filter(named -> seen.add(Syntax.nameOf(named))).toList(),
                IScope.NULLSCOPE)
            .getAllElements());
  }

  /** Variables, parameters and fields that were declared before the place, the nearest first. */
  private static List<Named> locals(EObject place) {
    List<Named> names = new ArrayList<>();
    for (EObject child = place; child.eContainer() != null; child = child.eContainer()) {
      EObject parent = child.eContainer();
      if (parent instanceof Body body) {
        EObject statement = child;
        body.getStatements().stream()
            .takeWhile(earlier -> earlier != statement)
            .forEach(earlier -> names.addAll(Syntax.localsOf(earlier)));
      } else if (parent instanceof Sweep sweep && child == sweep.getBody()) {
        names.add(sweep.getVariable());
      } else if (parent instanceof Procedure procedure) {
        names.addAll(before(child, procedure.getParameters()));
      } else if (parent instanceof Simulator && !(child instanceof SimulatorMember)) {
        List<Named> parts =
            Members.ofSimulator(Inheritance.deviceAround(parent).orElseThrow(), Named.class);
        // A variable starts from the settings, and from the variables before it.
        names.addAll(child instanceof Variable ? before(child, parts) : parts);
        names.addAll(Syntax.all(parts, SimulatorMember.class));
      } else if (parent instanceof TestDecl test) {
        names.addAll(before(child, test.getParameters()));
      } else if (parent instanceof LayoutDecl layout && child instanceof FieldDecl) {
        names.addAll(before(child, layout.getFields()));
      }
    }
    return names;
  }

  private static List<Named> before(EObject child, List<? extends EObject> siblings) {
    return Syntax.all(
        siblings.stream().takeWhile(sibling -> sibling != child).toList(), Named.class);
  }

  /** Where an enumeration is expected, its choices need no prefix. */
  private static Type expectedAt(EObject place) {
    EObject parent = place.eContainer();
    if (parent instanceof Assignment assignment && place == assignment.getValue()) {
      return Types.of(assignment.getTarget());
    } else if (parent instanceof Binary binary
        && place == binary.getRight()
        && Operators.of(binary).compares()) {
      return Types.of(binary.getLeft());
    } else if (parent instanceof Argument argument) {
      return Types.of(Arguments.formalOf(argument).orElse(null));
    } else if (parent instanceof ListLiteral) {
      return expectedAt(parent).element();
    } else if (parent instanceof Parameter
        || parent instanceof Variable variable && variable.getType() != null) {
      return Types.of(parent);
    } else if (parent instanceof DefaultOption) {
      return Types.of(parent.eContainer());
    } else if (parent instanceof Return) {
      return Types.of(
          Syntax.around(parent, Procedure.class).map(Procedure::getResult).orElse(null));
    }
    return Type.Simple.UNKNOWN;
  }

  private static IScope scope(List<? extends EObject> elements, IScope outer) {
    return Scopes.<EObject>scopeFor(
        elements,
        element -> QualifiedName.create(element == null ? "" : Syntax.nameOf(element)),
        outer);
  }

  /** Linking asks for one name, and so has only that description parsed. */
  private static final class BuiltInDevices extends AbstractScope {
    private final EObject place;

    BuiltInDevices(EObject place) {
      super(IScope.NULLSCOPE, false);
      this.place = place;
    }

    @Override
    protected Iterable<IEObjectDescription> getAllLocalElements() {
      return scope(Imports.builtIn(place), IScope.NULLSCOPE).getAllElements();
    }

    @Override
    protected Iterable<IEObjectDescription> getLocalElementsByName(QualifiedName name) {
      return scope(Imports.builtIn(place, name.toString()).stream().toList(), IScope.NULLSCOPE)
          .getAllElements();
    }
  }
}
