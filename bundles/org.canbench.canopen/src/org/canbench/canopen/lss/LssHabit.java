package org.canbench.canopen.lss;

/** A way in which the LSS slave of a real stack departs from what CiA 305 leads one to expect. */
public enum LssHabit {
  /** It answers fastscan although it has a node ID. */
  SCANS_WITH_AN_ID,
  /** It takes its first ID only at an NMT reset, and until then names the pending one as its ID. */
  WAITS_FOR_A_RESET,
  /** Once selected, it answers every fastscan request. */
  ANSWERS_WHILE_SELECTED,
  /** It knows neither of the "identify" services. */
  LACKS_IDENTIFY
}
