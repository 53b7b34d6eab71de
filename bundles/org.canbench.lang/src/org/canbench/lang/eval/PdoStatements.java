package org.canbench.lang.eval;

import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.canbench.canopen.CobId;
import org.canbench.canopen.pdo.PdoLimits;
import org.canbench.canopen.pdo.PdoMapping;
import org.canbench.canopen.pdo.PdoSettings;
import org.canbench.canopen.pdo.PdoWish;
import org.canbench.device.value.NotKnownException;
import org.canbench.device.value.Quantity;
import org.canbench.device.value.Value;
import org.canbench.device.value.ValueException;
import org.canbench.lang.ast.AstPackage;
import org.canbench.lang.ast.Expression;
import org.canbench.lang.ast.MapPdo;
import org.canbench.lang.ast.ObjectAccess;
import org.canbench.lang.ast.SignalDecl;
import org.canbench.lang.compile.Codecs;
import org.canbench.lang.model.Dictionaries;
import org.canbench.lang.model.Syntax;
import org.canbench.model.Address;
import org.canbench.model.DictionaryEntry;
import org.canbench.model.ObjectDictionary;
import org.canbench.model.Pdo;

/** Turns a {@code map} statement into what it asks of the device. */
public final class PdoStatements {
  private PdoStatements() {}

  public static Pdo pdoOf(MapPdo map) {
    return new Pdo(
        map.isTransmit(),
        Literals.quantity(map.getNumber()).toInt("the number of a PDO", 1, Pdo.MOST) - 1);
  }

  /** Refuses what the node's EDS rules out. */
  public static PdoWish wishOf(MapPdo map, Evaluator evaluator) {
    ObjectDictionary dictionary =
        evaluator
            .evaluate(map.getNode())
            .as(Value.Placed.class, "a node")
            .dictionary()
            .orElseThrow(NotKnownException::new);
    Pdo pdo = pdoOf(map);
    if (!dictionary.pdos().contains(pdo)) {
      throw new ValueException("the device has no " + pdo);
    }
    Optional<PdoMapping> mapping =
        Optional.of(
                new PdoMapping(
                    map.getItems().stream()
                        .map(
                            item ->
                                new PdoLimits(dictionary, pdo)
                                    .itemAt(addressOf(item, dictionary, evaluator))
                                    .orElseThrow())
                        .toList()))
            .filter(any -> map.isRemaps());
    try {
      PdoWish wish =
          new PdoWish(
              Optional.of(!map.isRemaps() || !map.getItems().isEmpty()),
              Optional.ofNullable(map.getIdentifier())
                  .map(
                      id ->
                          new CobId(
                              evaluator.quantity(id).toInt("a COB-ID", 0, Integer.MAX_VALUE))),
              number(
                  map.getTransmission(),
                  evaluator,
                  type -> type.toInt("a transmission type", 0, 255)),
              number(map.getInhibit(), evaluator, time -> PdoWish.inhibitSteps(time.toDuration())),
              number(map.getPeriod(), evaluator, time -> PdoWish.eventSteps(time.toDuration())),
              OptionalInt.empty(),
              // An empty list only switches the PDO off, which a fixed one allows too.
              mapping.filter(given -> !given.items().isEmpty()));
      PdoSettings factory = PdoSettings.of(dictionary, pdo);
      // The event timer may be one that all TPDOs share, which only the run looks into.
      new PdoLimits(dictionary, pdo)
          .objection(factory, wish.withoutTimer().appliedTo(factory))
          .ifPresent(
              objection -> {
                throw new ValueException(objection);
              });
      return wish;
    } catch (IllegalArgumentException e) {
      throw new ValueException(e.getMessage());
    }
  }

  private static OptionalInt number(
      Expression given, Evaluator evaluator, ToIntFunction<Quantity> conversion) {
    return Stream.ofNullable(given).map(evaluator::quantity).mapToInt(conversion).findFirst();
  }

  /** The gap that an item of a {@code map} statement stands for. An EDS need not list it. */
  public static Optional<Address> dummyOf(Expression item, Evaluator evaluator) {
    return item instanceof ObjectAccess access
            && item.eContainingFeature() == AstPackage.Literals.MAP_PDO__ITEMS
            && access.getEntry().getIndex() != null
        ? Optional.of(Dictionaries.addressOf(access.getEntry(), evaluator))
            .filter(address -> PdoMapping.Item.dummy(address).isPresent())
        : Optional.empty();
  }

  private static Address addressOf(
      Expression item, ObjectDictionary dictionary, Evaluator evaluator) {
    return dummyOf(item, evaluator).orElseGet(() -> entryOf(item, dictionary, evaluator).address());
  }

  private static DictionaryEntry entryOf(
      Expression item, ObjectDictionary dictionary, Evaluator evaluator) {
    return item instanceof ObjectAccess access
        ? Dictionaries.find(dictionary, access.getEntry(), evaluator)
        : Syntax.named(item, SignalDecl.class)
            .flatMap(Codecs::entryOf)
            .orElseThrow(NotKnownException::new);
  }
}
