package org.canbench.eds.xdd;

/** A piece of XML that remembers exactly how it was written. */
sealed interface XmlNode permits XmlNode.Raw, XmlElement {
  void writeTo(StringBuilder out);

  XmlNode copy();

  /** Text, a comment, a declaration or anything else that is no element. */
  record Raw(String text) implements XmlNode {
    @Override
    public void writeTo(StringBuilder out) {
      out.append(text);
    }

    @Override
    public XmlNode copy() {
      return this;
    }
  }
}
