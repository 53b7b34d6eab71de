package org.canbench.transport.adapters;

/** The libraries that users install for their adapters: what each is called, and who has it. */
public enum DriverLibrary {
  PCAN(
      Source.of(
          "PCANBasic.dll",
          "Install PEAK's device driver (peak-system.com), with PCAN-Basic ticked"),
      Source.of("libPCBUSB.dylib", "Install the PCBUSB library of MacCAN, version 0.9 or newer"),
      Source.of(
          "libpcanbasic.so",
          "Install PEAK's PCAN-Basic for Linux, or use the kernel's driver with socketcan:can0")),
  KVASER(
      Source.of("canlib32.dll", "Install Kvaser Drivers for Windows (kvaser.com)"),
      Source.none("Kvaser makes CANlib for Windows and Linux only"),
      Source.of(
          "libcanlib.so",
          "Install Kvaser's Linux Driver and SDK (kvaser.com), or use the kernel's driver with"
              + " socketcan:can0")),
  VECTOR(
      Source.of(
          "vxlapi64.dll", "Install Vector's Driver Setup and its XL Driver Library (vector.com)"),
      Source.none("It is part of Vector's XL Driver Library, which is for Windows"),
      Source.none("It is part of Vector's XL Driver Library, which is for Windows")),
  IXXAT(
      Source.of("vcinpl.dll", "Install the IXXAT VCI driver of HMS (hms-networks.com)"),
      Source.none("It is part of the IXXAT VCI driver of HMS, which is for Windows"),
      Source.none(
          "It is part of the IXXAT VCI driver of HMS, which is for Windows. Here, install their"
              + " SocketCAN driver and use socketcan:can0")),
  IXXAT_FD(
      Source.of(
          "vcinpl2.dll",
          "For CAN FD, install version 4 of the IXXAT VCI driver of HMS (hms-networks.com)"),
      IXXAT.macos,
      IXXAT.linux),
  LIBUSB(
      Source.of("libusb-1.0.dll", "Take the 64-bit file from a release of libusb (libusb.info)"),
      Source.of("libusb-1.0.0.dylib", "Install libusb, such as by 'brew install libusb'"),
      Source.of(
          "libusb-1.0.so.0",
          "Install your distribution's libusb, or use the kernel's driver with socketcan:can0"));

  /** The file is empty where the system cannot have the library. */
  private record Source(String file, String advice) {
    static Source of(String file, String advice) {
      return new Source(file, advice);
    }

    static Source none(String advice) {
      return new Source("", advice);
    }
  }

  private final Source windows;
  private final Source macos;
  private final Source linux;

  DriverLibrary(Source windows, Source macos, Source linux) {
    this.windows = windows;
    this.macos = macos;
    this.linux = linux;
  }

  boolean existsOn(OperatingSystem system) {
    return !source(system).file().isEmpty();
  }

  /** On a system that has no such library, the name that it has on Windows. */
  public String file(OperatingSystem system) {
    return (existsOn(system) ? source(system) : windows).file();
  }

  String advice(OperatingSystem system) {
    return source(system).advice();
  }

  private Source source(OperatingSystem system) {
    return switch (system) {
      case WINDOWS -> windows;
      case MACOS -> macos;
      case LINUX -> linux;
    };
  }
}
