package org.canbench.trace.format;

import java.util.Optional;
import org.canbench.trace.format.text.Busmaster;
import org.canbench.trace.format.text.CandumpConsole;
import org.canbench.trace.format.text.CandumpLog;
import org.canbench.trace.format.text.CarBusAnalyzer;
import org.canbench.trace.format.text.GenericCsv;
import org.canbench.trace.format.text.IxxatCsv;
import org.canbench.trace.format.text.KvaserText;
import org.canbench.trace.format.text.LineFormat;
import org.canbench.trace.format.text.PeakTrc;
import org.canbench.trace.format.text.PythonCanCsv;
import org.canbench.trace.format.text.SavvyCanCsv;
import org.canbench.trace.format.text.VectorAsc;

/** The kinds of trace file. Where two read a file equally well, the first one is taken. */
public enum TraceFormat {
  CANDUMP_LOG("candump-log"),
  CANDUMP_CONSOLE("candump-console"),
  ASC("asc"),
  TRC("trc"),
  BUSMASTER("busmaster"),
  SAVVYCAN("savvycan-csv"),
  PYTHON_CAN("python-can-csv"),
  IXXAT("ixxat-minimon"),
  GENERIC_CSV("generic-csv"),
  KVASER("kvaser-canking"),
  CARBUS("carbus-analyzer"),
  MDF("mdf4"),
  BLF("blf"),
  PCAP("pcap"),
  PCAPNG("pcapng");

  private final String word;

  TraceFormat(String word) {
    this.word = word;
  }

  /** Empty for a binary format. */
  Optional<LineFormat> lineFormat() {
    return Optional.ofNullable(
        switch (this) {
          case CANDUMP_LOG -> new CandumpLog();
          case CANDUMP_CONSOLE -> new CandumpConsole();
          case ASC -> new VectorAsc();
          case TRC -> new PeakTrc();
          case BUSMASTER -> new Busmaster();
          case SAVVYCAN -> new SavvyCanCsv();
          case PYTHON_CAN -> new PythonCanCsv();
          case IXXAT -> new IxxatCsv();
          case CARBUS -> new CarBusAnalyzer();
          case GENERIC_CSV -> new GenericCsv();
          case KVASER -> new KvaserText();
          case MDF, BLF, PCAP, PCAPNG -> null;
        });
  }

  @Override
  public String toString() {
    return word;
  }
}
