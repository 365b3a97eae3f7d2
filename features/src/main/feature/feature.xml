<?xml version="1.0" encoding="UTF-8"?>
<features xmlns="http://karaf.apache.org/xmlns/features/v1.6.0" name="mcptt-${project.version}">

  <feature name="mcptt-sip" version="${project.version}" description="SIP and message bodies, for a server or a client">
    <feature>scr</feature>
    <!-- Karaf's own archive lacks its scr feature. Listing the bundles puts them in the KAR, which then needs no network. -->
    <bundle dependency="true" start-level="30">mvn:org.osgi/org.osgi.service.component/1.5.1</bundle>
    <bundle dependency="true" start-level="30">mvn:org.apache.felix/org.apache.felix.scr/2.2.6</bundle>
    <bundle dependency="true" start-level="30">mvn:org.apache.karaf.scr/org.apache.karaf.scr.state/${karaf.version}</bundle>
    <bundle dependency="true" start-level="30">mvn:org.apache.karaf.scr/org.apache.karaf.scr.management/${karaf.version}</bundle>
    <bundle dependency="true" start-level="30">mvn:org.apache.felix/org.apache.felix.inventory/1.1.0</bundle>
    <bundle dependency="true" start-level="30">mvn:org.apache.felix/org.apache.felix.webconsole.plugins.ds/2.2.0</bundle>
    <bundle>mvn:io.netty/netty-common/${netty.version}</bundle>
    <bundle>mvn:io.netty/netty-buffer/${netty.version}</bundle>
    <bundle>mvn:io.netty/netty-resolver/${netty.version}</bundle>
    <bundle>mvn:io.netty/netty-transport/${netty.version}</bundle>
    <bundle>mvn:io.netty/netty-codec-base/${netty.version}</bundle>
    <bundle>mvn:io.netty/netty-transport-native-unix-common/${netty.version}</bundle>
    <bundle>mvn:io.netty/netty-handler/${netty.version}</bundle>
    <bundle>mvn:dnsjava/dnsjava/${dnsjava.version}</bundle>
    <bundle>mvn:jakarta.activation/jakarta.activation-api/${activation.version}</bundle>
    <bundle>mvn:jakarta.xml.bind/jakarta.xml.bind-api/${jaxb-api.version}</bundle>
    <bundle>mvn:com.sun.xml.bind/jaxb-osgi/${jaxb.version}</bundle>
    <bundle>mvn:org.codehaus.woodstox/stax2-api/${stax2.version}</bundle>
    <bundle>mvn:com.fasterxml.woodstox/woodstox-core/${woodstox.version}</bundle>
    <bundle>mvn:commons-io/commons-io/${commons-io.version}</bundle>
    <bundle>mvn:org.apache.james/apache-mime4j-core/${mime4j.version}</bundle>
    <bundle>mvn:org.mcptt/mcptt-api/${project.version}</bundle>
    <bundle>mvn:org.mcptt/mcptt-transport/${project.version}</bundle>
    <bundle>mvn:org.mcptt/mcptt-bodies/${project.version}</bundle>
  </feature>

  <feature name="mcptt-core" version="${project.version}" description="What every function needs">
    <feature>mcptt-sip</feature>
    <configfile finalname="/etc/mcptt.server.cfg">mvn:org.mcptt/mcptt-features/${project.version}/cfg/server</configfile>
    <bundle>mvn:commons-codec/commons-codec/${commons-codec.version}</bundle>
    <bundle>mvn:org.apache.commons/commons-csv/${commons-csv.version}</bundle>
    <bundle>mvn:com.h2database/h2/${h2.version}</bundle>
    <bundle>mvn:com.nimbusds/nimbus-jose-jwt/${nimbus.version}</bundle>
    <!-- It starts before the bundles whose settings it mends. -->
    <bundle start-level="78">mvn:org.mcptt/mcptt-settings/${project.version}</bundle>
    <bundle>mvn:org.mcptt/mcptt-toolkit/${project.version}</bundle>
    <bundle>mvn:org.mcptt/mcptt-store/${project.version}</bundle>
    <bundle>mvn:org.mcptt/mcptt-tokens/${project.version}</bundle>
    <bundle>mvn:org.mcptt/mcptt-media/${project.version}</bundle>
    <bundle>mvn:org.mcptt/mcptt-runtime/${project.version}</bundle>
    <bundle>mvn:org.mcptt/mcptt-directory/${project.version}</bundle>
    <bundle>mvn:org.mcptt/mcptt-router/${project.version}</bundle>
    <bundle>mvn:org.mcptt/mcptt-policy-standard/${project.version}</bundle>
    <bundle>mvn:org.mcptt/mcptt-warnings-standard/${project.version}</bundle>
  </feature>

  <feature name="mcptt-participating" version="${project.version}" description="The participating MCPTT function">
    <feature>mcptt-core</feature>
    <bundle>mvn:org.mcptt/mcptt-participating/${project.version}</bundle>
  </feature>

  <feature name="mcptt-controlling" version="${project.version}" description="The controlling MCPTT function, with floor control">
    <feature>mcptt-core</feature>
    <bundle>mvn:org.mcptt/mcptt-controlling/${project.version}</bundle>
    <bundle>mvn:org.mcptt/mcptt-floor/${project.version}</bundle>
  </feature>

  <feature name="mcptt-non-controlling" version="${project.version}" description="The non-controlling MCPTT function">
    <feature>mcptt-core</feature>
    <bundle>mvn:org.mcptt/mcptt-non-controlling/${project.version}</bundle>
  </feature>

  <feature name="mcptt-short-data" version="${project.version}" description="The MCData short data service">
    <feature>mcptt-core</feature>
    <bundle>mvn:org.mcptt/mcptt-short-data/${project.version}</bundle>
  </feature>

  <feature name="mcptt-health" version="${project.version}" description="Health checks and metrics over HTTP">
    <feature>mcptt-core</feature>
    <configfile finalname="/etc/org.apache.felix.http.cfg">mvn:org.mcptt/mcptt-features/${project.version}/cfg/http</configfile>
    <bundle start-level="79">mvn:org.apache.felix/org.apache.felix.http.servlet-api/${servlet-api.version}</bundle>
    <bundle>mvn:org.apache.felix/org.apache.felix.http.jetty12/${felix-http.version}</bundle>
    <!-- It starts before the HTTP service, to keep that from listening on every address. -->
    <bundle start-level="79">mvn:org.mcptt/mcptt-health/${project.version}</bundle>
  </feature>

  <feature name="mcptt-operations" version="${project.version}" description="Call records, the trace and histograms">
    <feature>mcptt-core</feature>
    <bundle>mvn:com.google.code.gson/gson/${gson.version}</bundle>
    <bundle>mvn:org.mcptt/mcptt-operations/${project.version}</bundle>
  </feature>

  <feature name="mcptt-shell" version="${project.version}" description="The mcptt:* commands">
    <feature>shell</feature>
    <feature>mcptt-operations</feature>
    <config name="org.apache.karaf.command.acl.mcptt">
      end-call = operator, admin
      revoke-floor = operator, admin
      cancel-emergency = operator, admin
      patch = operator, admin
      unpatch = operator, admin
      drain = operator, admin
      resume = operator, admin
      trace = operator, admin
      * = viewer, operator, admin
    </config>
    <bundle>mvn:org.mcptt/mcptt-shell/${project.version}</bundle>
  </feature>

  <feature name="mcptt-console" version="${project.version}" description="The web console and its JSON API">
    <feature>jaas</feature>
    <feature>mcptt-health</feature>
    <feature>mcptt-operations</feature>
    <bundle>mvn:org.mcptt/mcptt-console/${project.version}</bundle>
  </feature>

  <feature name="mcptt-server" version="${project.version}" description="A whole MCPTT server">
    <feature>mcptt-participating</feature>
    <feature>mcptt-controlling</feature>
    <feature>mcptt-non-controlling</feature>
    <feature>mcptt-health</feature>
    <feature>mcptt-shell</feature>
    <feature>mcptt-console</feature>
  </feature>

  <feature name="mcptt-warnings-draft" version="${project.version}" install="manual"
           description="The warning texts of the 2016 drafts">
    <feature>mcptt-core</feature>
    <bundle>mvn:org.mcptt/mcptt-warnings-draft/${project.version}</bundle>
  </feature>

  <feature name="mcptt-cluster" version="${project.version}" install="manual" description="Several servers as one, on Hazelcast">
    <feature>mcptt-server</feature>
    <bundle>mvn:org.mcptt/mcptt-cluster/${project.version}</bundle>
  </feature>

  <feature name="mcptt-client" version="${project.version}" install="manual" description="The client library">
    <feature>mcptt-sip</feature>
    <bundle>mvn:org.bouncycastle/bcprov-jdk18on/${bouncycastle.version}</bundle>
    <bundle>mvn:org.mcptt/mcptt-client/${project.version}</bundle>
  </feature>

</features>
