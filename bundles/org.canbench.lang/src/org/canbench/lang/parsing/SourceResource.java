package org.canbench.lang.parsing;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.canbench.model.file.TextFile;
import org.eclipse.xtext.linking.lazy.LazyLinkingResource;
import org.eclipse.xtext.parser.ParseException;

/** Reads a source file in whatever encoding it was saved. */
public class SourceResource extends LazyLinkingResource {
  private static final int LIMIT_MEGABYTES = 4;

  @Override
  protected void doLoad(InputStream input, Map<?, ?> options) throws IOException {
    String text = TextFile.decode(TextFile.readAtMost(input, LIMIT_MEGABYTES)).text();
    if (text.indexOf('\0') >= 0) {
      throw new IOException("this is not a text file");
    }
    Nesting.requireShallow(text);
    try {
      super.doLoad(new ByteArrayInputStream(text.getBytes(StandardCharsets.UTF_8)), options);
    } catch (StackOverflowError | ParseException e) {
      // Thousands of prefix operators or else-ifs; the parser may wrap the overflow.
      throw new IOException(Nesting.TOO_DEEP, e);
    }
  }

  @Override
  public String getEncoding() {
    return StandardCharsets.UTF_8.name();
  }
}
