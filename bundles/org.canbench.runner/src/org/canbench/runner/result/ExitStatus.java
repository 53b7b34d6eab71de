package org.canbench.runner.result;

import java.util.stream.Stream;

/** How a command ended. Scripts rely on the numbers. */
public enum ExitStatus {
  DONE(0),
  FAILED(1),
  BAD_INPUT(2),
  DEVICE_ERROR(3),
  INTERRUPTED(130);

  private final int code;

  ExitStatus(int code) {
    this.code = code;
  }

  public static ExitStatus of(Verdict verdict) {
    return switch (verdict) {
      case PASSED, NOT_CHECKED -> DONE;
      case FAILED, ERROR -> FAILED;
      case DEVICE_ERROR -> DEVICE_ERROR;
      case INTERRUPTED, SKIPPED -> INTERRUPTED;
    };
  }

  public static ExitStatus ofCode(int code) {
    return Stream.of(values()).filter(status -> status.code == code).findFirst().orElseThrow();
  }

  public int code() {
    return code;
  }
}
