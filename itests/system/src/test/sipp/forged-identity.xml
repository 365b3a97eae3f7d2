<?xml version="1.0" encoding="UTF-8"?>
<!-- A radio with engine2's password asks for engine1's affiliations. Only engine1 is signed in. -->
<scenario name="forged identity">
  <send retrans="500">
    <![CDATA[
      SUBSCRIBE sip:participating@mcptt.example.org SIP/2.0
      Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
      From: <sip:engine1@ims.example.org>;tag=[call_number]
      To: <sip:participating@mcptt.example.org>
      Call-ID: [call_id]
      CSeq: 1 SUBSCRIBE
      Max-Forwards: 70
      Contact: <sip:engine1@[local_ip]:[local_port]>
      P-Asserted-Identity: <sip:engine1@ims.example.org>
      p-asserted-identity : <sip:engine1@ims.example.org>
      P-Preferred-Identity: <sip:engine1@ims.example.org>
      P-Served-User: <sip:engine1@ims.example.org>;sescase=orig
      P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
      Event: presence
      Expires: 0
      Content-Type: application/vnd.3gpp.mcptt-info+xml
      Content-Length: [len]

      <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params><mcptt-request-uri type="Normal">
      <mcpttURI>sip:engine1@mcptt.example.org</mcpttURI></mcptt-request-uri></mcptt-Params></mcpttinfo>
    ]]>
  </send>
  <recv response="407" auth="true"/>

  <send retrans="500">
    <![CDATA[
      SUBSCRIBE sip:participating@mcptt.example.org SIP/2.0
      Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
      From: <sip:engine1@ims.example.org>;tag=[call_number]
      To: <sip:participating@mcptt.example.org>
      Call-ID: [call_id]
      CSeq: 2 SUBSCRIBE
      Max-Forwards: 70
      Contact: <sip:engine1@[local_ip]:[local_port]>
      P-Asserted-Identity: <sip:engine1@ims.example.org>
      p-asserted-identity : <sip:engine1@ims.example.org>
      P-Preferred-Identity: <sip:engine1@ims.example.org>
      P-Served-User: <sip:engine1@ims.example.org>;sescase=orig
      P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
      [authentication]
      Event: presence
      Expires: 0
      Content-Type: application/vnd.3gpp.mcptt-info+xml
      Content-Length: [len]

      <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params><mcptt-request-uri type="Normal">
      <mcpttURI>sip:engine1@mcptt.example.org</mcpttURI></mcptt-request-uri></mcptt-Params></mcpttinfo>
    ]]>
  </send>
  <!-- Kamailio: From is not the user who has been proved. -->
  <recv response="403"/>

  <send retrans="500">
    <![CDATA[
      SUBSCRIBE sip:participating@mcptt.example.org SIP/2.0
      Via: SIP/2.0/[transport] [local_ip]:[local_port];branch=[branch]
      From: <sip:engine2@ims.example.org>;tag=[call_number]
      To: <sip:participating@mcptt.example.org>
      Call-ID: [call_id]
      CSeq: 3 SUBSCRIBE
      Max-Forwards: 70
      Contact: <sip:engine1@[local_ip]:[local_port]>
      P-Asserted-Identity: <sip:engine1@ims.example.org>
      p-asserted-identity : <sip:engine1@ims.example.org>
      P-Preferred-Identity: <sip:engine1@ims.example.org>
      P-Served-User: <sip:engine1@ims.example.org>;sescase=orig
      P-Preferred-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
      [authentication]
      Event: presence
      Expires: 0
      Content-Type: application/vnd.3gpp.mcptt-info+xml
      Content-Length: [len]

      <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params><mcptt-request-uri type="Normal">
      <mcpttURI>sip:engine1@mcptt.example.org</mcpttURI></mcptt-request-uri></mcptt-Params></mcpttinfo>
    ]]>
  </send>
  <!-- The server: the request is from engine2, whom it does not know. -->
  <recv response="404"/>
</scenario>
