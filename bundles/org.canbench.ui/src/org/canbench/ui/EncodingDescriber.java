package org.canbench.ui;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import org.canbench.model.file.TextFile;
import org.eclipse.core.runtime.QualifiedName;
import org.eclipse.core.runtime.content.IContentDescriber;
import org.eclipse.core.runtime.content.IContentDescription;

/** Makes editors read and save a file in the encoding that the command line finds. */
public final class EncodingDescriber implements IContentDescriber {
  private static final int LIMIT_MEGABYTES = 64;

  @Override
  public int describe(InputStream contents, IContentDescription description) throws IOException {
    if (description != null) {
      TextFile file = TextFile.decode(TextFile.readAtMost(contents, LIMIT_MEGABYTES));
      Map<Charset, byte[]> marks =
          Map.of(
              StandardCharsets.UTF_8,
              IContentDescription.BOM_UTF_8,
              StandardCharsets.UTF_16LE,
              IContentDescription.BOM_UTF_16LE,
              StandardCharsets.UTF_16BE,
              IContentDescription.BOM_UTF_16BE);
      if (file.byteOrderMark() && marks.containsKey(file.charset())) {
        description.setProperty(IContentDescription.BYTE_ORDER_MARK, marks.get(file.charset()));
      } else {
        description.setProperty(IContentDescription.CHARSET, file.charset().name());
      }
    }
    return VALID;
  }

  @Override
  public QualifiedName[] getSupportedOptions() {
    return new QualifiedName[] {IContentDescription.CHARSET, IContentDescription.BYTE_ORDER_MARK};
  }
}
