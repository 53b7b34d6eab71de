package org.canbench.eds.xdd;

import java.io.IOException;
import java.io.StringReader;
import java.util.Optional;
import javax.xml.XMLConstants;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.parsers.SAXParserFactory;
import org.canbench.eds.check.Finding;
import org.canbench.eds.check.Rule;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.SAXParseException;
import org.xml.sax.helpers.DefaultHandler;

/** Asks the JDK's strict parser whether other tools will accept the XML. */
final class WellFormedness {
  private WellFormedness() {}

  static Optional<Finding> fault(String text) throws IOException {
    try {
      SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
      factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.newSAXParser().parse(new InputSource(new StringReader(text)), new DefaultHandler());
      return Optional.empty();
    } catch (SAXParseException e) {
      int line = Math.max(1, e.getLineNumber());
      return Optional.of(
          e.getMessage().contains("disallow-doctype-decl")
              ? Finding.inText(
                  Rule.STRAY_TEXT,
                  line,
                  "the DOCTYPE is ignored, and its entities are not expanded")
              : Finding.inText(
                  Rule.DAMAGED, line, "the XML is not well-formed: " + e.getMessage()));
    } catch (SAXException | ParserConfigurationException e) {
      throw new IOException("the XML parser failed: " + e.getMessage(), e);
    }
  }
}
