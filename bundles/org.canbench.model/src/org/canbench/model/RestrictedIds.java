package org.canbench.model;

import java.util.List;

/** A range of 11-bit identifiers that CiA 301 keeps from PDOs, SYNC, TIME and EMCY. */
public record RestrictedIds(int first, int last) {
  public static final List<RestrictedIds> ALL =
      List.of(
          new RestrictedIds(0x000, 0x07F),
          new RestrictedIds(0x101, 0x180),
          new RestrictedIds(0x581, 0x5FF),
          new RestrictedIds(0x601, 0x67F),
          new RestrictedIds(0x6E0, 0x6FF),
          new RestrictedIds(0x701, 0x7FF));

  public boolean contains(long id) {
    return id >= first && id <= last;
  }
}
