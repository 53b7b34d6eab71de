package org.canbench.lang.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.canbench.device.coding.ObjectCodec;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.AstPackage;
import org.canbench.lang.ast.BitsOption;
import org.canbench.lang.ast.BlockDecl;
import org.canbench.lang.ast.Call;
import org.canbench.lang.ast.Converted;
import org.canbench.lang.ast.DeviceMember;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.FixedOption;
import org.canbench.lang.ast.MapPdo;
import org.canbench.lang.ast.Named;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.Option;
import org.canbench.lang.ast.Send;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.ast.Simulator;
import org.canbench.lang.eval.Constants;
import org.canbench.model.DataType;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.ObjectDictionary;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.EcoreUtil2;
import org.eclipse.xtext.resource.XtextResource;

/**
 * Finds the inherited members that a device cannot have, since its EDS lacks what they need. They
 * are no fault of the description; using one is.
 */
public final class Missing {
  /** What one member needs by itself, and the members that it uses. */
  private record Needs(Optional<String> unmet, List<Named> used) {}

  private static final Needs NONE = new Needs(Optional.empty(), List.of());
  private static final Memo<EObject, Needs> NEEDS = new Memo<>(Missing::needsOf, NONE);
  private static final Memo<EObject, Optional<String>> REASONS =
      new Memo<>(Missing::search, Optional.empty());

  private Missing() {}

  /** Why the member is missing, as in "the EDS has no object 0x6098:0". */
  public static Optional<String> of(EObject member) {
    return Inheritance.isInherited(member) ? REASONS.get(member) : Optional.empty();
  }

  /** Throws a ValueException for a member that is missing. {@code text} is how it was named. */
  public static void refuse(Named member, String text) {
    Optional<String> reason = of(member);
    if (reason.isPresent()) {
      throw new ValueException(text + " cannot be used with this device: " + reason.get());
    }
  }

  /** The object that holds a signal or block. */
  public static Optional<ObjectAccess> objectOf(EObject member) {
    return member instanceof SignalDecl signal && signal.getSource() instanceof ObjectAccess access
        ? Optional.of(access)
        : member instanceof BlockDecl block
            ? Optional.ofNullable(block.getObject())
            : Optional.empty();
  }

  /** Procedures may call each other, so this walks the graph instead of asking each in turn. */
  private static Optional<String> search(EObject member) {
    List<EObject> reached = new ArrayList<>(List.of(member));
    for (int i = 0; i < reached.size(); i++) {
      Needs needs = NEEDS.get(reached.get(i));
      if (needs.unmet.isPresent()) {
        return needs.unmet;
      }
      needs.used.stream().filter(used -> !reached.contains(used)).forEach(reached::add);
    }
    return Optional.empty();
  }

  private static Needs needsOf(EObject member) {
    // A base that is half typed has gaps in its tree.
    if (Dictionaries.isOpenAt(member)
        || ((XtextResource) member.eResource()).getParseResult().hasSyntaxErrors()) {
      return NONE;
    }
    List<Expression> parts =
        new ArrayList<>(EcoreUtil2.getAllContentsOfType(member, Expression.class));
    if (member instanceof Converted converted) {
      Options.of(converted).all(Option.class).stream()
          .filter(option -> option.eContainer() != member)
          .forEach(
              option -> parts.addAll(EcoreUtil2.getAllContentsOfType(option, Expression.class)));
    }
    List<Named> used = new ArrayList<>();
    for (Expression part : parts) {
      Optional<Named> named =
          Syntax.named(part)
              .filter(
                  target ->
                      target instanceof DeviceMember || target.eContainer() instanceof Simulator)
              .filter(Inheritance::isInherited);
      boolean isOwnObject = part instanceof ObjectAccess access && access.getNode() == null;
      if ((named.isPresent() || isOwnObject)
          && !Presence.asksAbout(part)
          && !Presence.rulesOut(part)) {
        Optional<String> unmet =
            (isOwnObject ? Optional.of((ObjectAccess) part) : named.flatMap(Missing::objectOf))
                .flatMap(access -> obstacle(access, part));
        if (unmet.isPresent()) {
          return new Needs(unmet, List.of());
        }
        named.ifPresent(used::add);
      }
    }
    return new Needs(Optional.empty(), used);
  }

  /** {@code use} is the access itself, or the name of its signal or block. */
  private static Optional<String> obstacle(ObjectAccess access, Expression use) {
    Optional<ObjectDictionary> dictionary = Dictionaries.ownerOf(access).flatMap(Dictionaries::of);
    if (dictionary.isEmpty()) {
      return Optional.of("it has no EDS");
    }
    try {
      DictionaryEntry entry =
          Dictionaries.find(dictionary.get(), access.getEntry(), Constants.evaluator());
      if (objectOf(use.eContainer()).equals(Optional.of(use))) {
        return misfit(use.eContainer(), entry);
      }
      EObject role = use.eContainer() instanceof Call call && call.getCallee() == use ? call : use;
      if (Syntax.around(use, Simulator.class).isPresent() || role.eContainer() instanceof MapPdo) {
        return Optional.empty();
      } else if (role.eContainingFeature() == AstPackage.Literals.ASSIGNMENT__TARGET
          || role.eContainer() instanceof Send) {
        ObjectCodec.requireWritable(entry);
      } else {
        ObjectCodec.requireReadable(entry);
      }
      return Optional.empty();
    } catch (ValueException e) {
      return Optional.of(e.getMessage());
    } catch (NotKnownException e) {
      // A computed index or sub-index is checked when it is known.
      return Constants.integer(access.getEntry().getIndex())
          .filter(index -> !dictionary.get().hasIndex(index))
          .map(index -> String.format("the EDS has no object 0x%04X", index));
    }
  }

  /** Vendors give some standard objects a type of their own. */
  private static Optional<String> misfit(EObject member, DictionaryEntry entry) {
    DataType type = entry.type();
    boolean fits = true;
    if (member instanceof SignalDecl signal) {
      Options options = Options.of(signal);
      fits =
          (type.isNumber() && type.kind() != DataType.Kind.BOOLEAN
                  || options.all(Option.class).stream().allMatch(FixedOption.class::isInstance))
              && options
                  .option(BitsOption.class)
                  .flatMap(
                      bits ->
                          Constants.integer(
                              bits.getLast() == null ? bits.getFirst() : bits.getLast()))
                  .map(last -> type.isInteger() && last < type.bits())
                  .orElse(true);
    }
    return fits
        ? Optional.empty()
        : Optional.of(
            "in the EDS, " + ObjectCodec.describe(entry) + " is " + type + ", which does not fit");
  }
}
