package dev.jpages.internal.cli.command.check;

import dev.jpages.internal.text.Printable;
import java.io.StringWriter;
import java.util.List;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** The verdicts in the form that CI servers read: a test case for each condition. */
final class JunitXml {
  private JunitXml() {}

  /**
   * What fails is a failure and what is unknown is an error; both carry the details, which must be
   * printable.
   */
  static String render(List<Verdict> verdicts, String details) {
    StringWriter text = new StringWriter();
    try {
      XMLStreamWriter xml = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
      xml.writeStartDocument("UTF-8", "1.0");
      xml.writeCharacters("\n");
      xml.writeStartElement("testsuite");
      xml.writeAttribute("name", "jpages check");
      xml.writeAttribute("tests", Integer.toString(verdicts.size()));
      xml.writeAttribute("failures", count(verdicts, Verdict.Outcome.FAIL));
      xml.writeAttribute("errors", count(verdicts, Verdict.Outcome.UNKNOWN));
      xml.writeAttribute("skipped", "0");
      for (Verdict verdict : verdicts) {
        writeCase(xml, verdict, details);
      }
      xml.writeCharacters("\n");
      xml.writeEndDocument();
    } catch (XMLStreamException e) {
      throw new IllegalStateException(e);
    }
    return text + "\n";
  }

  private static void writeCase(XMLStreamWriter xml, Verdict verdict, String details)
      throws XMLStreamException {
    xml.writeCharacters("\n  ");
    xml.writeStartElement("testcase");
    xml.writeAttribute("classname", "jpages.check");
    xml.writeAttribute("name", Printable.of(verdict.condition()));
    if (verdict.outcome() == Verdict.Outcome.PASS) {
      xml.writeStartElement("system-out");
      xml.writeCharacters(Printable.of(verdict.seen()));
    } else {
      xml.writeStartElement(verdict.outcome() == Verdict.Outcome.FAIL ? "failure" : "error");
      xml.writeAttribute("message", Printable.of(verdict.seen()));
      xml.writeCharacters(details);
    }
    xml.writeEndElement();
    xml.writeEndElement();
  }

  private static String count(List<Verdict> verdicts, Verdict.Outcome outcome) {
    return Long.toString(verdicts.stream().filter(verdict -> verdict.outcome() == outcome).count());
  }
}
