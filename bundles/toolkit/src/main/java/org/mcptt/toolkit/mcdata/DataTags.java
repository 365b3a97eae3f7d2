package org.mcptt.toolkit.mcdata;

import org.mcptt.api.sip.Headers;

/** The header fields by which a request says that it is for the short data service (TS 24.282 clause 6.2.4.1). */
public final class DataTags {
    public static final String SERVICE = "mcdata";
    public static final String ICSI = "urn:urn-7:3gpp-service.ims.icsi.mcdata.sds";
    public static final Headers ACCEPT_CONTACT = Headers.NONE
            .with("Accept-Contact", "*;+g.3gpp.mcdata.sds;require;explicit")
            .with("Accept-Contact", "*;+g.3gpp.icsi-ref=\"" + ICSI.replace(":", "%3A") + "\";require;explicit");

    private DataTags() {}
}
