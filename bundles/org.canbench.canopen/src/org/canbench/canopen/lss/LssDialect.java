package org.canbench.canopen.lss;

/** How a device's LSS departs from CiA 305. */
public record LssDialect(
    boolean shortFrames, boolean answersGlobalSwitch, boolean stores, boolean fastscans) {
  public static final LssDialect STANDARD = new LssDialect(false, false, true, true);
}
