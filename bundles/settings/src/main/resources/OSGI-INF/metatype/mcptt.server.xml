<?xml version="1.0" encoding="UTF-8"?>
<!-- Descriptions for config:meta. The server takes its defaults from the code, never from this file. -->
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0">
  <OCD id="mcptt.server" name="MCPTT server"
       description="The keys of etc/mcptt.server.cfg.">

    <!-- SIP -->
    <AD id="domain" name="Domain" type="String" required="false" default="mcptt.example.org"
        description="The host part of the service identities, and the agent in Warning header fields."/>
    <AD id="identity.participating" name="Participating identity" type="String" required="false"
        description="The SIP URI of the participating function. It needs a user part of its own. The default is sip:participating@DOMAIN."/>
    <AD id="identity.controlling" name="Controlling identity" type="String" required="false"
        description="The SIP URI of the controlling function. It needs a user part of its own. The default is sip:controlling@DOMAIN."/>
    <AD id="identity.non-controlling" name="Non-controlling identity" type="String" required="false"
        description="The SIP URI of the non-controlling function. It needs a user part of its own. The default is sip:non-controlling@DOMAIN."/>
    <AD id="identity.private-call" name="Private call identity" type="String" required="false"
        description="The SIP URI of the controlling function of private calls. It needs a user part of its own. The default is sip:private-call@DOMAIN."/>
    <AD id="identity.pre-established" name="Pre-established identity" type="String" required="false"
        description="The SIP URI of pre-established sessions. It needs a user part of its own. The default is sip:pre-established@DOMAIN."/>
    <AD id="identity.mbms" name="MBMS identity" type="String" required="false"
        description="The SIP URI of MBMS announcements and listening reports. It needs a user part of its own. The default is sip:mbms@DOMAIN."/>
    <AD id="sip.listen" name="SIP listeners" type="String" required="false"
        default="udp:127.0.0.1:5060\,tcp:127.0.0.1:5060"
        description="Where SIP is served: udp:, tcp: or tls: with an address and port, separated by commas. IPv6 addresses go in brackets."/>
    <AD id="sip.advertised" name="Advertised SIP address" type="String" required="false"
        description="The host and port that Via and Contact carry. The default is the listen address."/>
    <AD id="sip.trusted" name="Trusted networks" type="String" required="false" default="127.0.0.1/32"
        description="The networks of the IMS core, separated by commas. They may assert any identity, so never list the radios. Other sources get 403, unless they are partners."/>
    <AD id="sip.outbound-proxy" name="Outbound proxy" type="String" required="false"
        description="The SIP URI of the next hop towards radios. Without it, requests go to the Contact of the radio's REGISTER."/>
    <AD id="sip.max-message-bytes" name="Largest SIP message" type="Integer" required="false" default="262144"
        min="4096" max="16777216"
        description="A request with more bytes than this gets 513. From 4096 to 16777216."/>
    <AD id="sip.max-connections" name="Connections per listener" type="Integer" required="false" default="4096"
        min="1" max="1000000"
        description="How many connections each TCP or TLS listener accepts. From 1 to 1000000."/>
    <AD id="sip.idle-seconds" name="Idle connection timeout" type="Integer" required="false" default="3600"
        min="1" max="604800"
        description="A connection is closed after this many seconds without traffic. From 1 to 604800."/>
    <AD id="sip.user-requests-per-second" name="Request rate per user" type="Integer" required="false" default="100"
        min="1" max="1000000"
        description="How many requests one user may send each second. Five seconds' worth may come at once. From 1 to 1000000."/>
    <AD id="dns.servers" name="Name servers" type="String" required="false"
        description="Addresses with optional ports, separated by commas. The default is the system's name servers."/>
    <AD id="overload.delay-millis" name="Overload threshold" type="Integer" required="false" default="20"
        min="1" max="10000"
        description="New ordinary work is refused when the queue delay stays above this many milliseconds. From 1 to 10000."/>
    <AD id="drain.seconds" name="Drain time" type="Integer" required="false" default="10" min="0" max="3600"
        description="How many seconds ordinary calls may continue during a clean stop. From 0 to 3600."/>
    <AD id="drain.emergency-seconds" name="Drain time for emergencies" type="Integer" required="false" default="60"
        min="0" max="3600"
        description="How many seconds emergency and imminent peril calls may continue during a clean stop. From 0 to 3600."/>

    <!-- Calls -->
    <AD id="call.invitation-seconds" name="Invitation timeout" type="Integer" required="false" default="30"
        min="1" max="180"
        description="How many seconds a called user may take to answer. From 1 to 180."/>
    <AD id="call.max-private-calls" name="Private calls per user" type="Integer" required="false" default="1"
        min="1" max="100"
        description="How many private calls a user may be in at once. From 1 to 100."/>
    <AD id="call.require-answer-mode" name="Require an answer mode" type="Boolean" required="false" default="false"
        description="Whether ordinary calls to a client that has published no answer mode are refused, with warning 146."/>
    <AD id="conference.always-full" name="Always send full rosters" type="Boolean" required="false" default="false"
        description="Whether every conference NOTIFY carries the whole roster, instead of only the changes."/>

    <!-- TLS -->
    <AD id="tls.certificate" name="TLS certificate" type="String" required="false"
        description="A PEM file with the server's certificate and then its chain. A tls: listener requires it. Paths are relative to the server's folder."/>
    <AD id="tls.key" name="TLS private key" type="String" required="false"
        description="A PEM file with the certificate's key, as unencrypted PKCS #8. It is required with tls.certificate."/>
    <AD id="tls.ca" name="TLS authorities" type="String" required="false"
        description="A PEM file with the authorities that must have issued the certificates of peers. The default is the JDK's authorities."/>
    <AD id="tls.peers" name="TLS peer names" type="String" required="false"
        description="Names separated by commas. Setting them turns on mutual TLS: a peer that connects needs one of them among its certificate's alternative names."/>
    <AD id="tls.advertised" name="Advertised TLS address" type="String" required="false"
        description="The host that Via and Contact carry over TLS. Give the name in the certificate. The default is the host of sip.advertised."/>

    <!-- An S-CSCF -->
    <AD id="isc.served-user" name="Use P-Served-User" type="Boolean" required="false" default="true"
        description="Whether P-Served-User identifies the user. Set it to false if the core does not remove that header field from what radios send."/>
    <AD id="isc.ioi" name="Inter-operator identifier" type="String" required="false"
        description="If it is set, the server's own requests start a charging vector. Otherwise the domain is used as the identifier."/>
    <AD id="isc.failure-status" name="Status in place of 5xx" type="Integer" required="false" min="400" max="499"
        description="If it is set, requests outside a dialog, other than OPTIONS, get this status in place of any 5xx. From 400 to 499."/>

    <!-- Media -->
    <AD id="media.address" name="Media address" type="String" required="false" default="127.0.0.1"
        description="Where voice and floor control are served: one IPv4 address, one IPv6 address, or one of each, separated by a comma."/>
    <AD id="media.advertised" name="Advertised media address" type="String" required="false"
        description="The addresses that SDP carries. The default is media.address."/>
    <AD id="media.ports" name="Media ports" type="String" required="false" default="20000-29999"
        description="The range of UDP ports. Each call leg or pre-established session takes four."/>
    <AD id="media.networks" name="Media networks" type="String" required="false" default="0.0.0.0/0\,::/0"
        description="The networks that the relay may send to, separated by commas. Set it to the radios' networks."/>
    <AD id="media.dscp.voice" name="DSCP of voice" type="Integer" required="false" default="46" min="0" max="63"
        description="The DSCP of RTP and RTCP packets. From 0 to 63."/>
    <AD id="media.dscp.floor" name="DSCP of floor control" type="Integer" required="false" default="40" min="0" max="63"
        description="The DSCP of floor control packets. From 0 to 63."/>
    <AD id="media.trust-first-packet" name="Trust the first packet" type="Boolean" required="false" default="true"
        description="Whether the address of a radio behind a NAT is learnt from its first packets, when no SSRC can identify the radio."/>

    <!-- Tokens -->
    <AD id="token.issuer" name="Token issuer" type="String" required="false"
        description="The iss claim that an access token must have. Without the token keys, only bindings.csv signs users in."/>
    <AD id="token.audience" name="Token audience" type="String" required="false"
        description="If it is set, the aud claim that an access token must have."/>
    <AD id="token.jwks" name="Token signing keys" type="String" required="false"
        description="The issuer's JSON Web Key Set, as a file or a URL."/>
    <AD id="token.refresh-seconds" name="Key refresh period" type="Integer" required="false" default="60"
        min="1" max="86400"
        description="The number of seconds between readings of the issuer's keys. From 1 to 86400."/>

    <!-- XCAP -->
    <AD id="xcap.groups" name="XCAP root of groups" type="String" required="false"
        description="The XCAP root URL of the group management server."/>
    <AD id="xcap.profiles" name="XCAP root of profiles" type="String" required="false"
        description="The XCAP root URL of the configuration management server."/>
    <AD id="xcap.profile-path" name="Profile path" type="String" required="false"
        default="org.3gpp.mcptt.user-profile/users/{id}/mcptt-user-profile-0.xml"
        description="The path of a user profile under xcap.profiles. {id} stands for the user's MCPTT ID."/>
    <AD id="xcap.authorization" name="XCAP authorization" type="Password" required="false"
        description="The value of the Authorization header field in XCAP requests."/>
    <AD id="xcap.timeout-millis" name="XCAP timeout" type="Integer" required="false" default="2000" min="50" max="8000"
        description="How many milliseconds one fetch may take. From 50 to 8000."/>
    <AD id="xcap.refresh-seconds" name="XCAP refresh period" type="Integer" required="false" default="30"
        min="1" max="86400"
        description="The number of seconds between checks of a cached document by its ETag. From 1 to 86400."/>

    <!-- Location and MBMS -->
    <AD id="location.report-seconds" name="Location report period" type="Integer" required="false" default="0"
        min="0" max="86400"
        description="The number of seconds between the location reports that radios are told to send. With 0, they are not told to report. From 0 to 86400."/>
    <AD id="location.keep-seconds" name="Location retention" type="Integer" required="false" default="3600"
        min="0" max="604800"
        description="How many seconds a user's last location report is kept. From 0 to 604800."/>
    <AD id="mbms.bearers" name="MBMS bearers" type="String" required="false"
        description="The names of up to 32 bearers to announce, separated by commas. Each has its own mbms.NAME.* keys."/>
    <AD id="mbms.NAME.tmgi" name="Bearer TMGI" type="String" required="false"
        description="6 or 12 hexadecimal digits. Each bearer requires a TMGI of its own."/>
    <AD id="mbms.NAME.service-areas" name="Bearer service areas" type="String" required="false"
        description="Service area IDs of 4 hexadecimal digits, separated by commas. Each bearer requires them."/>
    <AD id="mbms.NAME.general-purpose" name="Bearer subchannel" type="String" required="false"
        description="The address and port of the general purpose subchannel. Each bearer requires them."/>
    <AD id="mbms.NAME.qci" name="Bearer QCI" type="Integer" required="false" default="65" min="1" max="255"
        description="The bearer's QoS class identifier. From 1 to 255."/>
    <AD id="mbms.NAME.frequency" name="Bearer frequency" type="Integer" required="false" min="0" max="262143"
        description="The bearer's frequency, which is announced if it is set. From 0 to 262143."/>
    <AD id="mbms.NAME.mbsfn-area" name="Bearer MBSFN area" type="Integer" required="false" min="0" max="255"
        description="The bearer's MBSFN area, which is announced if it is set. From 0 to 255."/>

    <!-- Cluster -->
    <AD id="cluster.members" name="Cluster members" type="String" required="false"
        description="The addresses of 3 to 13 members, separated by commas. Each may have a port, which is 5701 by default. A change of any cluster key needs a restart."/>
    <AD id="cluster.address" name="Own cluster address" type="String" required="false"
        description="Which of cluster.members this server is. A cluster requires it."/>
    <AD id="cluster.secret" name="Cluster secret" type="Password" required="false"
        description="At least 16 characters, the same on every member. A cluster requires it."/>
    <AD id="cluster.contact" name="Cluster contact" type="String" required="false"
        description="The host in every member's Contact. The default is the domain."/>
    <AD id="cluster.silence-seconds" name="Member timeout" type="Integer" required="false" default="5" min="2" max="300"
        description="How many seconds a member may be silent before the others continue without it. From 2 to 300."/>

    <!-- Records, trace and console -->
    <AD id="records.folder" name="Records folder" type="String" required="false" default="records"
        description="Where call and audit records are written, relative to the server's folder."/>
    <AD id="records.kilobytes" name="Record file size" type="Integer" required="false" default="32768"
        min="1" max="4194304"
        description="The size of one file of records, in KiB. From 1 to 4194304."/>
    <AD id="records.files" name="Record files kept" type="Integer" required="false" default="20" min="2" max="1000"
        description="How many files of each kind of record are kept. From 2 to 1000."/>
    <AD id="trace.megabytes" name="Trace size" type="Integer" required="false" default="16" min="0" max="1024"
        description="How many MiB of the latest SIP and floor messages are kept in memory. With 0, none are kept. From 0 to 1024."/>
    <AD id="trace.hep" name="HEP collector" type="String" required="false"
        description="The address of a Homer collector, which gets each SIP message by HEP3 over UDP. The default port is 9060."/>
    <AD id="trace.hep-id" name="HEP agent ID" type="Integer" required="false" default="2001" min="0" max="999999999"
        description="The capture agent ID that is sent to the collector. From 0 to 999999999."/>
    <AD id="trace.hep-password" name="HEP password" type="Password" required="false"
        description="The authentication key that is sent to the collector."/>
    <AD id="console.trusted-proxies" name="Trusted proxies" type="String" required="false" default="127.0.0.1\,::1"
        description="The addresses or networks of the proxies in front of the console, separated by commas, or the word none. Only these may state a client's address."/>
  </OCD>
  <Designate pid="mcptt.server">
    <Object ocdref="mcptt.server"/>
  </Designate>
</metatype:MetaData>
