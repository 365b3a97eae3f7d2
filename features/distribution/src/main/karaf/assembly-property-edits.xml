<?xml version="1.0" encoding="UTF-8"?>
<property-edits xmlns="http://karaf.apache.org/tools/property-edits/1.0.0">
  <edits>
    <edit>
      <file>org.ops4j.pax.logging.cfg</file>
      <operation>put</operation>
      <key>log4j2.pattern</key>
      <value>%d{ISO8601} | %-5p | %-16t | %-32c{1} | %X{bundle.name} | %notEmpty{Call-ID %X{callId} | }%notEmpty{session %X{session} | }%encode{%.-500m}{CRLF}%n</value>
    </edit>
    <edit>
      <file>org.apache.karaf.jaas.cfg</file>
      <operation>put</operation>
      <key>audit.eventadmin.enabled</key>
      <value>false</value>
    </edit>
  </edits>
</property-edits>
