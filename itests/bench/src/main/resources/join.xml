<?xml version="1.0" encoding="UTF-8"?>
<!-- Joins a chat call and leaves it. The answer must have speech on a port of the relay. The fields are the user and the group. -->
<scenario name="join">
  <send retrans="500">
    <![CDATA[
      INVITE sip:participating@mcptt.example.org SIP/2.0
      Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
      From: <sip:[field0]@ims.example.org>;tag=[call_number]
      To: <sip:participating@mcptt.example.org>
      Call-ID: [call_id]
      CSeq: 1 INVITE
      Max-Forwards: 70
      Contact: <sip:[field0]@[local_ip]:[local_port]>
      P-Asserted-Identity: <sip:[field0]@ims.example.org>
      P-Asserted-Service: urn:urn-7:3gpp-service.ims.icsi.mcptt
      Accept-Contact: *;+g.3gpp.mcptt;+g.3gpp.icsi-ref="urn%3Aurn-7%3A3gpp-service.ims.icsi.mcptt";require;explicit
      Content-Type: multipart/mixed;boundary=b
      Content-Length: [len]

      --b
      Content-Type: application/sdp

      v=0
      o=- 1 1 IN IP4 127.0.0.1
      s=-
      c=IN IP4 127.0.0.1
      t=0 0
      m=audio [sink] RTP/AVP 96
      i=speech
      a=rtpmap:96 AMR-WB/16000
      a=fmtp:96 octet-align=1
      m=application [sink] udp MCPTT
      a=fmtp:MCPTT mc_priority=1

      --b
      Content-Type: application/vnd.3gpp.mcptt-info+xml

      <mcpttinfo xmlns="urn:3gpp:ns:mcpttInfo:1.0"><mcptt-Params><session-type>chat</session-type><mcptt-request-uri type="Normal">
      <mcpttURI>sip:[field1]@mcptt.example.org</mcpttURI></mcptt-request-uri></mcptt-Params></mcpttinfo>
      --b--
    ]]>
  </send>
  <recv response="100" optional="true"/>
  <recv response="200" rrs="true">
    <action>
      <ereg regexp="m=audio [2-6][0-9]{4} RTP/AVP 96" search_in="body" check_it="true" assign_to="found"/>
    </action>
  </recv>
  <send>
    <![CDATA[
      ACK [next_url] SIP/2.0
      Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
      From: <sip:[field0]@ims.example.org>;tag=[call_number]
      To: <sip:participating@mcptt.example.org>[peer_tag_param]
      Call-ID: [call_id]
      CSeq: 1 ACK
      Max-Forwards: 70
      [routes]
      Content-Length: 0
    ]]>
  </send>
  <send retrans="500">
    <![CDATA[
      BYE [next_url] SIP/2.0
      Via: SIP/2.0/UDP [local_ip]:[local_port];branch=[branch]
      From: <sip:[field0]@ims.example.org>;tag=[call_number]
      To: <sip:participating@mcptt.example.org>[peer_tag_param]
      Call-ID: [call_id]
      CSeq: 2 BYE
      Max-Forwards: 70
      [routes]
      Content-Length: 0
    ]]>
  </send>
  <recv response="200"/>
  <Reference variables="found"/>
</scenario>
