package org.mcptt.bodies;

import java.io.StringReader;
import java.io.StringWriter;
import javax.xml.XMLConstants;
import javax.xml.transform.OutputKeys;
import javax.xml.transform.Result;
import javax.xml.transform.Source;
import javax.xml.transform.Transformer;
import javax.xml.transform.TransformerException;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMResult;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import javax.xml.transform.stream.StreamSource;
import org.mcptt.api.sip.MalformedException;
import org.w3c.dom.Document;
import org.w3c.dom.Element;

/** Keeps unknown XML elements as text, so that they can be passed on as plain data. */
final class Fragments {
    private Fragments() {}

    static String toText(Element element) {
        StringWriter text = new StringWriter();
        copy(new DOMSource(element), new StreamResult(text));
        return text.toString();
    }

    static Element toElement(String text) {
        DOMResult tree = new DOMResult();
        copy(new StreamSource(new StringReader(text)), tree);
        return ((Document) tree.getNode()).getDocumentElement();
    }

    private static void copy(Source from, Result to) {
        try {
            TransformerFactory factory = TransformerFactory.newDefaultInstance();
            factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
            Transformer identity = factory.newTransformer();
            identity.setOutputProperty(OutputKeys.OMIT_XML_DECLARATION, "yes");
            identity.transform(from, to);
        } catch (TransformerException broken) {
            throw new MalformedException("an extension element is not well-formed", broken);
        }
    }
}
