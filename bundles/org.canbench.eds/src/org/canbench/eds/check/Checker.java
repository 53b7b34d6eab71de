package org.canbench.eds.check;

import java.util.List;
import java.util.Optional;
import org.canbench.model.od.DeviceFile;
import org.canbench.model.od.Keyed;

/** Finds what is wrong with the content of a device file. */
public final class Checker {
  private Checker() {}

  public static List<Finding> check(DeviceFile file) {
    Inspection inspection = new Inspection(file);
    new StructureRules(inspection).run();
    new ValueRules(inspection).run();
    new MappingRules(inspection).run();
    new CobIdRules(inspection).run();
    return inspection.findings();
  }

  /** Why a text cannot be the value of a key, if it cannot. Limits are not considered. */
  public static Optional<String> objection(Keyed owner, String key, String value) {
    if (value.chars().anyMatch(character -> character < ' ' && character != '\t')) {
      return Optional.of("a value cannot hold line breaks or control characters");
    }
    return value.isEmpty() ? Optional.empty() : ValueRules.objection(owner, key, value, 1);
  }
}
