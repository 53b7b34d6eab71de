package org.canbench.transport.scpi;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Puts answers together from the pieces in which their bytes come. */
public final class AnswerReader {
  /** In bytes, for a line as for a block. */
  public static final int LONGEST = 16 << 20;

  /** A bare '>' is none, since an instrument may answer ">100" for a value beyond its range. */
  private static final Pattern PROMPT = Pattern.compile("=>|(?i:SCPI)>|[A-Za-z][\\w-]+> ");

  private static final int LONGEST_PROMPT = 24;

  /** Where a block may begin. */
  public enum Blocks {
    /** While skipping the rest of an answer, whose bytes may look like anything. */
    NOWHERE,
    AT_START,
    /** Some instruments put a header before it. */
    ANYWHERE
  }

  private final Consumer<Answer> answers;
  private ByteArrayOutputStream bytes = new ByteArrayOutputStream();
  private Blocks blocks = Blocks.AT_START;
  private boolean afterHash;
  private int digitsLeft;
  private int length;
  private long blockBytes;

  public AnswerReader(Consumer<Answer> answers) {
    this.answers = answers;
  }

  /** {@code NOWHERE} also gives up a block that is under way, since its end may never come. */
  public void expect(Blocks where) {
    blocks = where;
    if (where == Blocks.NOWHERE && (digitsLeft > 0 || length > 0)) {
      reset();
    }
  }

  /** Forgets what has come of an answer. */
  public void reset() {
    bytes = new ByteArrayOutputStream();
    afterHash = false;
    digitsLeft = 0;
    length = 0;
  }

  public boolean isInAnswer() {
    return bytes.size() > 0 || digitsLeft > 0 || length > 0;
  }

  /** Grows while the content of a block is coming. */
  public long blockBytes() {
    return blockBytes;
  }

  public void add(byte[] piece) {
    for (int i = 0; i < piece.length; ) {
      if (digitsLeft > 0) {
        addDigit(piece[i++]);
      } else if (length > 0) {
        int count = Math.min(length - bytes.size(), piece.length - i);
        bytes.write(piece, i, count);
        blockBytes += count;
        i += count;
        if (bytes.size() == length) {
          // The end is not waited for, since some instruments send none.
          finish(
              i == piece.length || "\r\n\0 ;,".indexOf(piece[i]) >= 0
                  ? new Answer.Block(bytes.toByteArray())
                  : new Answer.Faulty("a block that goes on after its " + length + " bytes"));
        }
      } else {
        addText(piece[i++]);
      }
    }
  }

  private void addDigit(byte digit) {
    if (digit < '0' || digit > '9') {
      finish(new Answer.Faulty("a block whose length is no number"));
      return;
    }
    length = 10 * length + digit - '0';
    if (--digitsLeft == 0 && length == 0) {
      finish(new Answer.Block(new byte[0]));
    } else if (digitsLeft == 0 && length > LONGEST) {
      finish(new Answer.Faulty("a block of " + length + " bytes, and the limit is 16 MiB"));
    }
  }

  private void addText(byte letter) {
    boolean startsBlock = afterHash && blocks != Blocks.NOWHERE && letter >= '0' && letter <= '9';
    afterHash = letter == '#' && (blocks == Blocks.ANYWHERE || bytes.size() == 0);
    if (startsBlock && letter == '0') {
      finish(new Answer.Faulty("a block without a length (#0)"));
    } else if (startsBlock) {
      bytes.reset();
      digitsLeft = letter - '0';
    } else if (letter == '\n' || letter == '\r') {
      // An empty line is the second half of CR LF, or the end after a block.
      String line = bytes.toString(StandardCharsets.ISO_8859_1).trim();
      reset();
      if (!line.isEmpty()) {
        answers.accept(new Answer.Line(line));
      }
    } else if (bytes.size() == LONGEST) {
      finish(new Answer.Faulty("a line beyond the limit of 16 MiB"));
    } else if (bytes.size() > 0 || letter != ' ' && letter != 0) {
      bytes.write(letter);
      if ((letter == '>' || letter == ' ')
          && bytes.size() <= LONGEST_PROMPT
          && PROMPT.matcher(bytes.toString(StandardCharsets.ISO_8859_1)).matches()) {
        reset();
      }
    }
  }

  private void finish(Answer answer) {
    reset();
    answers.accept(answer);
  }
}
