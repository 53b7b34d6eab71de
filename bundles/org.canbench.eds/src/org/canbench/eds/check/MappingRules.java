package org.canbench.eds.check;

import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.canbench.model.Access;
import org.canbench.model.Address;
import org.canbench.model.DataType;
import org.canbench.model.Entries;
import org.canbench.model.Facts;
import org.canbench.model.Pdo;
import org.canbench.model.od.DictionaryObject;
import org.canbench.model.od.Entry;
import org.canbench.model.od.SubObject;

/** The objects that PDOs map. */
final class MappingRules {
  private static final int PDO_BITS = 64;
  private static final int LAST_DUMMY = 0x1F;

  private final Inspection inspection;

  MappingRules(Inspection inspection) {
    this.inspection = inspection;
  }

  void run() {
    for (DictionaryObject object : inspection.objects()) {
      Pdo.ofMapping(object.getIndex()).ifPresent(pdo -> mapping(object, pdo.transmit()));
    }
  }

  private void mapping(DictionaryObject object, boolean transmit) {
    Optional<SubObject> counter = Entries.sub(object, 0);
    long count = counter.flatMap(sub -> inspection.integer(sub, 1)).orElse(0L);
    if (count > PDO_BITS) {
      // 254 and 255 mark a multiplexed PDO, which has no list.
      return;
    }
    long bits = 0;
    for (SubObject slot : object.getSubObjects()) {
      long mapped =
          slot.getSubIndex() >= 1 && slot.getSubIndex() <= count
              ? inspection.integer(slot, 1).orElse(0L) & 0xFFFFFFFFL
              : 0;
      if (mapped != 0) {
        bits += mapped & 0xFF;
        slot(slot, mapped, transmit);
      }
    }
    if (bits > PDO_BITS) {
      inspection.report(
          inspection.at(
              Rule.PDO_TOO_LONG,
              counter.get(),
              Entries.valueKey(counter.get()),
              "the mapping has " + bits + " bits, but a PDO holds " + PDO_BITS));
    }
  }

  private void slot(SubObject slot, long mapped, boolean transmit) {
    Address address = new Address((int) (mapped >> 16), (int) (mapped >> 8 & 0xFF));
    BiFunction<Rule, String, Finding> fault =
        (rule, what) ->
            inspection.at(
                rule, slot, Entries.valueKey(slot), "maps " + address + ", which " + what);
    if (address.index() <= LAST_DUMMY) {
      if (transmit) {
        inspection.report(
            fault.apply(Rule.PDO_DIRECTION, "is a dummy; only an RPDO can skip bits"));
      } else if (Facts.count(
                  inspection.file(), Facts.DUMMY_USAGE, String.format("Dummy%04X", address.index()))
              .orElse(0)
          == 0) {
        inspection.report(
            fault.apply(Rule.PDO_NOT_MAPPABLE, "is a dummy that [DummyUsage] does not allow"));
      }
      length(DataType.of(address.index()), mapped, fault);
      return;
    }
    Entry target = inspection.entry(address).orElse(null);
    if (target == null) {
      inspection.report(fault.apply(Rule.PDO_MISSING_OBJECT, "does not exist"));
      return;
    }
    if (!Entries.isMappable(target)) {
      inspection.report(fault.apply(Rule.PDO_NOT_MAPPABLE, "is not mappable"));
    }
    length(Entries.dataType(target), mapped, fault);
    Entries.access(target)
        .ifPresent(
            access -> {
              Supplier<Finding> wrongWay =
                  () ->
                      fault.apply(
                          Rule.PDO_DIRECTION,
                          "is "
                              + access
                              + " and so not meant for "
                              + (transmit ? "a TPDO" : "an RPDO"));
              if (transmit ? !access.isReadable() : !access.isWritable()) {
                inspection.report(wrongWay.get());
              } else if (access == (transmit ? Access.RWW : Access.RWR)) {
                inspection.report(wrongWay.get().asWarning());
              }
            });
  }

  private void length(
      Optional<DataType> type, long mapped, BiFunction<Rule, String, Finding> fault) {
    long bits = mapped & 0xFF;
    type.filter(found -> found.isNumber() && bits != found.bits() && bits != found.size() * 8)
        .ifPresent(
            found ->
                inspection.report(
                    Inspection.fixedBySetting(
                        fault.apply(Rule.PDO_LENGTH, "has " + found.bits() + " bits, not " + bits),
                        String.format("0x%08X", mapped & ~0xFF | found.bits()))));
  }
}
