<?xml version="1.0" encoding="UTF-8"?>
<!-- Descriptions for config:meta. The server takes its defaults from the code, never from this file. -->
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0">
  <OCD id="mcptt.shortdata" name="MCData short data"
       description="The keys of etc/mcptt.shortdata.cfg.">
    <AD id="max-payload-size-sds-cplane-bytes" name="Largest message" type="Integer" required="false" default="4000"
        min="1" max="60000"
        description="The most bytes of data in any short data message. From 1 to 60000."/>
    <AD id="max-data-size-sds-bytes" name="Largest message to one user" type="Integer" required="false"
        min="1" max="60000"
        description="The most bytes of data in a message to one user. The default is max-payload-size-sds-cplane-bytes. From 1 to 60000."/>
    <AD id="redelivery-seconds" name="Redelivery delay" type="Integer" required="false" default="60" min="1" max="3600"
        description="How many seconds the server waits before it sends an undelivered message again (timer TDP1). From 1 to 3600."/>
  </OCD>
  <Designate pid="mcptt.shortdata">
    <Object ocdref="mcptt.shortdata"/>
  </Designate>
</metatype:MetaData>
