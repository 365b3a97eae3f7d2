package org.mcptt.bodies;

import static java.util.Objects.requireNonNullElse;

import jakarta.xml.bind.annotation.XmlAccessType;
import jakarta.xml.bind.annotation.XmlAccessorType;
import jakarta.xml.bind.annotation.XmlAnyElement;
import jakarta.xml.bind.annotation.XmlAttribute;
import jakarta.xml.bind.annotation.XmlElement;
import jakarta.xml.bind.annotation.XmlRootElement;
import jakarta.xml.bind.annotation.XmlType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mcptt.api.body.LocationInfo;
import org.mcptt.api.sip.MalformedException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;

/** The binding of location-info (TS 24.379 annex F.3). */
@XmlRootElement(name = "location-info", namespace = LocationInfoXml.NS)
@XmlAccessorType(XmlAccessType.NONE)
@XmlType(name = "")
final class LocationInfoXml {
    static final String NS = "urn:3gpp:ns:mcpttLocationInfo:1.0";

    private static final int MAX_REPORT_ELEMENTS = 32;
    private static final int MAX_REPORT_CHARACTERS = 16_384;
    private static final int SIGN = 1 << 23;

    @XmlElement(name = "Configuration", namespace = NS)
    private @Nullable Section configuration;

    @XmlElement(name = "Request", namespace = NS)
    private @Nullable Section request;

    @XmlElement(name = "Report", namespace = NS)
    private @Nullable Section report;

    /** A request, a configuration or a report. Its content is carried unchanged. */
    @XmlAccessorType(XmlAccessType.NONE)
    @XmlType(name = "")
    static final class Section {
        @XmlAttribute(name = "ConfigScope")
        @Nullable
        String scope;

        @XmlAttribute(name = "RequestId")
        @Nullable
        String requestId;

        @XmlAttribute(name = "ReportID")
        @Nullable
        String reportId;

        @XmlAttribute(name = "ReportType")
        @Nullable
        String reportType;

        @XmlAnyElement
        List<Element> children = new ArrayList<>();

        /** The text of the first element of that name, at any depth, if it is a whole number. */
        Optional<Integer> number(String name) {
            return children.stream()
                    .flatMap(child -> Stream.<Node>ofNullable(
                            child.getElementsByTagNameNS("*", name).item(0)))
                    .map(node -> node.getTextContent().strip())
                    .filter(text -> text.matches("\\d{1,9}"))
                    .map(Integer::valueOf)
                    .findFirst();
        }

        void add(String name, String content) {
            children.add(Fragments.toElement("<" + name + " xmlns=\"" + NS + "\">" + content + "</" + name + ">"));
        }
    }

    /** A body with a request or a configuration is classed as such, whatever else it holds (clause 13.2.5). */
    LocationInfo toPart() {
        if (configuration != null) {
            return new LocationInfo.Configuration(
                    configuration.number("PeriodicReport").orElse(0));
        }
        if (request != null) {
            return new LocationInfo.Request(requireNonNullElse(request.requestId, ""));
        }
        if (report == null || report.children.size() > MAX_REPORT_ELEMENTS) {
            throw new MalformedException(
                    "<location-info> needs a <Report> of at most " + MAX_REPORT_ELEMENTS + " elements");
        }
        List<String> content = report.children.stream().map(Fragments::toText).toList();
        if (content.stream().mapToInt(String::length).sum() > MAX_REPORT_CHARACTERS) {
            throw new MalformedException("a location report may have " + MAX_REPORT_CHARACTERS + " characters");
        }
        return new LocationInfo.Report(
                Optional.ofNullable(report.reportId),
                "Emergency".equals(report.reportType),
                coordinateIn(report),
                content);
    }

    /** TS 23.032 clause 6.1: a sign and 23 bits of latitude, and 24 bits of longitude in two's complement. */
    private static Optional<LocationInfo.Coordinate> coordinateIn(Section report) {
        return report.number("latitude")
                .filter(north -> north < 2 * SIGN)
                .flatMap(north -> report.number("longitude")
                        .filter(east -> east < 2 * SIGN)
                        .map(east -> new LocationInfo.Coordinate(
                                (north < SIGN ? north : SIGN - north) * 90.0 / SIGN,
                                (east < SIGN ? east : east - 2 * SIGN) * 180.0 / SIGN)));
    }

    private static String written(LocationInfo.Coordinate place) {
        int north =
                Math.min(SIGN - 1, (int) (Math.abs(place.latitude()) / 90 * SIGN)) | (place.latitude() < 0 ? SIGN : 0);
        int east = Math.floorMod((int) Math.floor(place.longitude() / 180 * SIGN), 2 * SIGN);
        return "<CurrentCoordinate><longitude type=\"Normal\"><threebytes>" + east
                + "</threebytes></longitude><latitude type=\"Normal\"><threebytes>" + north
                + "</threebytes></latitude></CurrentCoordinate>";
    }

    static LocationInfoXml of(LocationInfo part) {
        LocationInfoXml xml = new LocationInfoXml();
        Section section = new Section();
        if (part instanceof LocationInfo.Configuration wanted) {
            xml.configuration = section;
            section.scope = "Full";
            String what = "<ServingEcgi/><GeographicalCoordinate/><minimumIntervalLength>1</minimumIntervalLength>";
            section.add("NonEmergencyLocationInformation", what);
            section.add("EmergencyLocationInformation", what);
            section.add(
                    "TriggeringCriteria",
                    // The schema requires the area trigger, and an empty one asks for nothing.
                    (wanted.periodSeconds() == 0
                                    ? ""
                                    : "<PeriodicReport TriggerId=\"periodic\">" + wanted.periodSeconds()
                                            + "</PeriodicReport>")
                            + "<GeographicalAreaChange/>");
        } else if (part instanceof LocationInfo.Request asked) {
            xml.request = section;
            section.requestId = asked.id();
        } else if (part instanceof LocationInfo.Report given) {
            xml.report = section;
            section.reportId = given.id().orElse(null);
            section.reportType = given.emergency() ? "Emergency" : "NonEmergency";
            given.content().forEach(text -> section.children.add(Fragments.toElement(text)));
            if (section.children.isEmpty()) {
                section.add(
                        "CurrentLocation",
                        given.coordinate().map(LocationInfoXml::written).orElse(""));
            }
        }
        return xml;
    }
}
