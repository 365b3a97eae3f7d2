<?xml version="1.0" encoding="UTF-8"?>
<!-- Fetches a roster, which must have five connected users. The fields are the user, the group and the target. -->
<scenario name="fetch">
  <send retrans="500">
    <![CDATA[
      SUBSCRIBE sip:[field2]@mcptt.example.org SIP/2.0
      Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
      From: <sip:[field0]@ims.example.org>;tag=[call_number]
      To: <sip:participating@mcptt.example.org>
      Call-ID: [call_id]
      CSeq: 1 SUBSCRIBE
      Max-Forwards: 70
      Contact: <sip:[field0]@[local_ip]:[local_port]>
      P-Asserted-Identity: <sip:[field0]@ims.example.org>
      P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
      Accept-Contact: *;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
      Event: conference
      Expires: 0
      Accept: application/conference-info+xml
      Content-Type: application/vnd.3gpp.mcptt-info+xml
      Content-Length: [len]

      <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params><mcptt-request-uri type="Normal">
      <mcpttURI>sip:[field1]@mcptt.example.org</mcpttURI></mcptt-request-uri></mcptt-Params></mcpttinfo>
    ]]>
  </send>
  <recv response="200"/>
  <recv request="NOTIFY">
    <action>
      <ereg regexp="connected.*connected.*connected.*connected.*connected" search_in="body" check_it="true" assign_to="found"/>
    </action>
  </recv>
  <send>
    <![CDATA[
      SIP/2.0 200 OK
      [last_Via:]
      [last_From:]
      [last_To:]
      [last_Call-ID:]
      [last_CSeq:]
      Content-Length: 0
    ]]>
  </send>
  <Reference variables="found"/>
</scenario>
