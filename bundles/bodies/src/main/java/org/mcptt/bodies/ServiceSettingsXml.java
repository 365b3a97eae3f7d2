package org.mcptt.bodies;

import jakarta.xml.bind.annotation.XmlAccessType;
import jakarta.xml.bind.annotation.XmlAccessorType;
import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlElementWrapper;
import jakarta.xml.bind.annotation.XmlRootElement;
import jakarta.xml.bind.annotation.XmlType;
import java.util.ArrayList;
import java.util.List;
import org.mcptt.api.body.AnswerMode;
import org.mcptt.api.body.ServiceSettings;
import org.mcptt.api.sip.MalformedException;

/** The binding of poc-settings (RFC 4354). */
@XmlRootElement(name = "poc-settings", namespace = ServiceSettingsXml.NS)
@XmlAccessorType(XmlAccessType.NONE)
@XmlType(name = "")
final class ServiceSettingsXml {
    static final String NS = "urn:oma:params:xml:ns:poc:poc-settings";

    @XmlElement(namespace = NS)
    private List<Entity> entity = new ArrayList<>();

    /** One client's settings. */
    @XmlAccessorType(XmlAccessType.NONE)
    @XmlType(name = "")
    static final class Entity {
        @XmlAttribute
        String id = "";

        @XmlElementWrapper(name = "am-settings", namespace = NS)
        @XmlElement(name = "answer-mode", namespace = NS)
        List<String> answerMode = new ArrayList<>();
    }

    /** TS 24.379 clause 7.2.2 writes "auto-answer" and "manual-answer" where the RFC has "automatic" and "manual". */
    ServiceSettings toPart() {
        Entity first = entity.isEmpty() ? new Entity() : entity.get(0);
        return new ServiceSettings(
                first.id.strip(),
                first.answerMode.stream()
                        .findFirst()
                        .map(mode -> AnswerMode.parse(mode.replace("-answer", ""))
                                .orElseThrow(
                                        () -> new MalformedException("<answer-mode> must be automatic or manual"))));
    }

    static ServiceSettingsXml of(List<ServiceSettings> clients) {
        ServiceSettingsXml xml = new ServiceSettingsXml();
        for (ServiceSettings settings : clients) {
            Entity client = new Entity();
            client.id = settings.entity();
            settings.answerMode()
                    .ifPresent(mode -> client.answerMode.add(mode == AnswerMode.AUTO ? "automatic" : "manual"));
            xml.entity.add(client);
        }
        return xml;
    }
}
