<?xml version="1.0" encoding="UTF-8"?>
<!-- Descriptions for config:meta. The server takes its defaults from the code, never from this file. -->
<metatype:MetaData xmlns:metatype="http://www.osgi.org/xmlns/metatype/v1.2.0">
  <OCD id="mcptt.partner" name="MCPTT partner"
       description="The keys of each etc/mcptt.partner-NAME.cfg. The server reads these files directly.">
    <AD id="address" name="Address" type="String" required="true"
        description="The SIP URI that requests for the partner are sent to. It is required."/>
    <AD id="sources" name="Source networks" type="String" required="false"
        description="The networks that the partner's requests come from, separated by commas. The default is the host in address, if that is an IP address."/>
    <AD id="domain" name="Domain" type="String" required="false"
        description="The host part of the partner's service identities. The default is this server's domain."/>
    <AD id="identity.participating" name="Participating identity" type="String" required="false"
        description="The partner's SIP URI for the participating function. The default is sip:participating@DOMAIN."/>
    <AD id="identity.controlling" name="Controlling identity" type="String" required="false"
        description="The partner's SIP URI for the controlling function. The default is sip:controlling@DOMAIN."/>
    <AD id="identity.non-controlling" name="Non-controlling identity" type="String" required="false"
        description="The partner's SIP URI for the non-controlling function. The default is sip:non-controlling@DOMAIN."/>
    <AD id="identity.private-call" name="Private call identity" type="String" required="false"
        description="The partner's SIP URI for the controlling function of private calls. The default is sip:private-call@DOMAIN."/>
    <AD id="identity.pre-established" name="Pre-established identity" type="String" required="false"
        description="The partner's SIP URI for pre-established sessions. The default is sip:pre-established@DOMAIN."/>
    <AD id="identity.mbms" name="MBMS identity" type="String" required="false"
        description="The partner's SIP URI for MBMS announcements and listening reports. The default is sip:mbms@DOMAIN."/>
    <AD id="users" name="Users" type="String" required="false"
        description="The domains or IDs of the users that the partner owns, separated by commas. The default is its domain, if that differs from this server's."/>
    <AD id="groups" name="Groups" type="String" required="false"
        description="The domains or IDs of the groups that the partner owns, separated by commas. The default is its domain, if that differs from this server's."/>
    <AD id="mutual-aid" name="Mutual aid" type="Boolean" required="false" default="false"
        description="Whether this server's groups and the partner's may be patched together."/>
    <AD id="controls-private-calls" name="Controls private calls" type="Boolean" required="false" default="false"
        description="Whether the private calls of this server's users go to the partner's controlling function."/>
    <AD id="probe-seconds" name="Probe period" type="Integer" required="false" default="2" min="1" max="3600"
        description="The number of seconds between OPTIONS requests that check whether the partner is reachable. From 1 to 3600."/>
  </OCD>
  <Designate factoryPid="mcptt.partner">
    <Object ocdref="mcptt.partner"/>
  </Designate>
</metatype:MetaData>
