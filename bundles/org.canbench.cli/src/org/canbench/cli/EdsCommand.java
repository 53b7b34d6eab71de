package org.canbench.cli;

import picocli.CommandLine.Command;

/** {@code canbench eds}, which only groups its commands. */
@Command(name = "eds", description = "Works on EDS and DCF files.")
final class EdsCommand {}
